//! Counts of forests of any size, and how their ranks divide by the first tree.
//!
//! No table of big counts is kept. Each count is got from a nearby one by a ratio of small factors.

use core::ops::Range;

use num_bigint::BigUint;

use super::product::{Ratio, binomial};

/// Further than this many symbols from a known count, it is quicker to count afresh.
const MOST_RATIO_STEPS: u64 = 500;

/// The forests of `trees` ≥ 1 trees with `nodes` inner nodes in all. With m symbols in their word,
/// they number trees·binom(m, nodes)/m.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Kind {
    pub arity: u64,
    pub trees: u64,
    pub nodes: u64,
}

impl Kind {
    pub fn tree(arity: usize, n: usize) -> Self {
        Self { arity: arity as u64, trees: 1, nodes: n as u64 }
    }

    pub fn with(self, trees: u64, nodes: u64) -> Self {
        Self { trees, nodes, ..self }
    }

    pub fn symbols(self) -> u64 {
        self.arity * self.nodes + self.trees
    }

    /// The factors above the line in binom(m, nodes).
    fn falling(self) -> Range<u64> {
        self.symbols() + 1 - self.nodes..self.symbols() + 1
    }

    pub fn count(self) -> BigUint {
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

/// A kind of forest, with its count.
#[derive(Clone)]
pub(super) struct Counted {
    pub kind: Kind,
    pub count: BigUint,
}

impl Counted {
    /// The count of another kind: from this one if it is near, and afresh if not.
    pub fn moved(&self, kind: Kind) -> Self {
        let from = self.kind;
        let children = |tree: Kind, forest: Kind| {
            tree.trees == 1 && forest == tree.with(tree.arity, tree.nodes.wrapping_sub(1))
        };
        let count = if from == kind || children(from, kind) || children(kind, from) {
            self.count.clone()
        } else if from.symbols().abs_diff(kind.symbols()) < kind.nodes.min(MOST_RATIO_STEPS) {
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
    pub fn offset(&self, size: u64, term: &BigUint) -> BigUint {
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
    pub fn split(&self, rank: BigUint) -> ([Self; 2], BigUint) {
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
    pub fn without_first_leaves(&self, rank: &BigUint) -> Self {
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
