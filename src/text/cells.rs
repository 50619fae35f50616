//! What the cells of a table mean, as spreadsheets, databases, R and pandas write them.

use alloc::borrow::Cow;
use alloc::format;

/// What stands for the parent of a root, besides nothing at all and −1.
const NULLS: [&str; 8] = ["null", "na", "none", "nan", "n/a", "#n/a", "<na>", "\\n"];

/// Whether a cell says that there is no parent.
pub(super) fn is_root_mark(cell: &str) -> bool {
    match cell.strip_prefix(['-', '−']) {
        Some(digits) => whole_number(digits) == Some(1),
        None => cell.is_empty() || NULLS.iter().any(|null| cell.eq_ignore_ascii_case(null)),
    }
}

/// A whole number that is not negative, which may be written as a float.
pub(super) fn whole_number(cell: &str) -> Option<u64> {
    cell.parse().ok().or_else(|| {
        let float: f64 = cell.parse().ok()?;
        (float as u64 as f64 == float).then_some(float as u64)
    })
}

/// The `7` of `7.0`. A column of numbers with a gap in it is saved as floats.
pub(super) fn without_zero_fraction(cell: &str) -> Option<&str> {
    let (whole, fraction) = cell.split_once(['.', ','])?;
    (is_numeric(whole) && !fraction.is_empty() && fraction.bytes().all(|digit| digit == b'0'))
        .then_some(whole)
}

pub(super) fn is_numeric(cell: &str) -> bool {
    let is_part = |byte: u8| byte.is_ascii_digit() || b"+-.".contains(&byte);
    cell.bytes().all(is_part) && cell.bytes().any(|byte| byte.is_ascii_digit())
}

/// Whether a spreadsheet could run this as a formula, but for any apostrophes before it.
fn is_formula(text: &str) -> bool {
    let starts = |first: char| "=+-@＝＋－＠".contains(first) || first.is_whitespace();
    text.trim_start_matches('\'').starts_with(starts)
}

/// The cell that a spreadsheet takes for this text, and never for a formula.
pub(super) fn guarded(text: &str) -> Cow<'_, str> {
    if is_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// The inverse of [`guarded`].
pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| is_formula(text)).unwrap_or(cell)
}
