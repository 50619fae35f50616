//! What every kind of item offers: a count, an order and a sampler.

use num_bigint::BigUint;

/// An order on the items of each size n. Callers pass only valid items.
pub(crate) trait Numbering {
    type Item: Clone;

    /// The number of items, if it is below 2¹²⁸. The `small_` methods take only such sizes, and
    /// ranks below their count.
    fn small_count(&self, n: usize) -> Option<u128>;
    fn small_rank(&self, n: usize, item: &Self::Item) -> u128;
    fn small_unrank(&self, n: usize, rank: u128) -> Self::Item;

    fn count(&self, n: usize) -> BigUint;
    fn rank(&self, n: usize, item: &Self::Item) -> BigUint;
    /// The item of a rank below `count`, which is the count of size `n`.
    fn unrank_below(&self, n: usize, rank: BigUint, count: &BigUint) -> Self::Item;

    /// `None` if the rank is not below the count.
    fn unrank(&self, n: usize, rank: BigUint) -> Option<Self::Item> {
        let count = self.count(n);
        (rank < count).then(|| self.unrank_below(n, rank, &count))
    }

    /// All items in order, for a size that has no `small_count`.
    fn list(&self, n: usize) -> impl Iterator<Item = Self::Item> {
        let count = self.count(n);
        let ranks = core::iter::successors(Some(BigUint::ZERO), |rank| Some(rank + 1u8));
        ranks.map_while(move |rank| (rank < count).then(|| self.unrank_below(n, rank, &count)))
    }

    /// An exactly uniform item. A generator in the same state gives the same one in every release.
    #[cfg(feature = "rand")]
    fn sample<R: rand_core::Rng + ?Sized>(&self, n: usize, rng: &mut R) -> Self::Item {
        let small = self.small_count(n);
        let count = small.map_or_else(|| self.count(n), BigUint::from);
        let rank = super::sample::big_below(&count, rng);
        match small.and(u128::try_from(&rank).ok()) {
            Some(rank) => self.small_unrank(n, rank),
            None => self.unrank_below(n, rank, &count),
        }
    }
}
