//! Ranks of trees with no root, each hung from its centroid.
//!
//! Those with one centroid come first. Its branches are a forest whose trees have fewer than n/2
//! nodes, and those are the first forests of their size. A tree with two is a pair of halves.

use num_bigint::BigUint;

use super::forest_counts::{BIG, ForestCounts, SMALL_ROWS, Small, TOO_MANY, TREE_COUNTS};
use super::forests;
use crate::rank::count::Count;
use crate::rank::numbering::Numbering;
use crate::tree::{Bits, OrderedTree, Word};

/// Shapes of n nodes in the form of [`OrderedTree::canonical_unrooted`].
#[derive(Clone, Copy)]
pub(crate) struct FreeShapes;

static COUNTS: [u128; SMALL_ROWS + 1] = {
    let (mut counts, mut n) = ([0; SMALL_ROWS + 1], 1);
    while n <= SMALL_ROWS {
        let halves = if n % 2 == 0 { Small::get(n / 2 - 1, n / 2 - 1) } else { 0 };
        // Of h and h + 1, the even one is halved first, so that nothing overflows early.
        let pairs = halves.div_ceil(2).saturating_mul(halves | 1);
        counts[n] = Small::get(n - 1, (n - 1) / 2).saturating_add(pairs);
        n += 1;
    }
    assert!(counts[SMALL_ROWS] == TOO_MANY, "the table must hold every count that fits");
    counts
};

fn rank<C: Count, T>(table: &T, n: usize, tree: &OrderedTree) -> C
where
    T: ForestCounts<Count = C> + ?Sized,
{
    let bits = tree.0.bits();
    if n % 2 == 1 || tree.subtree_size(1) < n / 2 {
        return forests::rank(table, bits, 0, n - 1);
    }
    // The lesser half is the root's first child, and the greater half's children follow it.
    let [lesser, greater] = [1, n].map(|start| forests::rank(table, bits, start, n / 2 - 1));
    table.forests(n - 1, (n - 1) / 2).clone() + greater.pairs() + lesser
}

fn unrank<C: Count, T>(table: &T, n: usize, mut rank: C) -> OrderedTree
where
    T: ForestCounts<Count = C> + ?Sized,
{
    let mut bits = Bits::zeros(2 * n - 1);
    let with_one_centroid = table.forests(n - 1, (n - 1) / 2);
    if rank < *with_one_centroid {
        forests::unrank(table, &mut bits, 0, n - 1, rank);
    } else {
        rank -= with_one_centroid;
        let (greater, lesser) = rank.unpair();
        bits.or(0, true);
        forests::unrank(table, &mut bits, 1, n / 2 - 1, lesser);
        forests::unrank(table, &mut bits, n, n / 2 - 1, greater);
    }
    OrderedTree(Word::new(bits, 2))
}

impl Numbering for FreeShapes {
    type Item = OrderedTree;

    #[inline]
    fn small_count(&self, n: usize) -> Option<u128> {
        COUNTS.get(n).copied().filter(|&count| count != TOO_MANY)
    }

    fn small_rank(&self, n: usize, tree: &OrderedTree) -> u128 {
        rank(&Small, n, tree)
    }

    fn small_unrank(&self, n: usize, rank: u128) -> OrderedTree {
        unrank(&Small, n, rank)
    }

    /// Otter's formula: the rooted trees, less the pairs of two different ones with n nodes in all.
    fn count(&self, n: usize) -> BigUint {
        TREE_COUNTS.with(n, |rows| {
            let trees = |nodes: usize| &rows[nodes].trees;
            let mut pairs: BigUint = (1..n.div_ceil(2)).map(|k| trees(k) * trees(n - k)).sum();
            if n.is_multiple_of(2) {
                pairs += trees(n / 2).pairs() - trees(n / 2);
            }
            trees(n) - pairs
        })
    }

    fn rank(&self, n: usize, tree: &OrderedTree) -> BigUint {
        BIG.with(n - 1, |table| rank(table, n, tree))
    }

    fn unrank_below(&self, n: usize, rank: BigUint, _: &BigUint) -> OrderedTree {
        BIG.with(n - 1, |table| unrank(table, n, rank))
    }
}
