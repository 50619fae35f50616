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
    /// `None` if the rank is not below the count.
    fn unrank(&self, n: usize, rank: BigUint) -> Option<Self::Item>;

    /// An exactly uniform item. A generator in the same state gives the same one in every release.
    #[cfg(feature = "rand")]
    fn sample<R: rand_core::Rng + ?Sized>(&self, n: usize, rng: &mut R) -> Self::Item;
}
