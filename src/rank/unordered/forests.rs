//! Ranks of unordered forests and rooted trees, in canonical order.
//!
//! A forest lists its trees from the greatest down, and forests compare as those lists do. So the
//! forests that may follow a tree are the first few of their size, and a forest's rank is the
//! number that have only lesser trees than its first, plus the rank of the rest.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::forest_counts::{BIG, ForestCounts, SMALL_ROWS, Small, TOO_MANY, TREE_COUNTS};
use super::subtrees;
use crate::rank::count::Count;
use crate::rank::numbering::Numbering;
use crate::tree::{Bits, OrderedTree, Word};

/// Forests of up to this many nodes are looked up whole.
const WHOLE: usize = 10;

/// Where the forests of each size begin in [`WORDS`].
const FIRST_WORD: [usize; WHOLE + 2] = {
    let (mut first, mut nodes) = ([0; WHOLE + 2], 0);
    while nodes <= WHOLE {
        first[nodes + 1] = first[nodes] + Small::get(nodes, nodes) as usize;
        nodes += 1;
    }
    first
};

/// The parentheses of the small forests, by size and then by rank.
static WORDS: [u32; FIRST_WORD[WHOLE + 1]] = {
    let mut words = [0; FIRST_WORD[WHOLE + 1]];
    // Each forest's first tree, as the place of its children in `words`.
    let mut firsts = [0; FIRST_WORD[WHOLE + 1]];
    let (mut at, mut nodes, mut size) = (1, 1, 1);
    while nodes <= WHOLE {
        let mut first = FIRST_WORD[size - 1];
        while first < FIRST_WORD[size] {
            let mut rest = FIRST_WORD[nodes - size];
            while rest < FIRST_WORD[nodes - size + 1] && firsts[rest] <= first {
                words[at] = 1 | words[first] << 1 | words[rest] << (2 * size);
                firsts[at] = first;
                (at, rest) = (at + 1, rest + 1);
            }
            first += 1;
        }
        (nodes, size) = if size < nodes { (nodes, size + 1) } else { (nodes + 1, 1) };
    }
    words
};

/// The forests of `nodes` nodes whose trees are all less than the tree of this `size` and `rank`.
#[inline]
fn below<C: Count, T>(table: &T, nodes: usize, size: usize, rank: &C) -> C
where
    T: ForestCounts<Count = C> + ?Sized,
{
    let mut sum = rank.times(table.forests(nodes - size, size - 1));
    sum += table.forests(nodes, size - 1);
    if nodes >= 2 * size && !rank.is_zero() {
        // The ways to take several of the `rank` lesser trees of this size.
        let mut ways = rank.clone();
        for taken in 2..=nodes / size {
            ways = ways.times(&(rank.clone() + C::of(taken - 1))) / C::of(taken);
            sum += &ways.times(table.forests(nodes - taken * size, size - 1));
        }
    }
    sum
}

/// The rank of the forest of `nodes` nodes whose parentheses begin at `start`.
pub(super) fn rank<C: Count, T>(table: &T, bits: &Bits, start: usize, nodes: usize) -> C
where
    T: ForestCounts<Count = C> + ?Sized,
{
    subtrees::rank(bits, start, nodes, |(children, own), (after, rest)| {
        below(table, children + 1 + after, children + 1, &own) + rest
    })
}

/// The size and rank of the first tree of a forest. `rank` becomes that of the rest.
#[inline]
fn take_first<C: Count, T>(table: &T, nodes: usize, rank: &mut C) -> (usize, C)
where
    T: ForestCounts<Count = C> + ?Sized,
{
    let row = table.row(nodes);
    let size = row.partition_point(|count| count <= rank);
    if nodes < 2 * size {
        // No second tree of this size fits, so each first tree has equally many rests.
        *rank -= &row[size - 1];
        let first;
        (first, *rank) = rank.div_rem(table.forests(nodes - size, size - 1));
        return (size, first);
    }
    // Invariant: below(low) <= rank < below(high).
    let (mut low, mut high) = (C::zero(), table.trees(size).clone());
    loop {
        let middle = (low.clone() + high.clone()) / C::of(2);
        if middle == low {
            *rank -= &below(table, nodes, size, &low);
            return (size, low);
        }
        if below(table, nodes, size, &middle) <= *rank {
            low = middle;
        } else {
            high = middle;
        }
    }
}

/// Writes the parentheses of a forest over the 0s from `start` on.
pub(super) fn unrank<C: Count, T>(table: &T, bits: &mut Bits, start: usize, nodes: usize, rank: C)
where
    T: ForestCounts<Count = C> + ?Sized,
{
    let mut waiting = Vec::new();
    let mut next = Some((start, nodes, rank));
    while let Some((at, nodes, mut rank)) = next {
        if nodes <= WHOLE {
            bits.or_bits(at, WORDS[FIRST_WORD[nodes] + rank.to_index()].into());
            next = waiting.pop();
            continue;
        }
        let (size, first) = take_first(table, nodes, &mut rank);
        bits.or(at, true);
        match (at + 2 * size, nodes - size) {
            (at, rest @ ..=WHOLE) => {
                bits.or_bits(at, WORDS[FIRST_WORD[rest] + rank.to_index()].into());
            }
            (at, rest) => waiting.push((at, rest, rank)),
        }
        next = Some((at + 1, size - 1, first));
    }
}

/// Rooted shapes of n nodes, with their children in canonical order.
#[derive(Clone, Copy)]
pub(crate) struct RootedShapes;

fn tree<C: Count>(
    table: &(impl ForestCounts<Count = C> + ?Sized),
    n: usize,
    rank: C,
) -> OrderedTree {
    let mut bits = Bits::zeros(2 * n - 1);
    unrank(table, &mut bits, 0, n - 1, rank);
    OrderedTree(Word::new(bits, 2))
}

impl Numbering for RootedShapes {
    type Item = OrderedTree;

    #[inline]
    fn small_count(&self, n: usize) -> Option<u128> {
        (n <= SMALL_ROWS).then(|| *Small.trees(n)).filter(|&count| count != TOO_MANY)
    }

    fn small_rank(&self, n: usize, tree: &OrderedTree) -> u128 {
        rank(&Small, tree.0.bits(), 0, n - 1)
    }

    fn small_unrank(&self, n: usize, rank: u128) -> OrderedTree {
        tree(&Small, n, rank)
    }

    fn count(&self, n: usize) -> BigUint {
        TREE_COUNTS.with(n, |rows| rows[n].trees.clone())
    }

    fn rank(&self, n: usize, tree: &OrderedTree) -> BigUint {
        BIG.with(n - 1, |table| rank(table, tree.0.bits(), 0, n - 1))
    }

    fn unrank_below(&self, n: usize, rank: BigUint, _: &BigUint) -> OrderedTree {
        BIG.with(n - 1, |table| tree(table, n, rank))
    }
}
