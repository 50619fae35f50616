//! Showing the keys and strings of a user's documents, so that they stay text.

use std::fmt::Write;

use serde_json::Value;
use treerank::pack::Share;

/// Whether a character drives a terminal, ends a line, turns the direction of writing or has no width.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` for a place within a cell, not at its start, with escapes such as `\t`, `\\` and `\u{202e}`.
///
/// A spreadsheet may also cut a line at its commas or semicolons, so the sign of a formula is escaped
/// after those.
pub fn escaped(text: &str) -> String {
    let (mut shown, mut may_begin_cell) = (String::new(), false);
    for c in text.chars() {
        match c {
            '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠' if may_begin_cell => {
                shown.extend(c.escape_unicode())
            }
            _ if c == '\\' || is_hidden(c) => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
        let is_padding = c.is_whitespace() || matches!(c, '"' | '\'');
        may_begin_cell = matches!(c, ',' | ';') || may_begin_cell && is_padding;
    }
    shown
}

/// A share's path as a cell. It begins with `/` or `(`, and so is no formula.
pub fn path(share: &Share) -> String {
    match share.path.as_deref() {
        None => "(framing)".into(),
        Some("") => "(top level)".into(),
        Some(path) => escaped(path),
    }
}

/// A value as indented JSON, with an escape for each hidden character.
pub fn json(value: &Value) -> String {
    let mut shown = String::new();
    for c in format!("{value:#}").chars() {
        // Within a string a line end is escaped already.
        match c != '\n' && is_hidden(c) {
            true => _ = write!(shown, "\\u{:04x}", u32::from(c)),
            false => shown.push(c),
        }
    }
    shown
}
