//! The lines of an input, under the limit on a line's length.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, Result, ensure};
use treerank::archive::Options;
use treerank::{Limit, Limits};

use crate::input::Input;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Gives `take` each line that is not blank, without its end, and a way to say where it stands.
pub fn each_line(
    input: Input,
    limits: Limits,
    mut take: impl FnMut(&[u8], &dyn Fn() -> String) -> Result<()>,
) -> Result<()> {
    let Input { name, bytes, .. } = input.unpacked(Options::new().with_limits(limits))?;
    let (mut reader, mut line) = (BufReader::new(bytes), Vec::new());
    let most = limits.get(Limit::BlockBytes);
    for number in 1u64.. {
        let place = || format!("{name}: line {number}");
        line.clear();
        let read = reader.by_ref().take(most as u64 + 1).read_until(b'\n', &mut line);
        if read.with_context(place)? == 0 {
            break;
        }
        let text = line.strip_suffix(b"\n").unwrap_or(&line);
        let flag = "--max-block-bytes";
        ensure!(
            text.len() <= most,
            "{} has over {most} bytes; raise the limit with {flag}",
            place()
        );
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).trim_ascii_end();
        if !text.is_empty() {
            take(text, &place)?;
        }
    }
    Ok(())
}
