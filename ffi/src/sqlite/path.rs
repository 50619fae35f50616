//! SQLite's JSON paths, as far as all its releases read them alike.

use std::borrow::Cow;

use super::kind::Kind;

/// With more digits, an index overflows in some releases.
const MOST_INDEX_DIGITS: usize = 9;

/// The *plain* start of a path: labels with nothing to escape, and indexes from the front.
pub struct Split<'p> {
    /// The start as a JSON Pointer.
    pub pointer: String,
    /// A pointer's number leads into either container, and a path's into only one. For each, this has
    /// the length of the pointer before it, and the container that the path asks for.
    pub numbers: Vec<(usize, Kind)>,
    /// What follows the start, which may be malformed.
    pub rest: &'p str,
}

impl<'p> Split<'p> {
    /// `None` if the path does not begin with `$`.
    pub fn of(path: &'p str) -> Option<Self> {
        let rest = path.strip_prefix('$')?;
        let mut split =
            Self { pointer: String::with_capacity(path.len()), numbers: Vec::new(), rest };
        while let Some((segment, container, rest)) = plain_step(split.rest) {
            if segment.starts_with(|first: char| first.is_ascii_digit()) {
                split.numbers.push((split.pointer.len(), container));
            }
            split.pointer.push('/');
            for character in segment.chars() {
                match character {
                    '~' => split.pointer.push_str("~0"),
                    '/' => split.pointer.push_str("~1"),
                    _ => split.pointer.push(character),
                }
            }
            split.rest = rest;
        }
        Some(split)
    }
}

/// The label or the index that a path begins with, what it leads into, and the rest of the path.
fn plain_step(path: &str) -> Option<(&str, Kind, &str)> {
    if let Some(index) = path.strip_prefix('[') {
        let (digits, rest) = index.split_once(']')?;
        let is_number = digits.bytes().all(|digit| digit.is_ascii_digit());
        let is_plain = matches!(digits.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) && is_number;
        return (is_plain && digits.len() <= MOST_INDEX_DIGITS).then_some((
            digits,
            Kind::Array,
            rest,
        ));
    }
    let label = path.strip_prefix('.')?;
    let (label, rest) = match label.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"')?,
        None => {
            let len = label.bytes().take_while(|byte| !matches!(byte, b'.' | b'[')).count();
            (len > 0).then(|| label.split_at(len))?
        }
    };
    let is_plain = !label.bytes().any(|byte| matches!(byte, b'"' | b'\\' | ..b' '));
    is_plain.then_some((label, Kind::Object, rest))
}

/// The path with its quoted labels escaped as unpacked JSON is: `\u00e9` as `é`, and `\/` as `/`.
/// Before 3.45, SQLite finds a key only by its spelling, and a row does not keep that.
pub fn respell(path: &str) -> Cow<'_, str> {
    if !path.contains('\\') {
        return path.into();
    }
    let (mut respelled, mut rest, mut is_quoted) = (String::new(), path, false);
    while let Some(first) = rest.chars().next() {
        let (character, len) = match first {
            '\\' if is_quoted => needless_escape(rest).unwrap_or_else(|| {
                // The escape stays, and what it escapes neither ends the label nor begins another.
                let escaped = rest[1..].chars().next();
                respelled.extend(escaped.map(|_| '\\'));
                escaped.map_or(('\\', 1), |escaped| (escaped, 1 + escaped.len_utf8()))
            }),
            '"' => {
                is_quoted = !is_quoted && respelled.ends_with('.');
                (first, 1)
            }
            _ => (first, first.len_utf8()),
        };
        respelled.push(character);
        rest = &rest[len..];
    }
    respelled.into()
}

/// The character of the escape that `text` begins with, and the escape's length, if JSON can hold that
/// character as it is.
fn needless_escape(text: &str) -> Option<(char, usize)> {
    const ESCAPE_LEN: usize = r"\u0000".len();
    if text.starts_with(r"\/") {
        return Some(('/', 2));
    }
    let unit = |at: usize| {
        let digits = text.get(at * ESCAPE_LEN..(at + 1) * ESCAPE_LEN)?.strip_prefix(r"\u")?;
        u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
    };
    let character = char::decode_utf16((0..2).map_while(unit)).next()?.ok()?;
    let is_needless = !matches!(character, '"' | '\\' | ..' ');
    is_needless.then_some((character, character.len_utf16() * ESCAPE_LEN))
}
