//! The documents of a text, and the items of its arrays, as the text arrives.

use alloc::string::String;

use super::check;
use super::fault::{CUT, Fault, NO_COMMA_IN_LIST, TELLING_LEN, TRAILING_COMMA};
use super::frame::{Ahead, Frame, RECORD_SEPARATOR, Reach, is_bracketed, is_line_end};
use super::recovery::{Bad, Layout, Skip};
use crate::error::{Error, Position, Result};
use crate::text::input::encoding::BYTE_ORDER_MARK;
use crate::text::input::{Input, Next, line_len};

/// A document's text, and where it begins.
type Found = Next<(String, Position)>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Place {
    #[default]
    BetweenDocuments,
    /// After the `[` of an array that is split.
    FirstItem,
    /// After the comma that stands there.
    NextItem(Position),
    AfterItem,
}

#[derive(Default)]
pub(super) struct Stream {
    pub split: bool,
    /// Whether nothing can be read after the last error.
    pub is_lost: bool,
    place: Place,
    layout: Layout,
    /// The line on which the last document ended.
    last_line: u64,
    /// The documents that begin up to this line are known to be good, with all that is beside them.
    checked_line: u64,
    /// The lines before this one were in the frame of a cut line. Each is now framed alone, which
    /// keeps the time linear.
    framed_line: u64,
}

impl Stream {
    pub fn next(&mut self, input: &mut Input) -> Result<Found> {
        if !input.is_ready() {
            return Ok(Next::More);
        }
        loop {
            self.pass_blanks(input);
            let next = input.text().first().copied();
            self.place = match (self.place, next) {
                (_, None) if !input.ended() => return Ok(Next::More),
                (Place::BetweenDocuments, None) => return Ok(Next::End),
                (Place::BetweenDocuments, Some(b'[')) if self.split => Place::FirstItem,
                (Place::BetweenDocuments, _) => return self.document(input),
                (Place::FirstItem | Place::AfterItem, Some(b']')) => Place::BetweenDocuments,
                (Place::NextItem(comma), Some(b']')) => {
                    self.place = Place::AfterItem;
                    return Err(Error::syntax(TRAILING_COMMA).at(comma));
                }
                (Place::AfterItem, Some(b',')) => Place::NextItem(input.position(0)),
                (Place::AfterItem, _) | (_, None) => return self.lack_comma(input, 0),
                (Place::FirstItem | Place::NextItem(_), _) => return self.item(input),
            };
            self.take(input, 1);
        }
    }

    fn pass_blanks(&mut self, input: &mut Input) {
        let is_outside = self.place == Place::BetweenDocuments;
        let is_blank = |&&byte: &&u8| {
            matches!(byte, b' ' | b'\t' | b'\n' | b'\r') || is_outside && parts_documents(byte)
        };
        loop {
            let blanks = input.text().iter().take_while(is_blank).count();
            self.layout.has_separators |= input.take(blanks).contains(&RECORD_SEPARATOR);
            // Each of several files that were joined may have one.
            if !(is_outside && input.text().starts_with(BYTE_ORDER_MARK)) {
                return;
            }
            input.take(BYTE_ORDER_MARK.len());
        }
    }

    /// The document at the start of the text.
    fn document(&mut self, input: &mut Input) -> Result<Found> {
        let start = input.position(0);
        // Most documents are a line, and so need no frame.
        if start.line > self.last_line
            && let Some(len) = line_len(input.text())
            && let Ok(text) = check::one_document(input.text()[..len].trim_ascii_end())
        {
            return self.accept(text.into(), input);
        }
        let ahead = Ahead { is_confined: start.line < self.framed_line, ..ahead(input) };
        let Some((mut frame, is_apart)) = frame_with_follower(ahead) else {
            return input.want_any_more();
        };
        // A value is no document if it only begins a line of other text, as in `404 not found`.
        let mut beside = Ok(());
        if let Frame::Closed(_) = frame
            && !is_apart
            && start.line > self.checked_line
        {
            let Some(line) = ahead.frame(Reach::Line) else { return input.want_any_more() };
            beside = check::documents(with_fault(ahead, line));
            match (beside, line) {
                (Ok(()), Frame::Closed(end)) => self.checked_line = input.position(end).line,
                _ => frame = line,
            }
        }
        let bytes = with_fault(ahead, frame);
        input.check_held(bytes.len())?;
        let fault = match beside.and_then(|()| check::one_document(bytes)) {
            Ok(text) => return self.accept(text.into(), input),
            Err(fault) => fault,
        };
        let bad = Bad {
            ahead,
            frame,
            is_apart,
            is_cut: fault.cause == CUT && ahead.ended && bytes.len() == ahead.text.len(),
            begins_line: start.line > self.last_line,
            indent: start.column as usize - 1,
        };
        let (fault, len) = match bad.skip(&self.layout) {
            None => return input.want_any_more(),
            Some(Skip::Uncertain) => return Err(self.lose(fault, input)),
            Some(Skip::Document(len)) => (fault, len),
            Some(Skip::Line(len)) => {
                self.framed_line = self.framed_line.max(input.position(bytes.len()).line);
                (check::documents(&ahead.text[..len]).err().unwrap_or(fault), len)
            }
        };
        let error = fault.in_text(ahead.text, start);
        self.take_document(input, len);
        Err(error)
    }

    /// The item of an array at the start of the text.
    fn item(&mut self, input: &mut Input) -> Result<Found> {
        let (start, ahead) = (input.position(0), ahead(input));
        let Some(frame) = ahead.frame(Reach::Value) else { return input.want_any_more() };
        let bytes = with_fault(ahead, frame);
        let Some(follower) = ahead.find(bytes.len(), |byte| !byte.is_ascii_whitespace()) else {
            return input.want_any_more();
        };
        input.check_held(bytes.len())?;
        let is_followed = matches!(ahead.text.get(follower), Some(b',' | b']'));
        let is_nested = matches!(bytes, [b'{' | b'[' | b',' | b':' | b'}', ..]);
        let is_framed = matches!(frame, Frame::Closed(_)) && (!is_nested || is_bracketed(bytes));
        let found = match check::one_document(bytes) {
            // Where the input ends after a number, that may have lost digits.
            Ok(text) if is_followed || is_nested => Ok(Next::Item((text.into(), start))),
            Ok(_) => return self.lack_comma(input, follower),
            Err(fault) if is_followed && is_framed => Err(fault.in_text(bytes, start)),
            Err(fault) => return Err(self.lose(fault, input)),
        };
        self.place = Place::AfterItem;
        self.take(input, bytes.len());
        found
    }

    /// Stops at what stands where a comma should, once enough of it has arrived to name it.
    fn lack_comma(&mut self, input: &mut Input, at: usize) -> Result<Found> {
        if input.text().len() < at + TELLING_LEN && !input.ended() {
            return input.want_any_more();
        }
        let fault = Fault::unexpected(input.text(), at, NO_COMMA_IN_LIST);
        Err(self.lose(fault, input))
    }

    /// Moves past the good document that has this text.
    fn accept(&mut self, text: String, input: &mut Input) -> Result<Found> {
        input.check_held(text.len())?;
        let start = input.position(0);
        self.take_document(input, text.len());
        Ok(Next::Item((text, start)))
    }

    fn take(&mut self, input: &mut Input, len: usize) {
        input.take(len);
        self.last_line = input.position(0).line;
    }

    fn take_document(&mut self, input: &mut Input, len: usize) {
        let first_line = input.position(0).line;
        let begins_line = first_line > self.last_line;
        self.take(input, len);
        let ends_line = input.text().first().is_some_and(|&byte| is_line_end(byte));
        self.layout.has_spread |= self.last_line > first_line;
        self.layout.has_lines |= self.last_line == first_line && begins_line && ends_line;
    }

    fn lose(&mut self, fault: Fault, input: &Input) -> Error {
        self.is_lost = true;
        fault.in_text(input.text(), input.position(0))
    }
}

fn ahead(input: &Input) -> Ahead<'_> {
    Ahead { text: input.text(), ended: input.ended(), is_confined: false }
}

/// The blanks that may stand between documents but not within one. With the last, DOS ends a file.
fn parts_documents(byte: u8) -> bool {
    matches!(byte, RECORD_SEPARATOR | b'\x0c' | b'\x1a')
}

/// The frame of one value, and whether its line ends after it or a like value begins.
fn frame_with_follower(ahead: Ahead<'_>) -> Option<(Frame, bool)> {
    let frame = ahead.frame(Reach::Value)?;
    let Frame::Closed(end) = frame else { return Some((frame, false)) };
    let is_apart = match ahead.text.get(ahead.find(end, |byte| !matches!(byte, b' ' | b'\t'))?) {
        Some(&opener @ (b'{' | b'[')) => opener == ahead.text[0],
        Some(&other) => is_line_end(other) || parts_documents(other),
        None => true,
    };
    Some((frame, is_apart))
}

/// The bytes of a frame, with the one at which it broke.
fn with_fault(ahead: Ahead<'_>, frame: Frame) -> &[u8] {
    match frame {
        Frame::Closed(end) => &ahead.text[..end],
        Frame::Broken(at) if ahead.text.get(at).is_some_and(u8::is_ascii_graphic) => {
            &ahead.text[..=at]
        }
        Frame::Broken(at) => &ahead.text[..at],
    }
}
