//! What a bracket among other text has of a tree, and what follows it. `verdict` weighs these facts.

use super::row::Row;
use crate::text::newick::grammar::Stop;
use crate::text::newick::tokens::is_blank;

/// The marks of a tree in a bracket, up to its `)` or the end of its line or cell.
#[derive(Default)]
pub(super) struct Bracket {
    pub len: usize,
    pub closed: bool,
    /// Whether the cell ends before the bracket does.
    pub cut: bool,
    pub commas: bool,
    /// A comma with no blank after it.
    pub tight_comma: bool,
    /// The nodes that have something like a length.
    pub lengths: usize,
    /// A `(` where a tree has one, and one that follows a word.
    pub nested: bool,
    pub misplaced: bool,
    pub blanks: bool,
    pub letters: bool,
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
    pub fn read(text: &[u8], ended: bool, row: &Row) -> Result<Self, Stop> {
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

    /// As in `(a,(b,c`.
    pub fn branches(&self) -> bool {
        self.commas && self.nested
    }

    /// Whether nothing but a tree is written so: `(a,(b,c))` or `(a:1,b:2)`.
    pub fn is_unmistakable(&self) -> bool {
        self.branches() && !self.misplaced || self.commas && self.lengths > 1 && !self.blanks
    }
}

/// What follows a bracket, up to the next byte that no root's label holds.
pub(super) struct Tail {
    /// The length up to the first blank.
    pub label: usize,
    /// The words after that.
    pub more_words: usize,
    pub end: Option<u8>,
}

/// The most `(` that a root's comments may hide. The text after a bracket is read again, so this
/// keeps the time linear where a comment is never closed.
const HIDDEN_BRACKETS: usize = 32;

impl Tail {
    pub fn read(text: &[u8], ended: bool) -> Result<Self, Stop> {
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
