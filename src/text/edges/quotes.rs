//! Tells a cell that has line breaks from a stray quote, which swallows the rows after it.

use crate::text::input::encoding::BYTE_ORDER_MARK;

/// How the quotes of a record carry it over the ends of its lines, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Span {
    OneLine,
    /// Each cell with a line break ends at its closing quote.
    Closed,
    /// Such a cell goes on after that quote, but its quotes pair up.
    Frayed,
    /// Such a cell has a quote with no partner.
    Open,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Start,
    /// In a cell that began with no quote, where a quote is a plain character.
    Bare,
    Quoted,
    /// Just after a quote, which closes the cell unless another follows.
    AfterQuote,
    /// In what follows the closing quote.
    Trailing,
}

/// The span of one record of CSV, which is all of `record`.
pub(super) fn span(record: &[u8], separator: u8) -> Span {
    let record = record.strip_prefix(BYTE_ORDER_MARK).unwrap_or(record);
    let (mut worst, mut state) = (Span::OneLine, State::Start);
    let (mut has_break, mut unpaired) = (false, false);
    for &byte in record.iter().chain([&separator]) {
        let is_break = matches!(byte, b'\n' | b'\r');
        unpaired ^= byte == b'"';
        state = match (state, byte) {
            (State::Quoted, b'"') => State::AfterQuote,
            (State::Quoted, _) => {
                has_break |= is_break;
                State::Quoted
            }
            _ if byte == separator || is_break => {
                worst = worst.max(match state {
                    _ if !has_break => Span::OneLine,
                    State::Trailing if unpaired => Span::Open,
                    State::Trailing => Span::Frayed,
                    _ => Span::Closed,
                });
                (has_break, unpaired) = (false, false);
                State::Start
            }
            (State::Start | State::AfterQuote, b'"') => State::Quoted,
            (State::Start | State::Bare, _) => State::Bare,
            (State::AfterQuote | State::Trailing, _) => State::Trailing,
        };
    }
    if state == State::Quoted { Span::Open } else { worst }
}

/// A record that spans lines.
pub(super) struct Spanning<'a> {
    pub text: &'a [u8],
    pub separator: u8,
    /// The number of its cells.
    pub cells: usize,
}

impl Spanning<'_> {
    /// The separators inside quotes. A swallowed row leaves all of its own there.
    fn quoted_separators(&self) -> usize {
        (memchr::memchr_iter(self.separator, self.text).count() + 1).saturating_sub(self.cells)
    }

    /// The cells that each line after the first would have, if it were a row of its own.
    fn later_lines(&self) -> impl Iterator<Item = impl Iterator<Item = &[u8]>> {
        let lines = self.text.split(|byte| matches!(byte, b'\n' | b'\r')).skip(1);
        lines.map(|line| line.split(|&byte| byte == self.separator).map(<[u8]>::trim_ascii))
    }

    /// Whether it may have swallowed a row of this many cells.
    pub fn hides_row(&self, width: usize) -> bool {
        self.quoted_separators() + 1 >= width
            && self.later_lines().any(|line| line.count() == width)
    }

    /// Whether it may have swallowed a row of any width that has an id in this column.
    pub fn hides_id(&self, column: usize, is_id: impl Fn(&[u8]) -> bool) -> bool {
        self.quoted_separators() >= column.max(1)
            && self.later_lines().any(|mut line| line.nth(column).is_some_and(&is_id))
    }
}
