//! What one line of a parent array is: a header, the start of a list, a row or a cell.

use alloc::string::String;

use crate::error::{Error, Hint, Result};
use crate::text::cells::{is_root_mark, without_zero_fraction};
use crate::text::input::Line;

const BRACKETS: [[char; 2]; 5] = [['[', ']'], ['(', ')'], ['{', '}'], ['<', '>'], ['⟨', '⟩']];

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty());
    words.map(|word| word.trim_matches(['"', '\'']))
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && !is_root_mark(word) && word.parse::<f64>().is_err()
}

/// The line with `.` for `,`, if its commas can only be those of whole numbers written as floats.
pub(super) fn with_decimal_points(text: &str, has_one_column: bool) -> Option<String> {
    let mut floats = text.split([';', '\t']).filter(|cell| cell.contains(',')).peekable();
    let is_float = |cell: &str| without_zero_fraction(cell.trim_matches([' ', '"'])).is_some();
    let is_parted = has_one_column || text.trim_matches([';', '\t']).contains([';', '\t']);
    (is_parted && floats.peek().is_some() && floats.all(is_float)).then(|| text.replace(',', "."))
}

/// The line's list without its opening bracket, and the bracket that closes it. A name may stand
/// before the bracket, as in `array([` and `c(`, or head a row.
pub(super) fn opened(text: &str) -> (&str, Option<char>) {
    let named = text.trim_start().trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '.');
    let named = named.strip_prefix("([").map_or(named, |_| &named[1..]);
    let open = |[open, close]: [char; 2]| Some((named.strip_prefix(open)?, Some(close)));
    match BRACKETS.into_iter().find_map(open) {
        Some(list) if !named.starts_with("<NA>") => list,
        _ => match text.trim_start().split_once([',', ';', ' ', '\t']) {
            Some((title, rest)) if is_name(title.trim_matches('"')) => (rest, None),
            _ => (text, None),
        },
    }
}

/// Whether the first line is a header: names, or the numbers of the columns as pandas writes them.
pub(super) fn is_header(line: &Line) -> Result<bool> {
    let count = words(&line.text).count();
    if !words(&line.text).all(is_name) || count == 0 {
        let is_own = |(at, word): (usize, &str)| word.parse() == Ok(at);
        return Ok(count > 1
            && line.text.contains(',')
            && words(&line.text).enumerate().all(is_own));
    }
    let text = line.text.trim().trim_end_matches([',', ';']);
    let cells = text.split([',', ';', '\t']);
    let parents = cells.clone().filter(|cell| cell.to_lowercase().contains("parent")).count();
    let has_ids = words(text).next().is_some_and(|first| ["id", "node", "child"].contains(&first));
    if parents == 1 && (cells.count() > 1 || has_ids) {
        let cause = "this table has more columns than the parents";
        return Err(Error::syntax(cause).at(line.position).hinted(Hint::Edges));
    }
    Ok(true)
}
