//! What the cells of a table mean, as spreadsheets, databases, R and pandas write them.

use alloc::borrow::Cow;
use alloc::string::String;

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

/// The separators at which a spreadsheet of another locale cuts a line of CSV, even inside quotes.
const FOREIGN_SEPARATORS: [char; 2] = [';', '\t'];
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Whether a spreadsheet could run this part of a cell as a formula, but for any apostrophes before
/// it. Some drop the blanks that begin a cell, so those are guarded too.
fn needs_guard(part: &str, is_first: bool) -> bool {
    let is_hidden = |sign: char| sign == '\'' || sign == '"' || sign.is_whitespace();
    part.trim_start_matches(is_hidden).starts_with(FORMULA_SIGNS)
        || is_first && part.trim_start_matches('\'').starts_with(char::is_whitespace)
}

/// The text with `change` made to each part that needs a guard.
fn with_guards<'a>(text: &'a str, change: impl Fn(&str, &mut String)) -> Cow<'a, str> {
    let parts = || text.split_inclusive(FOREIGN_SEPARATORS).zip(0usize..);
    if !parts().any(|(part, at)| needs_guard(part, at == 0)) {
        return text.into();
    }
    let mut changed = String::with_capacity(text.len() + 1);
    for (part, at) in parts() {
        match needs_guard(part, at == 0) {
            true => change(part, &mut changed),
            false => changed.push_str(part),
        }
    }
    changed.into()
}

/// The cell that a spreadsheet takes for this text, and never for a formula.
pub(super) fn guarded(text: &str) -> Cow<'_, str> {
    with_guards(text, |part, out| out.extend(["'", part]))
}

/// The inverse of [`guarded`].
pub(super) fn unguarded(cell: &str) -> Cow<'_, str> {
    match cell.as_bytes().contains(&b'\'') {
        true => {
            with_guards(cell, |part, out| out.push_str(part.strip_prefix('\'').unwrap_or(part)))
        }
        false => cell.into(),
    }
}
