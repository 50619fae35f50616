//! Building an ordered shape's word from calls that open and close its nodes.

use super::word::Word;
use crate::error::{ErrorKind, Result, check_capacity};
use crate::tree::bits::Bits;

#[derive(Clone, Debug, Default)]
pub(crate) struct Parentheses {
    /// All but the root's "(".
    bits: Bits,
    nodes: usize,
    depth: usize,
    /// The first call out of turn: its number, and what it was.
    fault: Option<(usize, &'static str)>,
}

impl Parentheses {
    #[inline]
    pub fn open(&mut self) {
        if self.depth > 0 {
            self.bits.push(true);
        } else if self.nodes > 0 {
            self.fail("a second root");
        }
        self.nodes += 1;
        self.depth += 1;
    }

    #[inline]
    pub fn close(&mut self) {
        if self.depth == 0 {
            self.fail("a close with no open node");
        } else {
            self.bits.push(false);
            self.depth -= 1;
        }
    }

    pub fn node_count(&self) -> usize {
        self.nodes
    }

    /// The word, if the calls made exactly one tree.
    pub fn finish(mut self) -> Result<Word> {
        check_capacity(self.nodes)?;
        if self.nodes == 0 {
            self.fail("no node");
        } else if self.depth > 0 {
            self.fail("a node left open");
        }
        match self.fault {
            Some((at, cause)) => Err(ErrorKind::Unbalanced { at, cause }.into()),
            None => Ok(self.finish_balanced()),
        }
    }

    /// The word, for callers whose calls are in turn by construction.
    pub fn finish_balanced(self) -> Word {
        debug_assert!(self.fault.is_none() && self.depth == 0);
        Word::new(self.bits, 2)
    }

    #[cold]
    fn fail(&mut self, cause: &'static str) {
        self.fault.get_or_insert((2 * self.nodes - self.depth, cause));
    }
}
