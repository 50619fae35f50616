//! Rounding and adding lengths in decimal, so that no digit changes but those that must.

use alloc::string::String;
use alloc::vec::Vec;

use crate::base::decimal::{Exact, MOST_DIGITS, Spelling};

/// The number with at most `significant` digits, a tie going to the even one. It keeps its notation.
/// `None` if it is no number, or is short enough.
pub(super) fn round(text: &str, significant: usize) -> Option<String> {
    let Spelling { sign, whole, fraction, exponent } = Spelling::parse(text)?;
    // The 0 in front takes a carry.
    let mut digits: Vec<u8> = ["0", whole, fraction].concat().into();
    let point = 1 + whole.len();
    let first = digits.iter().position(|&digit| digit != b'0').unwrap_or(point - 1);
    let mut end = first.checked_add(significant).filter(|&end| end < digits.len())?;
    let is_tie = digits[end] == b'5' && digits[end + 1..].iter().all(|&digit| digit == b'0');
    if if is_tie { digits[end - 1] % 2 == 1 } else { digits[end] >= b'5' } {
        let raised = digits[..end].iter().rposition(|&digit| digit != b'9')?;
        digits[raised] += 1;
        digits[raised + 1..end].fill(b'0');
        end -= usize::from(raised < first);
    }
    digits[end..].fill(b'0');
    digits.truncate(end.max(point));
    let digits = String::from_utf8(digits).ok()?;
    let (whole, fraction) = digits.split_at(point);
    let whole = whole.strip_prefix('0').unwrap_or(whole);
    Some([sign, whole, if fraction.is_empty() { "" } else { "." }, fraction, exponent].concat())
}

/// The exact sum of two numbers, without an exponent.
pub(super) fn add(a: &str, b: &str) -> Option<String> {
    let mut sum = Exact::parse(a, MOST_DIGITS)?;
    sum += Exact::parse(b, MOST_DIGITS)?;
    Some(sum.to_padded())
}
