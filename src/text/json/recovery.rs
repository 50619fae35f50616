//! Where the next document begins after a bad one. A wrong guess would pass off a part of the bad
//! one as a document, or lose good ones with it, so in doubt there is no next one.

use memchr::memmem;

use super::frame::{Ahead, Frame, RECORD_SEPARATOR, is_bracketed, is_line_end};

/// What the documents so far show of how the stream is laid out.
#[derive(Default)]
pub(super) struct Layout {
    /// Some document came after a record separator.
    pub has_separators: bool,
    /// Some document had a line to itself.
    pub has_lines: bool,
    /// Some document took several lines.
    pub has_spread: bool,
}

/// A document that is not JSON.
pub(super) struct Bad<'a> {
    pub ahead: Ahead<'a>,
    pub frame: Frame,
    /// Whether the frame is one value, after which a line ends or a like value begins.
    pub is_apart: bool,
    /// Whether its only fault is that the input ends.
    pub is_cut: bool,
    /// Whether no other document stands before it on its line.
    pub begins_line: bool,
    /// The characters before it on its line.
    pub indent: usize,
}

pub(super) enum Skip {
    /// It has this many bytes.
    Document(usize),
    /// It is the rest of its line, which has this many bytes, whatever brackets are open.
    Line(usize),
    Uncertain,
}

impl Bad<'_> {
    /// What to skip. `None` means that more text is needed.
    pub fn skip(&self, layout: &Layout) -> Option<Skip> {
        let Self { ahead, frame, .. } = *self;
        if layout.has_separators {
            return ahead.find(0, |byte| byte == RECORD_SEPARATOR).map(Skip::Document);
        }
        if let Frame::Closed(end) = frame
            && self.is_apart
            && is_bracketed(&ahead.text[..end])
            && !self.has_closed_early(end)?
        {
            return Some(Skip::Document(end));
        }
        let line_end = ahead.find(0, is_line_end)?;
        let is_open = !matches!(frame, Frame::Closed(end) if end <= line_end);
        let line = ahead.text[..line_end].trim_ascii_end();
        if self.is_a_line(line, layout)
            && !(is_open && self.goes_on(line, ahead.line_after(line_end)?, layout))
        {
            return Some(Skip::Line(line_end));
        }
        let begins_another =
            |pair: &[u8]| matches!(pair, [b'\n' | b'\r' | b'}' | b']', b'{' | b'[']);
        let is_last =
            self.is_cut && !ahead.text.windows(2).any(begins_another) && !self.hides_one();
        Some(if is_last { Skip::Document(ahead.text.len()) } else { Skip::Uncertain })
    }

    /// Whether a document of several lines has lost an opening bracket, as indented text after its
    /// `end` shows.
    fn has_closed_early(&self, end: usize) -> Option<bool> {
        let is_spread = self.ahead.text[..end].iter().copied().any(is_line_end);
        Some(is_spread && self.is_indented(self.ahead.line_after(end)?))
    }

    /// Whether it is joined to the document before, and so the next may be joined to its cut end.
    fn hides_one(&self) -> bool {
        !self.begins_line && self.ahead.text[1..].contains(&self.ahead.text[0])
    }

    fn is_indented(&self, line: &[u8]) -> bool {
        line.len() - line.trim_ascii_start().len() > self.indent
    }

    /// Whether its first line can hold one whole document, rather than several or the tail of one.
    fn is_a_line(&self, line: &[u8], layout: &Layout) -> bool {
        let is_joined = !self.begins_line || memmem::find(line, b"}{").is_some();
        let is_tail = self.indent > 0 || matches!(line, [b'"' | b',' | b']' | b'}', ..]);
        (layout.has_lines || !is_joined) && !(layout.has_spread && is_tail)
    }

    /// Whether the `next` line looks like more of the document that `line` leaves open.
    fn goes_on(&self, line: &[u8], next: &[u8], layout: &Layout) -> bool {
        match next.trim_ascii_start() {
            [] => false,
            [b',' | b']' | b'}', ..] => true,
            [.., b','] if matches!(line, [.., b'[' | b'{' | b',' | b':']) => true,
            [b'"', rest @ ..] if rest.contains(&b':') => true,
            _ => self.is_indented(next) || line == b"[" && !layout.has_lines,
        }
    }
}
