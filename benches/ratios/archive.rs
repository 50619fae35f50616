//! The archive's two levels against bzip2, and the fast one's size and memory.

#[path = "memory.rs"]
mod memory;

use std::path::PathBuf;

use treerank::archive::Level;

use crate::race::{all, each, race, report};
use crate::support;

/// A file of more bytes has rows of its own at the fast level.
const LARGE_FILE: usize = 400_000;

/// The time to write and to read all the texts at a level, over bzip2's.
fn times(level: Level, row: impl Fn(&str) -> String, texts: &[&[u8]], targets: [f64; 2]) {
    let bytes = texts.iter().map(|text| text.len()).sum();
    let encode = |text: &&[u8]| support::archive_at(level, text);
    let compress = |text: &&[u8]| support::bzip2(text);
    let [ours, bzip2] = race([&mut each(texts, encode), &mut each(texts, compress)]);
    report(&row("encode"), ours, bzip2, bytes, targets[0]);
    let [ours, bzip2] = race([
        &mut each(&all(texts, encode), |stored| support::unarchive(stored)),
        &mut each(&all(texts, compress), |stored| support::bunzip2(stored)),
    ]);
    report(&row("decode"), ours, bzip2, bytes, targets[1]);
}

/// The fast level's size over the best compressor's.
fn size_over_best(text: &[u8]) -> f64 {
    let stored = support::archive_at(Level::Fast, text);
    assert!(support::unarchive(&stored) == text);
    stored.len() as f64 / support::compressed(text).into_iter().min().unwrap() as f64
}

fn files(name: &str, folders: &[PathBuf]) {
    let files: Vec<_> = folders.iter().flat_map(|folder| support::tree_files(folder)).collect();
    let texts: Vec<_> = files.iter().map(|file| &file.1[..]).collect();
    times(Level::Default, |way| format!("archive-{way}-{name}"), &texts, [2.0, 5.0]);

    let sizes = all(&texts, |text| size_over_best(text));
    let (with_lengths, their_sizes): (Vec<_>, Vec<_>) =
        texts.into_iter().zip(sizes.clone()).filter(|file| support::has_lengths(file.0)).unzip();
    if !with_lengths.is_empty() {
        times(Level::Fast, |way| format!("fast-{way}-{name}"), &with_lengths, [0.25, 0.4]);
        println!("ratio fast-size-{name} {:.3} 0.82", support::geometric_mean(&their_sizes));
    }
    println!("ratio fast-mean-size-{name} {:.3} 0.9", support::geometric_mean(&sizes));
    println!("ratio fast-worst-size-{name} {:.3} 2", sizes.into_iter().fold(0.0, f64::max));
    for (file, text) in files.iter().filter(|file| file.1.len() > LARGE_FILE) {
        times(Level::Fast, |way| format!("fast-{way}-{file}"), &[text], [1.5, 1.5]);
    }
}

pub fn rows(folders: &[PathBuf]) {
    memory::row();
    match folders {
        [] => files("sample", &[support::project("samples")]),
        _ => files("folders", folders),
    }
}
