//! After a malformed tree: its likely cause, and where to go on.

use crate::error::{Error, Hint};
use crate::text::input::line_len;
use crate::text::newick::grammar::STRAY_COMMA;
use crate::text::newick::tokens::{begins, is_blank, past_comments};

pub(super) const DECIMAL_COMMAS: &str = "the lengths seem to have decimal commas, which part \
    nodes in Newick: write the file again with decimal points";

/// The error for a fault at `at` of `text`, which begins with the tree.
pub(super) fn explain(text: &[u8], at: usize, cause: &'static str) -> Error {
    let (before, rest) = text.split_at(at);
    let digits = before.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    if cause == STRAY_COMMA && digits > 0 && before[..at - digits].ends_with(b":") {
        return Error::syntax(if rest.get(1).is_some_and(u8::is_ascii_digit) {
            DECIMAL_COMMAS
        } else {
            cause
        });
    }
    // In (S (NP ...)) no comma comes before the first fault, but in tree-sitter's ranges.
    let outside = before.split(|&byte| byte == b'[').next().unwrap_or(before);
    let is_brackets = rest.starts_with(b"(")
        && past_comments(text).is_some_and(|tree| tree.starts_with(b"("))
        && !outside.contains(&b',');
    Error::syntax(cause).hinted(is_brackets.then_some(Hint::Brackets))
}

/// Which lines may begin the next tree.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    Newick,
    Nexus,
    /// Each tree follows other text on its line.
    Rows,
}

impl Layout {
    fn is_start(self, line: &[u8]) -> bool {
        match self {
            Self::Newick => line.starts_with(b"(") || line.starts_with(b"["),
            Self::Rows => true,
            Self::Nexus => {
                let indent = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
                let line = &line[indent..];
                let is_word = |word: &str| {
                    let ends = |&byte: &u8| is_blank(byte) || byte == b';';
                    begins(line, word) && line.get(word.len()).is_some_and(ends)
                };
                ["tree", "utree", "begin", "end", "#nexus"].into_iter().any(is_word)
            }
        }
    }
}

/// How many times over the text may be read again after faults, so that the time stays linear.
const REREADINGS: u64 = 4;

#[derive(Default)]
pub(super) struct Recovery {
    /// The bytes passed, and those read more than once after faults.
    pub passed: u64,
    reread: u64,
}

impl Recovery {
    /// Where to go on after a fault that showed at `reach`: at the first line before that which
    /// looks like a tree's start, as after a run that was cut off, or else at the line after it.
    /// `None` if more text is needed.
    pub fn resume(&mut self, text: &[u8], ended: bool, reach: usize, by: Layout) -> Option<usize> {
        let after =
            line_len(&text[reach..]).map(|len| reach + len).or(ended.then_some(text.len()))?;
        let may_reread = self.reread < REREADINGS * (self.passed + reach as u64);
        let mut at = 0;
        while may_reread && let Some(len) = line_len(&text[at..after]) {
            at += len;
            if by.is_start(&text[at..after]) {
                self.reread += (after - at) as u64;
                return Some(at);
            }
        }
        Some(after)
    }
}
