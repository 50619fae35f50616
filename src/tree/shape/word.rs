//! A tree's preorder word, with the small index that makes it navigable.

use alloc::boxed::Box;

use super::wide::{WideIndex, WideSummaries};
use crate::error::{ErrorKind, Result};
use crate::index::{Entry, Index, summarize};
use crate::limits::MAX_NODES;
use crate::tree::bits::Bits;

/// A d-ary tree in preorder: 1 for a node with d children, 0 for a leaf.
///
/// The *excess* at position p is d·(1s before p) − p. It starts at 0, falls by at most 1 a step,
/// and is negative only at the very end. Subtrees and parents are found by searching it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Word {
    bits: Bits,
    arity: usize,
    summaries: Summaries,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Summaries {
    /// At arity 2 the word is one of parentheses, and these are the entries that a view stores.
    Parentheses(Box<[Entry]>),
    Wide(WideSummaries),
}

impl Word {
    /// `bits` must be the word of one tree of this arity.
    pub fn new(mut bits: Bits, arity: usize) -> Self {
        bits.release_spare_room();
        let summaries = match arity {
            2 => Summaries::Parentheses(summarize(bits.limbs(), bits.len()).into()),
            _ => Summaries::Wide(WideSummaries::new(&bits, arity)),
        };
        Self { bits, arity, summaries }
    }

    pub fn bits(&self) -> &Bits {
        &self.bits
    }

    pub fn arity(&self) -> usize {
        self.arity
    }

    pub fn len(&self) -> usize {
        self.bits.len()
    }

    /// The number of 1s.
    pub fn inner(&self) -> usize {
        (self.len() - 1) / self.arity
    }

    /// The entries above a word of arity 2.
    #[inline]
    pub fn entries(&self) -> &[Entry] {
        match &self.summaries {
            Summaries::Parentheses(entries) => entries,
            Summaries::Wide(_) => unreachable!("only a word of arity 2 is read as parentheses"),
        }
    }

    /// The index of a word of arity 2.
    #[inline]
    pub fn index(&self) -> Index<'_, u64> {
        Index::new(self.bits.limbs(), self.len(), self.entries())
    }

    /// The index of a word of any other arity.
    fn wide(&self) -> Option<WideIndex<'_>> {
        let Summaries::Wide(summaries) = &self.summaries else { return None };
        Some(WideIndex { bits: &self.bits, arity: self.arity, summaries })
    }

    pub fn ones_before(&self, at: usize) -> usize {
        self.wide().map_or_else(|| self.index().ones_before(at), |wide| wide.ones_before(at))
    }

    /// The position of the 1 that has `rank` 1s before it, if there is one. The arity must be 2.
    pub fn nth_one(&self, rank: usize) -> Option<usize> {
        self.index().nth_one(rank)
    }

    pub fn excess(&self, at: usize) -> i64 {
        self.arity as i64 * self.ones_before(at) as i64 - at as i64
    }

    /// The position just past `count` subtrees in a row, of which the first starts at `at`.
    pub fn skip_subtrees(&self, at: usize, count: usize) -> usize {
        if count == 0 {
            return at;
        }
        let excess = self.excess(at);
        let target = excess - count as i64;
        match self.wide() {
            Some(wide) => wide.forward(at, excess, target),
            None => self.index().forward(at, excess, target),
        }
    }

    /// The position just past the subtree that starts at `at`.
    pub fn subtree_end(&self, at: usize) -> usize {
        self.skip_subtrees(at, 1)
    }

    /// The last position up to `at` whose excess is at most `target`, which is 0 or more.
    pub fn last_at_most(&self, at: usize, target: i64) -> usize {
        let excess = self.excess(at);
        match self.wide() {
            _ if excess <= target => at,
            Some(wide) => wide.backward(at, excess, target),
            None => self.index().backward(at, excess, target),
        }
    }

    /// The position of the parent of the node at `at`.
    pub fn parent(&self, at: usize) -> Option<usize> {
        let before = at.checked_sub(1)?;
        Some(if self.bits.get(before) {
            before
        } else {
            self.last_at_most(before, self.excess(at))
        })
    }

    /// The position of the lowest common ancestor of the nodes at `first` and at `second`, which
    /// does not come before it.
    pub fn lca(&self, first: usize, second: usize) -> usize {
        // A subtree lasts until the excess falls below that at its root.
        let least = match self.wide() {
            Some(wide) => wide.least(first, second),
            None => self.index().least(first, self.excess(first), second),
        };
        self.last_at_most(first, least)
    }
}

pub(crate) fn check_arity(arity: usize) -> Result<()> {
    if !(2..MAX_NODES).contains(&arity) {
        return Err(ErrorKind::InvalidArity { arity }.into());
    }
    Ok(())
}

pub(crate) fn check_same_arity(expected: usize, found: usize) -> Result<()> {
    if expected != found {
        return Err(ErrorKind::ArityMismatch { expected, found }.into());
    }
    Ok(())
}
