//! Exact ranks of words of any size. Small subtrees are left to the tables.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_integer::Integer;

use super::big_forests::{Counted, Kind, low_bits};
use super::small_words::SmallWords;
use crate::tree::Bits;

/// A subtree that is not a leaf, on the stack of a word read backwards.
struct Subtree {
    height: usize,
    start: usize,
    size: usize,
    /// `None` while the tables can rank it.
    ranked: Option<(Counted, BigUint)>,
}

impl Subtree {
    fn ranked(self, small: &SmallWords, bits: &Bits) -> (Counted, BigUint) {
        self.ranked.unwrap_or_else(|| {
            let kind = Kind::tree(small.arity, self.size);
            let count = small.count(self.size).unwrap_or_default();
            let rank = small.rank(bits, self.start, self.size);
            (Counted { kind, count: count.into() }, rank.into())
        })
    }
}

pub(super) fn rank(small: &SmallWords, bits: &Bits) -> BigUint {
    let mut stack: Vec<Subtree> = Vec::new();
    let mut height = 0;
    for start in (0..bits.len()).rev() {
        if bits.get(start) {
            height -= small.arity;
            let first = stack.partition_point(|child| child.height < height);
            let size = 1 + stack[first..].iter().map(|child| child.size).sum::<usize>();
            let children = stack.drain(first..);
            let ranked = (!small.has(size)).then(move || {
                let child = |c: Subtree| ((c.height - height) as u64, c.ranked(small, bits));
                join(Kind::tree(small.arity, size), children.map(child))
            });
            stack.push(Subtree { height, start, size, ranked });
        }
        height += 1;
    }
    stack.pop().map_or(BigUint::ZERO, |root| root.ranked(small, bits).1)
}

/// Ranks a tree from its children that are not leaves, given from right to left, each with the
/// number of children after it. A leaf in front of a forest leaves the rank as it is.
fn join(
    tree: Kind,
    children: impl Iterator<Item = (u64, (Counted, BigUint))>,
) -> (Counted, BigUint) {
    let mut forest = Counted { kind: tree.with(1, 0), count: BigUint::ONE };
    let mut rank = BigUint::ZERO;
    for (after, (child, child_rank)) in children {
        if after == 0 {
            (forest, rank) = (child, child_rank);
            continue;
        }
        let rest = forest.moved(tree.with(after, forest.kind.nodes));
        let larger = if child.kind.nodes > rest.kind.nodes { &child } else { &rest };
        forest = larger.moved(tree.with(after + 1, child.kind.nodes + rest.kind.nodes));
        rank += forest.offset(child.kind.nodes, &(&child.count * &rest.count));
        rank += child_rank * rest.count;
    }
    (forest.moved(tree), rank)
}

pub(super) fn unrank(small: &SmallWords, n: usize, rank: BigUint, count: BigUint) -> Bits {
    let kind = Kind::tree(small.arity, n);
    let mut bits = Bits::zeros(kind.symbols() as usize);
    // Forests yet to write, each with the position just past its word.
    let mut waiting = vec![(bits.len(), Counted { kind, count }, rank)];
    while let Some((end, mut forest, rank)) = waiting.pop() {
        if forest.kind.nodes == 0 {
            continue;
        }
        forest.skip_first_leaves(&rank);
        let (kind, size) = (forest.kind, forest.kind.nodes as usize);
        let start = end - kind.symbols() as usize;
        if kind.trees > 1 {
            let ([first, rest], within) = forest.split(rank);
            let (first_rank, rest_rank) = match first.kind.nodes {
                0 => (BigUint::ZERO, within),
                _ => within.div_rem(&rest.count),
            };
            waiting.push((end, rest, rest_rank));
            waiting.push((start + first.kind.symbols() as usize, first, first_rank));
        } else if small.has(size) {
            small.unrank(&mut bits, start, size, low_bits(&rank));
        } else {
            bits.or(start, true);
            forest.kind = kind.with(kind.arity, kind.nodes - 1);
            waiting.push((end, forest, rank));
        }
    }
    bits
}
