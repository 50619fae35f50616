//! The grammar of one Newick tree, as real programs write it.

use core::ops::Range;

use super::tokens::{comment_len, is_blank, map_len, plain_len, quoted_len};

/// Receives a tree's nodes in the order of the text.
pub(crate) trait Visitor {
    /// A node with children, whose `(` is at `at`.
    fn open(&mut self, at: usize);
    /// A node with none, and its text.
    fn leaf(&mut self, text: Range<usize>);
    /// The end of a node with children, and the text after its `)`.
    fn close(&mut self, text: Range<usize>);
}

/// Why no tree was read.
#[derive(Debug)]
pub(crate) enum Stop {
    /// The text ends, and the input does not.
    Short,
    TooManyNodes,
    /// The fault is at `at`, and showed when the text had been read up to `reach`.
    Malformed {
        at: usize,
        reach: usize,
        cause: &'static str,
    },
}

pub(in crate::text) const OPEN_COMMENT: &str = "this comment is never closed";
pub(in crate::text) const CONTROL: &str = "a control character: is this a text file?";
pub(in crate::text) const STRAY_CLOSE: &str = "this ')' closes no '('";
pub(in crate::text) const STRAY_COMMA: &str = "a ',' stands outside all brackets";

/// The bytes before the first that may end a node's text or change how it is read.
#[inline]
fn run_len(text: &[u8]) -> usize {
    let mut len = 0;
    loop {
        len += plain_len(&text[len..], *b";[]");
        if !matches!(text.get(len), Some(b'!' | b'#'..=b'&' | b'*' | b'+' | b'}')) {
            return len;
        }
        len += 1;
    }
}

pub(in crate::text) fn malformed<T>(at: usize, cause: &'static str) -> Result<T, Stop> {
    Err(Stop::Malformed { at, reach: at, cause })
}

/// The text of one node.
struct Stretch {
    end: usize,
    /// Whether it has only blanks and comments.
    bare: bool,
    /// Its first line end outside quotes and comments.
    line_end: Option<usize>,
}

/// Reads from `start` to the next `(`, `)`, `,` or `;` that is not quoted or in a comment.
#[inline(always)]
fn stretch(text: &[u8], start: usize, ended: bool) -> Result<Stretch, Stop> {
    let mut found = Stretch { end: start, bare: true, line_end: None };
    // Whether a quote would open a word here.
    let mut fresh = true;
    loop {
        let rest = &text[found.end..];
        let run = &rest[..run_len(rest)];
        if let Some(&last) = run.last() {
            (found.bare, fresh) = (false, last == b':');
        }
        found.end += run.len();
        let (at, rest) = (found.end, &rest[run.len()..]);
        let unclosed = |cause| match ended {
            true => Stop::Malformed { at, reach: text.len(), cause },
            false => Stop::Short,
        };
        found.end += match rest.first() {
            Some(b'(' | b')' | b',' | b';') => return Ok(found),
            None if ended => return Ok(found),
            None => return Err(Stop::Short),
            Some(b'[') => comment_len(rest).ok_or_else(|| unclosed(OPEN_COMMENT))?,
            Some(b']') => return malformed(at, "this ']' closes no comment"),
            Some(b'{') => {
                let after_colon = core::mem::take(&mut fresh) && !found.bare;
                found.bare = false;
                match after_colon.then(|| map_len(rest)) {
                    None => 1,
                    Some(Ok(len)) => len,
                    Some(Err(stop)) if stop == rest.len() && !ended => return Err(Stop::Short),
                    Some(Err(stop)) => {
                        let cause = "this '{' is never closed";
                        return Err(Stop::Malformed { at, reach: at + stop, cause });
                    }
                }
            }
            Some(b'\'' | b'"') => {
                found.bare = false;
                match core::mem::take(&mut fresh) {
                    true => {
                        quoted_len(rest).ok_or_else(|| unclosed("this quote is never closed"))?
                    }
                    false => 1,
                }
            }
            Some(&byte) if is_blank(byte) => {
                let blanks = rest.iter().take_while(|&&byte| is_blank(byte)).count();
                let line_end = rest[..blanks].iter().position(|byte| matches!(byte, b'\n' | b'\r'));
                found.line_end = found.line_end.or(line_end.map(|offset| at + offset));
                if rest.get(blanks).is_some_and(u8::is_ascii_alphabetic) && ends_in_length(run) {
                    return malformed(at + blanks, "a name follows a length: is a ',' missing?");
                }
                blanks
            }
            Some(_) => return malformed(at, CONTROL),
        };
    }
}

fn ends_in_length(run: &[u8]) -> bool {
    let digits = run.iter().rev().take_while(|byte| b"0123456789.eE+-".contains(byte)).count();
    run[..run.len() - digits].ends_with(b":") && run.last().is_some_and(u8::is_ascii_digit)
}

/// Reads the tree that `text` begins with, and returns its length. `ended` says that no more text
/// will come. A tree in brackets may lack its `;` at the end of the input, or before a line that
/// begins another.
pub(crate) fn parse(
    text: &[u8],
    ended: bool,
    mut most_nodes: usize,
    visitor: &mut impl Visitor,
) -> Result<usize, Stop> {
    let (mut start, mut depth, mut closed) = (0, 0usize, false);
    loop {
        let Stretch { end, bare, line_end } = stretch(text, start, ended)?;
        let next = text.get(end).copied();
        if !closed {
            most_nodes = most_nodes.checked_sub(1).ok_or(Stop::TooManyNodes)?;
        }
        match (next, depth, closed) {
            (Some(b'('), _, false) if bare => {
                visitor.open(end);
                (start, depth) = (end + 1, depth + 1);
                continue;
            }
            (Some(b'('), 0, true) | (None, 0, true) if next.is_none() || line_end.is_some() => {
                let end = line_end.filter(|_| next.is_some()).unwrap_or(end);
                let end = start + text[start..end].trim_ascii_end().len();
                visitor.close(start..end);
                return Ok(end);
            }
            (Some(b'('), _, false) => {
                return malformed(end, "a '(' follows a name: quote the name, or add a ','");
            }
            (Some(b'('), ..) => {
                return malformed(end, "a '(' follows a ')': a ',' or ';' is missing");
            }
            (Some(b')'), 0, _) => return malformed(end, STRAY_CLOSE),
            (Some(b','), 0, _) => return malformed(end, STRAY_COMMA),
            (Some(b';'), 1.., _) => {
                return malformed(
                    end,
                    "a ';' comes while a '(' is open: a ')' or a quote is missing",
                );
            }
            (None, ..) => {
                let at = text.trim_ascii_end().len();
                let cause = match depth {
                    0 => "not a Newick tree: it has no '(' and no ';'",
                    _ => "the text ends while a '(' is open",
                };
                return Err(Stop::Malformed { at, reach: end, cause });
            }
            (_, _, true) => visitor.close(start..end),
            (_, _, false) => visitor.leaf(start..end),
        }
        if next == Some(b';') {
            return Ok(end + 1);
        }
        closed = next == Some(b')');
        (start, depth) = (end + 1, depth - usize::from(closed));
    }
}
