//! What a reader has to say about a text that it could read.

use core::fmt;

use crate::error::{Error, Position};

/// Something that the user of a reader should be told, though reading goes on.
#[derive(Debug)]
#[non_exhaustive]
pub enum Notice {
    /// The sum of the text that is no tree, on this many `lines`. It comes once, at the end.
    #[non_exhaustive]
    #[allow(missing_docs, reason = "the message shows what the fields mean")]
    PassedOver { lines: u64, first: Position },
    /// The text was read, but perhaps not as it was meant. Each cause comes once.
    Doubt(Error),
    /// A bad tree was skipped. Only the first few are told one by one.
    Skipped(Error),
    /// This many more bad trees were skipped. It comes once, at the end.
    MoreSkipped(u64),
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PassedOver { lines: 1, first } => {
                write!(f, "passed over text that is no tree on line {}", first.line)
            }
            Self::PassedOver { lines, first } => {
                let first = first.line;
                write!(f, "passed over text that is no tree on {lines} lines, from line {first} on")
            }
            Self::Doubt(error) => write!(f, "{error}"),
            Self::Skipped(error) => write!(f, "{error}; skipped"),
            Self::MoreSkipped(count) => write!(f, "more bad trees were skipped: {count}"),
        }
    }
}

/// Sums up the text that a reader passes over.
#[derive(Default)]
pub(crate) struct PassedText {
    pub first: Option<Position>,
    last_line: u64,
    lines: u64,
}

impl PassedText {
    pub fn add(&mut self, at: Position) {
        self.first = self.first.filter(|first| first.line <= at.line).or(Some(at));
        self.lines += u64::from(core::mem::replace(&mut self.last_line, at.line) != at.line);
    }

    /// The notice, if there is any text that it has not been given for.
    pub fn take_notice(&mut self) -> Option<Notice> {
        let lines = core::mem::take(&mut self.lines);
        self.first.filter(|_| lines > 0).map(|first| Notice::PassedOver { lines, first })
    }
}
