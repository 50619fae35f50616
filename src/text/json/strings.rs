//! Strings, from and to their quoted form.

use alloc::string::String;

use super::fault::{CUT, Fault};

const LONE_SURROGATE: &str = "a string is not Unicode: this escape is a lone surrogate";
const BAD_ESCAPE: &str = "JSON has no such escape; a backslash itself is written twice";

/// The first byte from `at` on that a string cannot hold as it is: a quote, a backslash or a
/// control character. The text's length if there is none.
#[inline]
fn plain_end(text: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    // Sets the high bit of the lowest byte that is below `bound`, and of none beneath it.
    let below = |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word;
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    while let Some(bytes) = text[at..].first_chunk() {
        let word = u64::from_le_bytes(*bytes);
        let found = (below(word, b' ') | equal(word, b'"') | equal(word, b'\\')) & (ONES << 7);
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at + text[at..].iter().take_while(|byte| !matches!(byte, ..b' ' | b'"' | b'\\')).count()
}

/// The string whose quote is at `*at`, which moves past it. Only one with an escape is built in
/// `scratch`.
#[inline]
pub(super) fn read_string<'a>(
    text: &'a str,
    at: &mut usize,
    scratch: &'a mut String,
) -> Result<&'a str, Fault> {
    let (bytes, mut start) = (text.as_bytes(), *at + 1);
    scratch.clear();
    loop {
        let end = plain_end(bytes, start);
        let cause = match bytes.get(end) {
            Some(b'"') => {
                *at = end + 1;
                if scratch.is_empty() {
                    return Ok(&text[start..end]);
                }
                scratch.push_str(&text[start..end]);
                return Ok(scratch);
            }
            Some(b'\\') => {
                let (character, len) = read_escape(bytes, end)?;
                scratch.push_str(&text[start..end]);
                scratch.push(character);
                start = end + len;
                continue;
            }
            Some(b'\n' | b'\r') => "the line ends within a string",
            Some(_) => "a control character in a string must be escaped",
            None => CUT,
        };
        return Err(Fault { at: end, cause });
    }
}

/// The character that the escape at `at` stands for, and the escape's length.
fn read_escape(text: &[u8], at: usize) -> Result<(char, usize), Fault> {
    let character = match text.get(at + 1) {
        Some(&byte @ (b'"' | b'\\' | b'/')) => byte.into(),
        Some(b'b') => '\x08',
        Some(b'f') => '\x0c',
        Some(b'n') => '\n',
        Some(b'r') => '\r',
        Some(b't') => '\t',
        Some(b'u') => return read_units(text, at),
        Some(_) => return Err(Fault { at, cause: BAD_ESCAPE }),
        None => return Err(Fault { at: text.len(), cause: CUT }),
    };
    Ok((character, 2))
}

/// The same for one unit of UTF-16, as in `\u00e9`, or a pair.
fn read_units(text: &[u8], at: usize) -> Result<(char, usize), Fault> {
    const UNIT_LEN: usize = r"\u0000".len();
    let cut = Fault { at: text.len(), cause: CUT };
    let unit = |at: usize| {
        (at + 2..at + UNIT_LEN).try_fold(0, |unit: u16, place| {
            let digit = char::from(*text.get(place).ok_or(cut)?).to_digit(16);
            Ok(unit << 4 | digit.ok_or(Fault { at, cause: BAD_ESCAPE })? as u16)
        })
    };
    let first = unit(at)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((character, UNIT_LEN));
    }
    let lone = Fault { at, cause: LONE_SURROGATE };
    let second = match &text[at + UNIT_LEN..] {
        [b'\\', b'u', ..] => unit(at + UNIT_LEN)?,
        [] | [b'\\'] => return Err(cut),
        _ => return Err(lone),
    };
    match char::decode_utf16([first, second]).next() {
        Some(Ok(character)) => Ok((character, 2 * UNIT_LEN)),
        _ => Err(lone),
    }
}

/// Appends `text` in quotes, with the fewest and shortest escapes, as serde_json writes it.
pub(crate) fn write_string(text: &str, out: &mut String) {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    out.reserve(text.len() + 2);
    out.push('"');
    let mut start = 0;
    loop {
        let end = plain_end(text.as_bytes(), start);
        out.push_str(&text[start..end]);
        match text.as_bytes().get(end) {
            None => return out.push('"'),
            Some(b'"') => out.push_str(r#"\""#),
            Some(b'\\') => out.push_str(r"\\"),
            Some(b'\x08') => out.push_str(r"\b"),
            Some(b'\x0c') => out.push_str(r"\f"),
            Some(b'\n') => out.push_str(r"\n"),
            Some(b'\r') => out.push_str(r"\r"),
            Some(b'\t') => out.push_str(r"\t"),
            Some(&byte) => {
                out.push_str(r"\u00");
                out.extend(
                    [byte >> 4, byte & 15].map(|half| char::from(DIGITS[usize::from(half)])),
                );
            }
        }
        start = end + 1;
    }
}
