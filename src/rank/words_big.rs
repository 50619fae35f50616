//! Exact ranks of words of any size.
//!
//! No table of big counts is kept. Each count is got from a nearby one by a ratio of small factors.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use num_bigint::BigUint;
use num_integer::Integer;

use super::Words;
use super::product::{Ratio, binomial};
use crate::tree::Bits;

/// The forests of `trees` ≥ 1 trees with `nodes` inner nodes in all. With m symbols in their word,
/// they number trees·binom(m, nodes)/m.
#[derive(Clone, Copy, PartialEq)]
struct Kind {
    arity: u64,
    trees: u64,
    nodes: u64,
}

impl Kind {
    fn tree(arity: usize, n: usize) -> Self {
        Self { arity: arity as u64, trees: 1, nodes: n as u64 }
    }

    fn with(self, trees: u64, nodes: u64) -> Self {
        Self { trees, nodes, ..self }
    }

    fn symbols(self) -> u64 {
        self.arity * self.nodes + self.trees
    }

    /// The factors above the line in binom(m, nodes).
    fn falling(self) -> Range<u64> {
        self.symbols() + 1 - self.nodes..self.symbols() + 1
    }

    fn count(self) -> BigUint {
        binomial(self.symbols(), self.nodes as usize) * self.trees / self.symbols()
    }

    /// Multiplies `ratio` by the count of `to` over the count of `self`.
    fn towards(self, to: Self, ratio: &mut Ratio) {
        ratio.above.times([to.trees, self.symbols()]);
        ratio.below.times([self.trees, to.symbols()]);
        ratio.ranges(to.falling(), self.falling());
        ratio.ranges(1..self.nodes + 1, 1..to.nodes + 1);
    }
}

#[derive(Clone)]
struct Counted {
    kind: Kind,
    count: BigUint,
}

impl Counted {
    /// The count of another kind: from this one if it is near, and afresh if not.
    fn moved(&self, kind: Kind) -> Self {
        let from = self.kind;
        let children = |tree: Kind, forest: Kind| {
            tree.trees == 1 && forest == tree.with(tree.arity, tree.nodes.wrapping_sub(1))
        };
        let count = if from == kind || children(from, kind) || children(kind, from) {
            self.count.clone()
        } else if from.symbols().abs_diff(kind.symbols()) < kind.nodes.min(500) {
            let mut ratio = Ratio::default();
            from.towards(kind, &mut ratio);
            ratio.of(&self.count)
        } else {
            kind.count()
        };
        Self { kind, count }
    }

    /// The *term* of a size is the number of these forests whose first tree has that size. This
    /// gives the term of `to` from that of `from`.
    fn step(&self, term: &BigUint, from: u64, to: u64) -> BigUint {
        let Kind { trees, nodes, .. } = self.kind;
        let mut ratio = Ratio::default();
        self.kind.with(1, from).towards(self.kind.with(1, to), &mut ratio);
        let rest = |size: u64| self.kind.with(trees - 1, nodes - size);
        rest(from).towards(rest(to), &mut ratio);
        ratio.of(term)
    }

    /// The number of these forests whose first tree is smaller than `size`, given its term.
    fn offset(&self, size: u64, term: &BigUint) -> BigUint {
        let others = self.kind.nodes - size;
        if size == 0 {
            BigUint::ZERO
        } else if others == 0 {
            &self.count - term
        } else if self.kind.arity == 2 {
            // The sum telescopes: it is C(n)/2 + (2l − n)(l + 1)(2r + 1)·term / (n(n + 1)).
            let n = self.kind.nodes + 1;
            let mut ratio = Ratio::default();
            ratio.above.times([n.abs_diff(2 * size), size + 1, 4 * others + 2]);
            ratio.below.times([n, n + 1]);
            let swing = ratio.of(term);
            (if 2 * size < n { &self.count - swing } else { &self.count + swing }) >> 1
        } else if size <= others {
            self.sum(term, size, (0..size).rev())
        } else {
            &self.count - term - self.sum(term, size, size + 1..=self.kind.nodes)
        }
    }

    /// The sum of the terms of `sizes`, which lead away from `from` one by one.
    fn sum(&self, term: &BigUint, mut from: u64, sizes: impl Iterator<Item = u64>) -> BigUint {
        let (mut term, mut sum) = (term.clone(), BigUint::ZERO);
        for size in sizes {
            term = self.step(&term, from, size);
            sum += &term;
            from = size;
        }
        sum
    }

    fn parts(&self, size: u64) -> [Self; 2] {
        let Kind { trees, nodes, .. } = self.kind;
        [(1, size), (trees - 1, nodes - size)].map(|(k, m)| self.moved(self.kind.with(k, m)))
    }

    /// The first tree and the rest of the forest with this rank, and its rank among their pairs.
    fn split(&self, rank: BigUint) -> ([Self; 2], BigUint) {
        if self.kind.arity > 2 {
            return self.split_by_scan(rank);
        }
        let mut size = self.guess_left_size(&rank);
        loop {
            let parts = self.parts(size);
            let term = &parts[0].count * &parts[1].count;
            let offset = self.offset(size, &term);
            if rank < offset {
                size -= 1;
                continue;
            }
            let within = &rank - offset;
            if within < term {
                return (parts, within);
            }
            size += 1;
        }
    }

    /// Scans the terms from both ends, since the first tree is mostly tiny or nearly everything.
    fn split_by_scan(&self, mut rank: BigUint) -> ([Self; 2], BigUint) {
        let (mut low, mut high) = (0, self.kind.nodes);
        let parts = self.parts(low);
        if rank < parts[1].count {
            return (parts, rank);
        }
        let [_, Self { count: mut low_term, .. }] = parts;
        let mut high_term = self.moved(self.kind.with(1, high)).count;
        // `rank` and `end` count from the start of the term of `low`.
        let mut end = self.count.clone();
        loop {
            end -= &high_term;
            if rank >= end {
                return (self.parts(high), rank - end);
            }
            rank -= &low_term;
            end -= &low_term;
            low_term = self.step(&low_term, low, low + 1);
            low += 1;
            if rank < low_term {
                return (self.parts(low), rank);
            }
            high_term = self.step(&high_term, high, high - 1);
            high -= 1;
        }
    }

    /// The left subtree's size to within one, from a scan in fixed point.
    fn guess_left_size(&self, rank: &BigUint) -> u64 {
        const POINT: u32 = 90;
        let cut = self.count.bits().saturating_sub(128);
        let share = low_bits(&(((rank >> cut) << POINT) / (&self.count >> cut)));
        let mirrored = share >> (POINT - 1) != 0;
        let mut share = if mirrored { (1 << POINT) - share } else { share };
        let (mut near, mut far) = (0, u128::from(self.kind.nodes));
        let mut term = ((far + 2) << POINT) / (4 * far + 2);
        while near < far && share >= term {
            share -= term;
            term = term * (4 * near + 2) / (near + 2) * (far + 1) / (4 * far - 2);
            (near, far) = (near + 1, far - 1);
        }
        (if mirrored { far } else { near }) as u64
    }

    /// The forest that is left when the leaves at the front of the one with this rank are dropped.
    /// Its rank is the same.
    fn without_first_leaves(&self, rank: &BigUint) -> Self {
        let (mut too_few, mut enough) = (0, self.clone());
        while enough.kind.trees - too_few > 1 {
            let trees = too_few.midpoint(enough.kind.trees);
            let middle = self.moved(self.kind.with(trees, self.kind.nodes));
            if *rank < middle.count {
                enough = middle;
            } else {
                too_few = trees;
            }
        }
        enough
    }
}

pub(super) fn low_bits(value: &BigUint) -> u128 {
    value.iter_u64_digits().take(2).rev().fold(0, |high, limb| high << 64 | u128::from(limb))
}

pub(super) fn count(arity: usize, n: usize) -> BigUint {
    Kind::tree(arity, n).count()
}

/// A subtree that is not a leaf, on the stack of a word read backwards.
struct Subtree {
    height: usize,
    start: usize,
    size: usize,
    /// `None` while the tables can rank it.
    ranked: Option<(Counted, BigUint)>,
}

impl Subtree {
    fn ranked(self, words: &Words, bits: &Bits) -> (Counted, BigUint) {
        self.ranked.unwrap_or_else(|| {
            let kind = Kind::tree(words.arity(), self.size);
            let count = super::Numbering::small_count(words, self.size).unwrap_or_default();
            let rank = words.tabled_rank(bits, self.start, self.size);
            (Counted { kind, count: count.into() }, rank.into())
        })
    }
}

pub(super) fn rank(words: &Words, bits: &Bits) -> BigUint {
    let mut stack: Vec<Subtree> = Vec::new();
    let mut height = 0;
    for start in (0..bits.len()).rev() {
        if bits.get(start) {
            height -= words.arity();
            let first = stack.partition_point(|child| child.height < height);
            let size = 1 + stack[first..].iter().map(|child| child.size).sum::<usize>();
            let children = stack.drain(first..);
            let ranked = (!words.is_tabled(size)).then(move || {
                let child = |c: Subtree| ((c.height - height) as u64, c.ranked(words, bits));
                join(Kind::tree(words.arity(), size), children.map(child))
            });
            stack.push(Subtree { height, start, size, ranked });
        }
        height += 1;
    }
    stack.pop().map_or(BigUint::ZERO, |root| root.ranked(words, bits).1)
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

pub(super) fn unrank(words: &Words, n: usize, rank: BigUint, count: BigUint) -> Bits {
    let kind = Kind::tree(words.arity(), n);
    let mut bits = Bits::zeros(kind.symbols() as usize);
    // Forests yet to write, each with the position just past its word.
    let mut waiting = vec![(bits.len(), Counted { kind, count }, rank)];
    while let Some((end, mut forest, rank)) = waiting.pop() {
        if forest.kind.nodes == 0 {
            continue;
        }
        if forest.kind.trees > 32 {
            forest = forest.without_first_leaves(&rank);
        }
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
        } else if words.is_tabled(size) {
            words.tabled_unrank(&mut bits, start, size, low_bits(&rank));
        } else {
            bits.or(start, true);
            forest.kind = kind.with(kind.arity, kind.nodes - 1);
            waiting.push((end, forest, rank));
        }
    }
    bits
}
