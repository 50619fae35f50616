//! What stands before a tree on its line, and so which column of a table it is in.

use memchr::memrchr2;

use crate::text::column::is_titled;
use crate::text::input::encoding::to_str;

/// What may part columns, the most telling first. A blank stands for a run of them.
const SEPARATORS: [u8; 4] = *b"\t,; ";

/// The line so far.
#[derive(Default)]
pub(super) struct Row {
    /// How many of each separator stood outside trees and double quotes.
    separators: [usize; SEPARATORS.len()],
    quoted: bool,
    /// The last byte, and the last that is not a space.
    pub last: Option<u8>,
    pub mark: Option<u8>,
    /// The runs of bytes that are not blank. A tree is one.
    pub words: usize,
    pub has_tree: bool,
    pub has_text: bool,
}

/// A column that a header names: its separator, and how many of them come before it.
#[derive(Clone, Copy)]
pub(super) struct Titled(usize, usize);

impl Row {
    /// Moves past text that is no tree.
    #[inline]
    pub fn pass(&mut self, mut text: &[u8]) {
        let line_end = if text == b"\n" { Some(0) } else { memrchr2(b'\n', b'\r', text) };
        if let Some(at) = line_end {
            (*self, text) = (Self::default(), &text[at + 1..]);
        }
        for &byte in text {
            let after_blank = self.last.is_none_or(|last| last.is_ascii_whitespace());
            self.words += usize::from(after_blank && !byte.is_ascii_whitespace());
            self.quoted ^= byte == b'"';
            if let Some(kind) = SEPARATORS.iter().position(|&separator| separator == byte) {
                let counts = byte == b'\t' || !(self.quoted || byte == b' ' && after_blank);
                self.separators[kind] += usize::from(counts);
            }
            self.last = Some(byte);
            self.mark = self.last.filter(|&last| last != b' ').or(self.mark);
        }
    }

    pub fn pass_tree(&mut self) {
        (self.last, self.mark, self.has_tree) = (Some(b';'), Some(b';'), true);
        self.words += 1;
    }

    /// Whether what follows is the whole of a cell, or of the line.
    pub fn begins_cell(&self) -> bool {
        self.words == 0 || matches!(self.mark, Some(b'\t' | b'"'))
    }

    /// Whether what follows is a later cell of a row that tabs part.
    pub fn follows_tab(&self) -> bool {
        self.words > 0 && self.mark == Some(b'\t')
    }

    /// The number, from 1, of the column that comes next.
    pub fn column(&self) -> usize {
        1 + self.separators.into_iter().find(|&count| count > 0).unwrap_or(0)
    }

    pub fn is_in(&self, Titled(kind, count): Titled) -> bool {
        self.separators[kind] == count
    }

    /// The column of this name, if the line is a header. `rest` is the part still to be passed.
    pub fn find_title(&self, rest: &[u8], name: &str) -> Option<Titled> {
        let rest = to_str(rest);
        let rest = rest.trim_end().strip_prefix("# ").unwrap_or(rest.trim_end());
        let parts = |kind: &usize| rest.contains(char::from(SEPARATORS[*kind]));
        (0..SEPARATORS.len()).filter(parts).chain([0]).find_map(|kind| {
            let (separator, mut quoted) = (char::from(SEPARATORS[kind]), false);
            let cells = rest.split(|c| {
                quoted ^= c == '"';
                c == separator && !quoted
            });
            let mut cells = cells.filter(|cell| separator != ' ' || !cell.is_empty());
            let at = cells.position(|cell| is_titled(cell, name))?;
            Some(Titled(kind, self.separators[kind] + at))
        })
    }
}
