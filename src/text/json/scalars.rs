//! Where a number or a constant ends.

use super::fault::{CUT, Fault, NO_VALUE};

const BAD_NUMBER: &str = "a JSON number is spelled like 0, -12, 0.5 or 1e9";

/// Whether the whole text is one JSON number.
pub(crate) fn is_number(text: &[u8]) -> bool {
    number_end(text, 0).is_ok_and(|end| end == text.len())
}

/// The end of the number that begins at `start`.
#[inline]
pub(super) fn number_end(text: &[u8], start: usize) -> Result<usize, Fault> {
    let first_digit = start + usize::from(text.get(start) == Some(&b'-'));
    if text.get(first_digit).is_some_and(u8::is_ascii_alphabetic) {
        return Err(Fault::unexpected(text, start, NO_VALUE));
    }
    let mut end = digits_end(text, first_digit)?;
    if text[first_digit] == b'0' && end > first_digit + 1 {
        return Err(Fault { at: first_digit + 1, cause: "a JSON number has no leading zero" });
    }
    if text.get(end) == Some(&b'.') {
        end = digits_end(text, end + 1)?;
    }
    if let Some(b'e' | b'E') = text.get(end) {
        let sign = matches!(text.get(end + 1), Some(b'+' | b'-'));
        end = digits_end(text, end + 1 + usize::from(sign))?;
    }
    match text.get(end) {
        Some(&byte) if is_in_word(byte) => Err(Fault { at: end, cause: BAD_NUMBER }),
        _ => Ok(end),
    }
}

/// The end of one digit or more.
#[inline]
fn digits_end(text: &[u8], start: usize) -> Result<usize, Fault> {
    match text[start..].iter().take_while(|byte| byte.is_ascii_digit()).count() {
        0 => Err(Fault { at: start, cause: if start == text.len() { CUT } else { BAD_NUMBER } }),
        digits => Ok(start + digits),
    }
}

/// The end of `constant`, which should stand at `start`.
#[inline]
pub(super) fn constant_end(text: &[u8], start: usize, constant: &[u8]) -> Result<usize, Fault> {
    match text[start..].strip_prefix(constant) {
        Some([next, ..]) if is_in_word(*next) => Err(Fault { at: start, cause: NO_VALUE }),
        Some(_) => Ok(start + constant.len()),
        None if constant.starts_with(&text[start..]) => Err(Fault { at: text.len(), cause: CUT }),
        None => Err(Fault::unexpected(text, start, NO_VALUE)),
    }
}

/// Whether a byte would go on with a number or a constant. In a stream of documents this keeps
/// `2024-12-24` from being read as three.
pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'+' | b'-' | b'_')
}
