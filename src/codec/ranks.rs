//! A family with its options: counts, ranks, indices, listing and sampling.

use num_bigint::BigUint;

use super::scheme::{Exact, Scheme};
use crate::error::{ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::rank::Numbering;

pub(crate) struct Codec<'a, S> {
    pub scheme: &'a S,
    pub limits: Limits,
    pub model: bool,
}

impl<S: Scheme> Codec<'_, S> {
    /// The size of a tree that the limits allow.
    #[inline]
    pub fn size(&self, tree: &S::Value) -> Result<usize> {
        let n = self.scheme.size_of(tree)?;
        self.scheme.check_size(n, &self.limits).map(|()| n)
    }

    #[inline]
    pub fn small_count(&self, n: usize) -> Option<u128> {
        self.scheme.items().small_count(self.scheme.item_size(n))
    }

    /// The rank of a tree whose size has a `small_count`.
    #[inline]
    pub fn small_rank(&self, n: usize, tree: &S::Value) -> u128 {
        self.scheme.items().small_rank(self.scheme.item_size(n), &self.scheme.to_item(tree))
    }

    #[inline]
    pub fn small_unrank(&self, n: usize, rank: u128) -> S::Value {
        self.scheme.to_tree(n, self.scheme.items().small_unrank(self.scheme.item_size(n), rank))
    }

    /// Checks `n` against the limit on `work`, divided by `slowness`.
    pub fn check_exact(&self, n: usize, work: Exact, slowness: u64) -> Result<()> {
        self.scheme.check_least(n)?;
        let limit = S::SIZE_LIMIT.unwrap_or(Limit::Exact);
        self.limits.check_fraction(limit, n, slowness * self.scheme.slowness(work))
    }

    fn unchecked_count(&self, n: usize) -> BigUint {
        let big = || self.scheme.items().count(self.scheme.item_size(n));
        self.small_count(n).map_or_else(big, BigUint::from)
    }

    pub fn count(&self, n: usize) -> Result<BigUint> {
        self.check_exact(n, Exact::Count, 1)?;
        // At a large arity even a small n can be more than any tree holds.
        if self.scheme.item_size(n) > crate::limits::MAX_NODES {
            self.scheme.check_size(n, &self.limits)?;
        }
        Ok(self.unchecked_count(n))
    }

    pub fn rank(&self, tree: &S::Value) -> Result<BigUint> {
        let n = self.size(tree)?;
        self.check_exact(n, Exact::Rank, 1)?;
        Ok(match self.small_count(n) {
            Some(_) => self.small_rank(n, tree).into(),
            None => self.scheme.items().rank(self.scheme.item_size(n), &self.scheme.to_item(tree)),
        })
    }

    /// Checks that the trees of size `n` may be unranked.
    pub fn check_rankable(&self, n: usize) -> Result<()> {
        self.check_exact(n, Exact::Rank, 1)?;
        self.scheme.check_size(n, &self.limits)
    }

    pub fn unrank(&self, n: usize, rank: BigUint) -> Result<S::Value> {
        self.check_rankable(n)?;
        let tree = match self.small_count(n) {
            Some(count) => {
                let rank = u128::try_from(rank).ok().filter(|&rank| rank < count);
                rank.map(|rank| self.small_unrank(n, rank))
            }
            None => {
                let item = self.scheme.items().unrank(self.scheme.item_size(n), rank);
                item.map(|item| self.scheme.to_tree(n, item))
            }
        };
        tree.ok_or_else(|| ErrorKind::RankOutOfRange { n }.into())
    }

    pub fn list(self, n: usize) -> Result<impl Iterator<Item = S::Value>> {
        self.check_rankable(n)?;
        let (scheme, small_count) = (self.scheme, self.small_count(n));
        let (items, size) = (scheme.items(), scheme.item_size(n));
        let small = (0..small_count.unwrap_or(0)).map(move |rank| items.small_unrank(size, rank));
        let big = small_count.is_none().then(|| items.list(size)).into_iter().flatten();
        Ok(small.chain(big).map(move |item| scheme.to_tree(n, item)))
    }

    pub fn index(&self, tree: &S::Value) -> Result<BigUint> {
        let n = self.size(tree)?;
        self.check_exact(n, Exact::Rank, S::INDEX_SLOWNESS)?;
        Ok(self.rank(tree)? + (S::LEAST..n).map(|n| self.unchecked_count(n)).sum::<BigUint>())
    }

    pub fn at_index(&self, mut index: BigUint) -> Result<S::Value> {
        let mut n = S::LEAST;
        loop {
            self.check_exact(n, Exact::Rank, S::INDEX_SLOWNESS)?;
            self.check_rankable(n)?;
            let count = self.unchecked_count(n);
            if index < count {
                return self.unrank(n, index);
            }
            (index, n) = (index - count, n + 1);
        }
    }

    #[cfg(feature = "rand")]
    pub fn random<R: rand_core::Rng + ?Sized>(&self, n: usize, rng: &mut R) -> Result<S::Value> {
        self.scheme.check_size(n, &self.limits)?;
        let item = self.scheme.items().sample(self.scheme.item_size(n), rng);
        Ok(self.scheme.to_tree(n, item))
    }
}
