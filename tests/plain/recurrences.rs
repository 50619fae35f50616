//! §3: the four families whose item is the tree itself, and whose counts come from recurrences.

use super::{forests, multifurcating, unordered_binary};
use num_bigint::BigUint;
use std::cell::RefCell;

/// This decoder's limit on n, which is treerank's default (§2). Time grows faster than n³.
pub const MAX_SIZE: u64 = 1000;

#[derive(Clone, Copy, PartialEq)]
pub enum Recurrence {
    Unordered,
    Free,
    UnorderedBinary,
    Multifurcating,
}

thread_local! {
    /// Each family's counts so far. A blob asks for those of all the small sizes.
    static COUNTS: RefCell<[Vec<BigUint>; 4]> = RefCell::default();
}

impl Recurrence {
    /// count(n), for n up to `MAX_SIZE`.
    pub fn count(self, n: u64) -> BigUint {
        COUNTS.with_borrow_mut(|all| {
            let (counts, n) = (&mut all[self as usize], n as usize);
            if counts.len() <= n {
                *counts = self.counts(n.next_power_of_two());
            }
            counts[n].clone()
        })
    }

    fn counts(self, most: usize) -> Vec<BigUint> {
        match self {
            Self::Unordered => forests::unordered_counts(most),
            Self::Free => forests::free_counts(most),
            Self::UnorderedBinary => unordered_binary::counts(most),
            Self::Multifurcating => multifurcating::counts(most),
        }
    }

    /// The tree with this rank, which must be below the count.
    pub fn text(self, n: u64, rank: &BigUint) -> String {
        match self {
            Self::Unordered => forests::unordered_text(n as usize, rank),
            Self::Free => forests::free_text(n as usize, rank),
            Self::UnorderedBinary => unordered_binary::text(n as usize, rank),
            Self::Multifurcating => multifurcating::text(n as usize, rank),
        }
    }
}
