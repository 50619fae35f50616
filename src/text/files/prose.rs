//! Tells the trees in a log or a table from the text around them. Whatever looks like a part of a
//! tree is left to the grammar, so that a broken tree is an error and never text.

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

/// What a `(` among other text begins.
pub(super) enum Verdict {
    /// This many bytes of text.
    Text(usize),
    /// A tree, sound or not, and its length if it must end before the grammar would end it.
    Tree(Option<usize>),
}

/// The marks of a tree in a bracket, up to its `)` or the end of its line or cell.
#[derive(Default)]
struct Bracket {
    len: usize,
    closed: bool,
    /// Whether the cell ends before the bracket does.
    cut: bool,
    commas: bool,
    /// A comma with no blank after it.
    tight_comma: bool,
    /// The nodes that have something like a length.
    lengths: usize,
    /// A `(` where a tree has one, and one that follows a word.
    nested: bool,
    misplaced: bool,
    blanks: bool,
    letters: bool,
}

/// Follows comments, braces and quotes, which hide the bytes inside them.
#[derive(Default)]
struct Cover {
    depth: usize,
    quoted: bool,
}

impl Cover {
    /// Whether `byte` is hidden. `before` is the last byte that was not blank.
    fn hides(&mut self, byte: u8, before: u8) -> bool {
        match (byte, self.depth) {
            (b'\'', 0) if self.quoted || b"(),'".contains(&before) => self.quoted ^= true,
            _ if self.quoted => {}
            (b'[' | b'{', _) => self.depth += 1,
            (b']' | b'}', 1..) => self.depth -= 1,
            (_, depth) => return depth > 0,
        }
        true
    }
}

impl Bracket {
    fn read(text: &[u8], ended: bool, row: &Row) -> Result<Self, Stop> {
        let (mut this, mut cover) = (Self::default(), Cover::default());
        let (mut depth, mut before, mut has_length) = (0usize, 0, false);
        for (at, &byte) in text.iter().enumerate() {
            let next = text.get(at + 1).copied();
            let ends_quotes = row.last == Some(b'"') && before != b'"' && next != Some(b'"');
            this.cut =
                byte == b'\t' && row.words > 0 || byte == b'"' && ends_quotes && before != b'\\';
            if next.is_none() && !ended {
                break;
            } else if this.cut || matches!(byte, b'\n' | b'\r') {
                return Ok(Self { len: at, ..this });
            }
            match byte {
                _ if cover.hides(byte, before) => {}
                b'(' => {
                    depth += 1;
                    this.nested |= b"(),".contains(&before);
                    this.misplaced |= at > 0 && !b"(),]".contains(&before);
                }
                // An interval such as (0,1] ends in a square bracket.
                b')' | b']' if depth == 1 => return Ok(Self { len: at + 1, closed: true, ..this }),
                b')' => (depth, has_length) = (depth - 1, false),
                b',' => {
                    (this.commas, has_length) = (true, false);
                    this.tight_comma |= next != Some(b' ');
                }
                b':' if next
                    .is_some_and(|next| next.is_ascii_digit() || b"-.[{".contains(&next)) =>
                {
                    this.lengths += usize::from(!core::mem::replace(&mut has_length, true));
                }
                _ => {
                    this.blanks |= byte == b' ';
                    this.letters |= byte.is_ascii_alphabetic();
                }
            }
            before = if is_blank(byte) { before } else { byte };
        }
        ended.then_some(Self { len: text.len(), ..this }).ok_or(Stop::Short)
    }

    fn branches(&self) -> bool {
        self.commas && self.nested
    }
}

/// What follows a bracket, up to the next byte that no root's label holds.
struct Tail {
    /// The length up to the first blank.
    label: usize,
    /// The words after that.
    more_words: usize,
    end: Option<u8>,
}

/// The most `(` that a root's comments may hide. The text after a bracket is read again, so this
/// keeps the time linear where a comment is never closed.
const HIDDEN_BRACKETS: usize = 32;

impl Tail {
    fn read(text: &[u8], ended: bool) -> Result<Self, Stop> {
        let (mut cover, mut before) = (Cover::default(), b')');
        let (mut label, mut more_words) = (None, 0);
        let mut brackets_left = 0..HIDDEN_BRACKETS;
        for (at, &byte) in text.iter().enumerate() {
            let hidden = !b"\t\n\r".contains(&byte) && cover.hides(byte, before);
            if !hidden && b"(),;\"\t\n\r".contains(&byte) {
                return Ok(Self { label: label.unwrap_or(at), more_words, end: Some(byte) });
            } else if !hidden && byte == b' ' {
                label.get_or_insert(at);
            } else if byte == b'(' && brackets_left.next().is_none() {
                return Ok(Self { label: label.unwrap_or(at), more_words, end: None });
            }
            more_words += usize::from(!hidden && before == b' ' && byte.is_ascii_alphabetic());
            before = byte;
        }
        let label = label.unwrap_or(text.len());
        ended.then_some(Self { label, more_words, end: None }).ok_or(Stop::Short)
    }
}

/// Judges the `(` that `text` begins with. `expected` says that the last tree stood in this column.
pub(super) fn judge(text: &[u8], ended: bool, row: &Row, expected: bool) -> Result<Verdict, Stop> {
    let it = Bracket::read(text, ended, row)?;
    let in_cell = row.begins_cell();
    let introduced = in_cell || row.mark.is_some_and(|mark| b"'=:,;]>|".contains(&mark));
    // As in Gamma(1,2).
    let is_call = !introduced && row.last != Some(b' ');
    if !it.closed {
        let is_tree = it.branches()
            || it.nested && !it.blanks
            || it.tight_comma && (introduced || !it.blanks)
            || it.lengths > 0 && (it.commas || !it.blanks)
            || (introduced || row.words == 1) && !it.blanks
            || in_cell && expected && row.words > 0;
        let bound = it.cut.then_some(it.len);
        return Ok(if is_tree { Verdict::Tree(bound) } else { Verdict::Text(it.len) });
    }
    let may_be_tree = it.commas || it.lengths > 0 || in_cell;
    if !may_be_tree {
        return Ok(Verdict::Text(it.len));
    }
    let tail = Tail::read(&text[it.len..], ended)?;
    let has_lengths = it.commas && it.lengths > 1 && !it.blanks;
    let is_plain = it.branches() && !it.misplaced || has_lengths;
    let is_list = it.commas && !it.blanks && !is_call;
    let is_tree = match tail.end {
        Some(b';') if tail.more_words <= 1 || row.words == 0 && it.commas => {
            let is_named = introduced || row.words == 1;
            let is_tree = in_cell && (it.commas || tail.more_words == 0)
                || it.commas && (is_named || it.nested || it.lengths > 0)
                || is_list
                || it.lengths > 0 && !it.blanks && introduced;
            return Ok(if is_tree { Verdict::Tree(None) } else { Verdict::Text(it.len) });
        }
        Some(end @ (b'(' | b')' | b',')) if text[it.len + tail.label] == end => {
            let in_sentence = text[it.len + tail.label..].starts_with(b", ") && !is_plain;
            if text.len() == it.len + tail.label + 1 && !ended {
                return Err(Stop::Short);
            } else if is_plain || is_list && (introduced || it.letters) && !in_sentence {
                return Ok(Verdict::Tree(None));
            }
            false
        }
        _ => {
            is_plain
                || is_list && in_cell && (expected || row.words == 0)
                || it.commas && expected && row.follows_tab()
        }
    };
    Ok(if is_tree { Verdict::Tree(Some(it.len + tail.label)) } else { Verdict::Text(it.len) })
}
