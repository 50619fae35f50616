//! Reads the text around the trees of a log or a table. Whatever looks like a part of a tree is a
//! fault, so that a broken tree is an error and never text.

use super::row::Row;
use crate::text::newick::grammar::{CONTROL, STRAY_CLOSE, STRAY_COMMA, Stop, malformed};
use crate::text::newick::tokens::is_blank;

/// The control characters that a log may hold: backspace, DOS's end of file, and escape.
const HARMLESS: &[u8] = b"\x08\x1a\x1b";

/// The length of the text up to the line's end, or to where a tree may begin.
pub(super) fn text_len(text: &[u8], ended: bool, row: &Row) -> Result<usize, Stop> {
    let stops = |&at: &usize| matches!(text[at..], [b'(' | b'\n' | b'\r', ..] | [b'[', b'&', ..]);
    let len = (1..text.len()).find(stops).or(ended.then_some(text.len())).ok_or(Stop::Short)?;
    let (part, next) = (&text[..len], text.get(len));
    // Whether the word so far has a comma or a length, as the inside of a tree has.
    let (mut listing, mut first_word) = (false, row.words == 0);
    for (at, &byte) in part.iter().enumerate() {
        let rest = &part[at + 1..];
        match byte {
            b')' if listing || goes_on_as_tree(rest, next) => return malformed(at, STRAY_CLOSE),
            b';' if listing
                && first_word
                && rest.trim_ascii().is_empty()
                && next != Some(&b'(') =>
            {
                let comma = part.iter().position(|&byte| byte == b',');
                if let Some(comma) = comma.filter(|_| !part[..at].contains(&b';')) {
                    return malformed(comma, STRAY_COMMA);
                }
            }
            b',' => listing = true,
            b':' => listing |= rest.first().is_some_and(u8::is_ascii_digit),
            b'"' => listing = false,
            _ if is_blank(byte) => (listing, first_word) = (false, false),
            ..b' ' if !HARMLESS.contains(&byte) => return malformed(at, CONTROL),
            _ => {}
        }
    }
    Ok(len)
}

/// Whether `rest`, and then the byte `next`, are what follows a `)` in a tree.
fn goes_on_as_tree(rest: &[u8], next: Option<&u8>) -> bool {
    let label = rest.iter().take_while(|&&byte| !is_blank(byte) && !b"),;".contains(&byte)).count();
    let has_length = rest[..label].windows(2).any(|two| two[0] == b':' && two[1].is_ascii_digit());
    has_length
        || match rest[label..].trim_ascii_start() {
            [b')' | b';', ..] => true,
            [b',', after @ ..] => !after.starts_with(b" ") || after.trim_ascii().is_empty(),
            [] => next == Some(&b'['),
            _ => false,
        }
}
