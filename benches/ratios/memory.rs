//! The peak memory of a fast archive's writer and reader, on a long stream over a short one.
//!
//! A peak belongs to a whole process, so the benchmark starts itself again for each length.

use std::io::{self, Write};
use std::process::Command;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use treerank::archive::{Level, Options, Reader, Writer};

use crate::support;

/// Tells such a process its length.
const MEGABYTES: &str = "TREERANK_BENCH_MEGABYTES";

/// Writes the sample over and over, with fresh digits in its lengths.
fn write_stream(megabytes: usize, out: impl Write) {
    let mut text = std::fs::read(support::project("samples/posterior.nwk")).unwrap();
    let mut writer = Writer::with_options(out, Options::new().with_level(Level::Fast));
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..megabytes * 1_000_000 / text.len() {
        for length in text.split_mut(|&byte| byte == b':').skip(1) {
            let number = length.iter_mut().take_while(|byte| matches!(byte, b'.'..=b'9'));
            number.filter(|byte| **byte > b'0').for_each(|digit| {
                *digit = rng.random_range(b'1'..=b'9');
            });
        }
        writer.write_all(&text).unwrap();
    }
    writer.finish().unwrap();
}

/// The most that this process has held, in KiB. Only Linux tells it so.
fn own_peak() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse().ok()
}

fn peak_for(megabytes: usize) -> f64 {
    let mut again = Command::new(std::env::current_exe().unwrap());
    let output = again.arg("archive").env(MEGABYTES, megabytes.to_string()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().parse().unwrap()
}

pub fn row() {
    if let Ok(megabytes) = std::env::var(MEGABYTES) {
        let (source, sink) = io::pipe().unwrap();
        std::thread::spawn(move || write_stream(megabytes.parse().unwrap(), sink));
        io::copy(&mut Reader::new(source), &mut io::sink()).unwrap();
        println!("{}", own_peak().unwrap());
        std::process::exit(0);
    } else if own_peak().is_some() {
        let [short, long] = [40, 400].map(peak_for);
        println!("ratio fast-memory-400-over-40-mb {:.2} 1.2", long / short);
        eprintln!("      {long} KiB against {short} KiB");
    }
}
