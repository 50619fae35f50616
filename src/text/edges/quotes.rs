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

/// The cells that each line of a record after its first would have, if it were a row of its own.
pub(super) fn later_lines(
    record: &[u8],
    separator: u8,
) -> impl Iterator<Item = impl Iterator<Item = &[u8]> + Clone> {
    let lines = record.split(|byte| matches!(byte, b'\n' | b'\r')).skip(1);
    lines.map(move |line| line.split(move |&byte| byte == separator).map(<[u8]>::trim_ascii))
}
