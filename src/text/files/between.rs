//! What Newick files have between their trees: blanks, comments, remarks and counts.

use alloc::vec::Vec;

use super::row::Row;
use crate::text::input::encoding::BYTE_ORDER_MARK;
use crate::text::input::line_len;
use crate::text::newick::grammar::{OPEN_COMMENT, Stop};
use crate::text::newick::leaves::rooting_mark;
use crate::text::newick::tokens::{Token, begins, comment_len, is_blank, past_comments, tokens};

const DOS_END: u8 = 0x1a;

pub(super) enum Between {
    /// This many bytes of blanks, comments or a remark.
    Gap(usize),
    /// `#NEXUS`, of this length.
    NexusMark(usize),
    /// A `(`, perhaps after a mark such as `[&R]`, or what a TREE command announced.
    Tree,
    /// Anything else. It is known up to its first bracket, semicolon or line end.
    Words,
}

/// The text before the first bracket, semicolon or line end.
fn head(text: &[u8], ended: bool) -> Result<&[u8], Stop> {
    let end = text.iter().position(|byte| b"([;\n\r".contains(byte));
    Ok(&text[..end.or(ended.then_some(text.len())).ok_or(Stop::Short)?])
}

/// What `text` begins with. `announced` says that a tree must follow.
#[inline]
pub(super) fn read(text: &[u8], ended: bool, row: &Row, announced: bool) -> Result<Between, Stop> {
    let short = |cause| match ended {
        true => Stop::Malformed { at: 0, reach: text.len(), cause },
        false => Stop::Short,
    };
    let blanks = text.iter().take_while(|&&byte| is_blank(byte) || byte == DOS_END).count();
    Ok(match text {
        [] => return Err(short("the text ends where a tree should begin")),
        _ if blanks > 0 => Between::Gap(blanks),
        [b'(', ..] => Between::Tree,
        [b'['] if !ended => return Err(Stop::Short),
        [b'[', rest @ ..] if !row.has_text || rest.starts_with(b"&") => {
            match comments(text, ended).ok_or_else(|| short(OPEN_COMMENT))? {
                0 => Between::Tree,
                len => Between::Gap(len),
            }
        }
        _ if announced => Between::Tree,
        _ if row.has_text => Between::Words,
        _ if text.starts_with(BYTE_ORDER_MARK) => Between::Gap(BYTE_ORDER_MARK.len()),
        _ if begins(text, "#nexus") => Between::NexusMark("#nexus".len()),
        _ => match head(text, ended)? {
            [b'#', ..] | [b'/', b'/', ..] => {
                Between::Gap(line_len(text).or(ended.then_some(text.len())).ok_or(Stop::Short)?)
            }
            _ => Between::Words,
        },
    })
}

/// The length of the comments and blanks that `text` begins with, less those like `[&R]` just
/// before a tree, which belong to it. `None` if the first comment is not closed, or more is needed.
fn comments(text: &[u8], ended: bool) -> Option<usize> {
    let mut at = comment_len(text)?;
    if !text.starts_with(b"[&") {
        return Some(at);
    }
    loop {
        let rest = text[at..].trim_ascii_start();
        match rest.first() {
            Some(b'(') => return Some(0),
            Some(b'[') | None => match rest.first().and_then(|_| comment_len(rest)) {
                Some(len) => at = text.len() - rest.len() + len,
                None => return ended.then_some(at),
            },
            Some(_) => return Some(at),
        }
    }
}

/// The length of the harmless words that `text` begins with, if it does: a second `;`, the end of
/// a NEXUS block whose trees were cut out, or the counts that PAML and PHYLIP put before trees.
pub(super) fn leftover(
    text: &[u8],
    ended: bool,
    row: &Row,
    found_tree: bool,
) -> Result<Option<usize>, Stop> {
    if row.has_text {
        return Ok(None);
    }
    let head = head(text, ended)?;
    let rest = &text[head.len()..];
    let counts = head.iter().all(|&byte| byte.is_ascii_digit() || is_blank(byte));
    Ok(match rest.first() {
        Some(b';') if head.is_empty() => row.has_tree.then_some(1),
        Some(b';') => (found_tree && head.eq_ignore_ascii_case(b"end")).then_some("end;".len()),
        // A lone leaf can have a number as its name, and then a comment.
        Some(b'[') if counts => match past_comments(rest).and_then(<[u8]>::first) {
            Some(b';' | b':') => None,
            None if !ended => return Err(Stop::Short),
            _ => Some(head.len()),
        },
        _ => counts.then_some(head.len()),
    })
}

/// Whether the first `len` bytes, which the grammar takes for a tree of one node, are meant as one.
/// They may also be prose, or the first cell of a row that semicolons part.
pub(super) fn is_leaf(text: &[u8], len: usize, ended: bool, row: &Row) -> Result<bool, Stop> {
    let name = tokens(&text[..len - 1]).take_while(|token| token.0 != Token::Colon);
    let (mut has_word, mut parted) = (false, false);
    for (token, bytes) in name {
        let is_prose = bytes.contains(&b'\t') || row.has_tree && bytes.contains(&b' ');
        match token {
            Token::Word if parted || is_prose => return Ok(false),
            Token::Word => has_word = true,
            Token::Blanks => parted |= has_word && line_len(bytes).is_some(),
            _ => {}
        }
    }
    let after = text[len..].iter().position(|byte| !b" \t;".contains(byte));
    let rest = &text[after.map_or(text.len(), |at| len + at)..];
    let counts = rest.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b' ').count();
    match rest.get(counts) {
        None if !ended => Err(Stop::Short),
        _ if row.has_tree => Ok(true),
        None => Ok(counts == 0),
        Some(b'(' | b'[') => Ok(true),
        Some(byte) => Ok(counts == 0 && b"\n\r#/\x1a".contains(byte)),
    }
}

/// Adds the comments of a gap to those that stand before the next tree. Any other text ends their
/// reach, but for the TREE command that has `announced` the tree.
pub(super) fn keep_comments(mut gap: &[u8], announced: bool, kept: &mut Vec<u8>) {
    if gap.first().is_some_and(|&first| first != b'[' && !is_blank(first) && first != DOS_END) {
        kept.clear();
        if !announced {
            return;
        }
    }
    while let Some(start) = gap.iter().position(|&byte| byte == b'[')
        && let Some(len) = comment_len(&gap[start..])
    {
        kept.extend_from_slice(&gap[start..start + len]);
        gap = &gap[start + len..];
    }
}

/// The length of the comments that fill the rest of a tree's line, which is `text`'s first, or 0 if
/// anything else is there. `None` if more text is needed.
pub(super) fn postscript_len(text: &[u8], ended: bool) -> Option<usize> {
    let mut len = 0;
    loop {
        let start = len + text[len..].iter().take_while(|byte| b" \t".contains(byte)).count();
        let rest = &text[start..];
        match rest.first() {
            None => return ended.then_some(len),
            Some(b'\n' | b'\r') => return Some(len),
            Some(b'[') => match comment_len(rest).map(|own| &rest[..own]) {
                None => return (ended || line_len(rest).is_some()).then_some(0),
                // A mark is the next tree's, wherever it stands.
                Some(comment) if line_len(comment).is_some() || rooting_mark(comment).is_some() => {
                    return Some(0);
                }
                Some(comment) => len = start + comment.len(),
            },
            Some(_) => return Some(0),
        }
    }
}
