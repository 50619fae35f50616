//! Files of rows and pages: one a line, in hexadecimal.

use anyhow::{Context, Result};
use treerank::archive::Options;
use treerank::text::LineReader;
use treerank::{Limit, Limits};

use crate::input::Input;

/// The limit on text is for what a row holds, so its line may be longer: a byte takes two digits
/// and perhaps a blank, and a row can be somewhat larger than its text.
const LINE_BYTES_A_BYTE: usize = 4;
const LINE_BYTES_BESIDES: usize = 256;

/// Gives `take` each row. Its errors get the row's place.
pub fn each_row(
    input: Input,
    limits: Limits,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let Input { name, bytes, .. } = input.unpacked(Options::new().with_limits(limits))?;
    let most = limits.get(Limit::BlockBytes).saturating_mul(LINE_BYTES_A_BYTE);
    let limits = limits.with(Limit::BlockBytes, most.saturating_add(LINE_BYTES_BESIDES));
    for line in LineReader::with_limits(bytes, limits) {
        let (number, line) = line.with_context(|| name.clone())?;
        let taken = from_hex(line.as_bytes()).and_then(|row| take(&row));
        taken.with_context(|| format!("{name}: line {number}"))?;
    }
    Ok(())
}

/// Bytes in hexadecimal, as `pack`, SQLite and PostgreSQL print them, perhaps as a cell of CSV.
fn from_hex(line: &[u8]) -> Result<Vec<u8>> {
    let cell = match line.trim_ascii() {
        [b'"', cell @ .., b'"'] => cell,
        cell => cell,
    };
    let digits = match cell {
        [b'0' | b'\\', b'x' | b'X', digits @ ..] | [b'x' | b'X', b'\'', digits @ .., b'\''] => {
            digits
        }
        digits => digits,
    };
    let digits: Vec<u8> =
        digits.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
    hex::decode(digits).ok().context("expected a row as pairs of hexadecimal digits")
}
