//! Where a document ends, by its brackets and quotes alone. That holds for most bad ones too.

use memchr::memchr3;

/// Begins each document of an RFC 7464 sequence.
pub(super) const RECORD_SEPARATOR: u8 = 0x1e;

#[derive(Clone, Copy)]
pub(super) enum Frame {
    /// All brackets are closed after this many bytes.
    Closed(usize),
    /// Brackets are open, but no document can go on at this byte.
    Broken(usize),
}

/// How far a frame reaches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// One value.
    Value,
    /// All values up to the end of a line.
    Line,
}

/// The text that has arrived, from a document's first byte on.
#[derive(Clone, Copy)]
pub(super) struct Ahead<'a> {
    pub text: &'a [u8],
    /// Whether nothing follows it.
    pub ended: bool,
    /// Whether a document must end on the line on which it begins.
    pub is_confined: bool,
}

impl<'a> Ahead<'a> {
    /// The place of the first byte from `start` on that is `wanted`, or else the input's end. Here
    /// and below, `None` means that more text is needed.
    pub fn find(self, start: usize, wanted: impl Fn(u8) -> bool) -> Option<usize> {
        let found = self.text[start..].iter().position(|&byte| wanted(byte));
        found.map(|at| start + at).or(self.ended.then_some(self.text.len()))
    }

    /// The first line after `start` that is not blank, without its end. It is empty if there is none.
    pub fn line_after(self, start: usize) -> Option<&'a [u8]> {
        let first = self.find(start, |byte| !byte.is_ascii_whitespace())?;
        let indent = self.text[start..first].iter().rev().take_while(|&&byte| !is_line_end(byte));
        let line = &self.text[first - indent.count()..self.find(first, is_line_end)?];
        Some(line.trim_ascii_end())
    }

    pub fn frame(self, reach: Reach) -> Option<Frame> {
        let (mut at, mut depth, mut after_value) = (0, 0usize, false);
        while let Some(&byte) = self.text.get(at) {
            // Documents that stand one a line would otherwise all be taken into a cut one.
            let begins_anew = || after_value && is_line_end(self.text[at - 1]);
            match byte {
                b'\n' | b'\r' | RECORD_SEPARATOR if depth == 0 => return Some(Frame::Closed(at)),
                RECORD_SEPARATOR => return Some(Frame::Broken(at)),
                b'\n' | b'\r' if self.is_confined => return Some(Frame::Broken(at)),
                b' ' | b'\t' | b'\n' | b'\r' => at += 1,
                b',' | b':' => (at, after_value) = (at + 1, false),
                b']' | b'}' => (at, after_value, depth) = (at + 1, true, depth.saturating_sub(1)),
                _ if begins_anew() => return Some(Frame::Broken(at)),
                b'[' | b'{' => (at, after_value, depth) = (at + 1, false, depth + 1),
                b'"' => (at, after_value) = (self.string_end(at)?, true),
                _ => (at, after_value) = (self.find(at, ends_word)?, true),
            }
            if depth == 0 && reach == Reach::Value {
                return Some(Frame::Closed(at));
            }
        }
        self.ended.then_some(if depth == 0 { Frame::Closed(at) } else { Frame::Broken(at) })
    }

    /// The end of the string whose quote is at `quote`. One that is left open ends with its line.
    fn string_end(self, quote: usize) -> Option<usize> {
        let mut start = quote + 1;
        loop {
            let Some(len) = memchr3(b'"', b'\n', b'\r', &self.text[start..]) else {
                return self.ended.then_some(self.text.len());
            };
            let end = start + len;
            if self.text[end] != b'"' {
                return Some(end);
            }
            let backslashes = self.text[..end].iter().rev().take_while(|&&byte| byte == b'\\');
            start = end + 1;
            if backslashes.count() % 2 == 0 {
                return Some(start);
            }
        }
    }
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether a byte ends a number, a constant, or whatever stands in the place of one.
fn ends_word(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | RECORD_SEPARATOR)
        || matches!(byte, b',' | b':' | b'"' | b'[' | b']' | b'{' | b'}')
}

/// Whether a text begins with a bracket and ends with its mate.
pub(super) fn is_bracketed(text: &[u8]) -> bool {
    matches!(text, [b'{', .., b'}'] | [b'[', .., b']'])
}
