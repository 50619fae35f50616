//! The rows of a table, cut into cells.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

use super::quotes::{self, Span, Spanning};
use crate::text::input::encoding::{BYTE_ORDER_MARK, from_windows_1252};
use crate::text::input::line_len;

/// The separator that stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';

/// Whether a line is a rule, as Markdown and the shells of databases draw them. Short runs of the
/// same signs may be ids, such as a parser's operators.
fn is_rule(line: &[u8]) -> bool {
    let has_run = || line.windows(3).any(|run| run == b"---" || run == b"===");
    line.len() > 3
        && line.iter().all(|byte| b"-+=|: \t".contains(byte))
        && (has_run() || line.starts_with(b"|") || line.starts_with(b"--") && line.ends_with(b"--"))
}

/// How a record's line begins. A cell in quotes is always plain.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Opening {
    Plain,
    /// `#`, and then a blank or nothing.
    Spaced,
    /// As `#traced by hand`.
    Word,
    /// As `#1`.
    Digit,
}

/// Which lines that begin with `#` are remarks. The others have ids that begin so.
#[derive(Clone, Copy)]
pub(super) enum Remarks {
    Spaced,
    Words,
    All,
}

impl Remarks {
    pub fn cover(self, opening: Opening) -> bool {
        match opening {
            Opening::Plain => false,
            Opening::Spaced => true,
            Opening::Word => !matches!(self, Self::Spaced),
            Opening::Digit => matches!(self, Self::All),
        }
    }
}

/// Reads one record at a time, and holds its cells.
pub(super) struct Records {
    pub separator: u8,
    csv: Box<Reader>,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    cells: usize,
    /// Whether the record's line begins with a `#` that is not in quotes.
    is_hashed: bool,
    pub remarks: Remarks,
    pub span: Span,
}

impl Records {
    pub fn new(separator: u8, quoting: bool) -> Self {
        let csv = Box::new(ReaderBuilder::new().delimiter(separator).quoting(quoting).build());
        Self {
            separator,
            csv,
            bytes: vec![0; 64],
            ends: vec![0; 8],
            cells: 0,
            is_hashed: false,
            remarks: Remarks::Spaced,
            span: Span::OneLine,
        }
    }

    /// Reads the record that `text` begins with, and gives its length with its line end. A blank
    /// line and a rule have no cells. `None` if the record's end is not in the text.
    pub fn read(&mut self, text: &[u8], ended: bool) -> Option<usize> {
        let line = &text[..line_len(text).or(ended.then_some(text.len()))?];
        (self.cells, self.span) = (0, Span::OneLine);
        let bare = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).trim_ascii();
        self.is_hashed = bare.starts_with(b"#");
        if bare.is_empty() || bare == b"\x1a" || is_rule(bare) {
            return Some(line.len());
        } else if self.separator == BLANKS {
            let spaced: Vec<u8> = bare.iter().map(|&b| if b == b'\t' { b' ' } else { b }).collect();
            self.cut(&spaced, true);
            let (mut last, cells) = (0, core::mem::take(&mut self.cells));
            for at in 0..cells {
                let end = self.ends[at];
                if core::mem::replace(&mut last, end) != end {
                    self.ends[self.cells] = end;
                    self.cells += 1;
                }
            }
            return Some(line.len());
        }
        if self.is_hashed {
            // A remark ends with its line, even if it has a lone quote.
            self.cut(line, true);
            if self.is_remark() {
                return Some(line.len());
            }
            self.cells = 0;
        }
        let len = self.cut(text, ended)?;
        if len > line.len() {
            self.span = quotes::span(&text[..len], self.separator);
        }
        Some(len + usize::from(text[len - 1..].starts_with(b"\r\n")))
    }

    fn cut(&mut self, text: &[u8], ended: bool) -> Option<usize> {
        self.csv.reset();
        let (mut read, mut written) = (0, 0);
        loop {
            if read == text.len() && !ended {
                return None;
            }
            let (bytes, ends) = (&mut self.bytes[written..], &mut self.ends[self.cells..]);
            let (result, input, output, cells) = self.csv.read_record(&text[read..], bytes, ends);
            (read, written, self.cells) = (read + input, written + output, self.cells + cells);
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.bytes.resize(2 * self.bytes.len(), 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
                ReadRecordResult::Record | ReadRecordResult::End => return Some(read),
            }
        }
    }

    /// The record that has just been read from `text`, which is all of it.
    pub fn spanning<'a>(&self, text: &'a [u8]) -> Spanning<'a> {
        Spanning { text, separator: self.separator, cells: self.cells }
    }

    pub fn len(&self) -> usize {
        self.cells
    }

    /// A cell as it was written, less its quotes. It is empty past the record's end.
    pub fn raw(&self, at: usize) -> &[u8] {
        match self.ends[..self.cells].get(at) {
            Some(&end) => &self.bytes[at.checked_sub(1).map_or(0, |at| self.ends[at])..end],
            None => b"",
        }
    }

    /// A cell without the blanks around it.
    pub fn cell(&self, at: usize) -> Cow<'_, str> {
        let raw = self.raw(at);
        let cell = match raw.trim_ascii() {
            // A blank before a quote hides it from the CSV reader.
            [b'"', inside @ .., b'"'] if raw[0] != b'"' => inside,
            cell => cell.strip_suffix(b"\x1a").unwrap_or(cell),
        };
        match from_windows_1252(cell) {
            Cow::Borrowed(cell) => cell.trim().into(),
            Cow::Owned(cell) => alloc::string::String::from(cell.trim()).into(),
        }
    }

    pub fn is_blank(&self) -> bool {
        (0..self.cells).all(|at| self.raw(at).trim_ascii().is_empty())
    }

    pub fn opening(&self) -> Opening {
        let first = self.raw(0).trim_ascii_start();
        let signs = first.iter().take_while(|&&byte| byte == b'#').count();
        match first.get(signs) {
            _ if signs == 0 || !self.is_hashed => Opening::Plain,
            Some(b'0'..=b'9') => Opening::Digit,
            Some(byte) if !byte.is_ascii_whitespace() => Opening::Word,
            _ => Opening::Spaced,
        }
    }

    pub fn is_remark(&self) -> bool {
        self.is_hashed && self.remarks.cover(self.opening())
    }
}
