//! The tables that count and rank the words of one arity while their counts fit 128 bits.

use alloc::vec::Vec;

use super::big_forests::Kind;
use super::catalan;
use super::forests::Forests;
use crate::tree::Bits;

/// Above this arity a table of forests costs more than it saves.
const MOST_TABLED: usize = 256;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct SmallWords {
    pub arity: usize,
    /// The counts that fit 128 bits. Binary words have constant tables instead.
    counts: Vec<u128>,
    forests: Option<Forests>,
}

impl SmallWords {
    pub const BINARY: Self = Self { arity: 2, counts: Vec::new(), forests: None };

    pub fn new(arity: usize) -> Self {
        if arity == 2 {
            return Self::BINARY;
        }
        let counts: Vec<_> =
            (0..).map_while(|n| Kind::tree(arity, n).count().try_into().ok()).collect();
        let forests = (arity <= MOST_TABLED).then(|| Forests::new(arity, &counts));
        Self { arity, counts, forests }
    }

    #[inline]
    pub fn count(&self, n: usize) -> Option<u128> {
        if self.arity == 2 { &catalan::COUNTS[..] } else { &self.counts }.get(n).copied()
    }

    /// Whether the tables rank trees of size `n`.
    pub fn has(&self, n: usize) -> bool {
        self.arity <= MOST_TABLED && self.count(n).is_some()
    }

    #[inline]
    pub fn rank(&self, bits: &Bits, start: usize, n: usize) -> u128 {
        match &self.forests {
            Some(forests) => forests.rank(bits, start, n),
            None => catalan::rank(bits, start, n),
        }
    }

    #[inline]
    pub fn unrank(&self, bits: &mut Bits, start: usize, n: usize, rank: u128) {
        match &self.forests {
            Some(forests) => forests.unrank(bits, start, n, rank),
            None => catalan::unrank(bits, start, n, rank),
        }
    }
}
