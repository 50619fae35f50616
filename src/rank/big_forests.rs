//! Counts of forests of any size, and how their ranks divide by the first tree.
//!
//! No table of big counts is kept. Each count is got from a nearby one by a ratio of small factors.
//! Unranking guesses its way in floats, and checks each guess exactly, so no result depends on them.

use core::cmp::Ordering;
use core::ops::Range;

use num_bigint::BigUint;

use super::product::{Ratio, binomial};
use super::series::sum_after;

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

    /// The count of `to` over the count of `self`, roughly.
    fn share(self, to: Self) -> f64 {
        let mut ratio = Ratio::default();
        self.towards(to, &mut ratio);
        ratio.roughly()
    }

    /// The *term* of a size is the number of these forests whose first tree has that size. This is
    /// the term of `to` over that of `from`.
    fn step(self, from: u64, to: u64) -> Ratio {
        let mut ratio = Ratio::default();
        self.with(1, from).towards(self.with(1, to), &mut ratio);
        let rest = |size: u64| self.with(self.trees - 1, self.nodes - size);
        rest(from).towards(rest(to), &mut ratio);
        ratio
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
            let twice = match (2 * size).cmp(&n) {
                Ordering::Less => &self.count - swing,
                Ordering::Equal | Ordering::Greater => &self.count + swing,
            };
            twice >> 1
        } else if size <= others {
            let down = |to: usize| self.kind.step(to as u64 + 1, to as u64);
            sum_after(term, (0..size as usize).rev().map(down))
        } else {
            let up = |from: usize| self.kind.step(from as u64, from as u64 + 1);
            &self.count - term - sum_after(term, (size as usize..self.kind.nodes as usize).map(up))
        }
    }

    fn parts(&self, size: u64) -> [Self; 2] {
        let Kind { trees, nodes, .. } = self.kind;
        [(1, size), (trees - 1, nodes - size)].map(|(k, m)| self.moved(self.kind.with(k, m)))
    }

    /// The first tree and the rest of the forest with this rank, and its rank among their pairs.
    pub fn split(&self, rank: BigUint) -> ([Self; 2], BigUint) {
        let mut size = match self.kind.arity {
            2 => self.guess_left_size(&rank),
            _ => self.guess_first_size(&rank),
        };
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

    /// `part` over the count, roughly.
    fn share(&self, part: &BigUint) -> f64 {
        let cut = self.count.bits().saturating_sub(128);
        low_bits(&(part >> cut)) as f64 / low_bits(&(&self.count >> cut)) as f64
    }

    /// The first tree's size to within one. The terms are scanned from both ends, since that tree
    /// is mostly tiny or nearly everything.
    fn guess_first_size(&self, rank: &BigUint) -> u64 {
        let (kind, mut low, mut high) = (self.kind, 0, self.kind.nodes);
        let mut low_term = kind.share(kind.with(kind.trees - 1, kind.nodes));
        let mut high_term = kind.share(kind.with(1, kind.nodes));
        // How far the rank lies past the terms before `low`, and short of those after `high`.
        let mut past = self.share(rank);
        let mut short = 1.0 - past;
        while low < high && short > high_term {
            if past < low_term {
                return low;
            }
            (past, short) = (past - low_term, short - high_term);
            low_term *= kind.step(low, low + 1).roughly();
            high_term *= kind.step(high, high - 1).roughly();
            (low, high) = (low + 1, high - 1);
        }
        high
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

    /// Drops the leaves at the front of the forest with this rank, which stays the same. A leaf
    /// that the guess misses is left to [`split`](Self::split).
    pub fn skip_first_leaves(&mut self, rank: &BigUint) {
        /// More than the error of a share, so that a doubtful leaf stays.
        const MARGIN: f64 = 1e-9;
        let (kind, share) = (self.kind, self.share(rank) + MARGIN);
        let (mut too_few, mut enough) = (0, kind.trees);
        while enough - too_few > 1 {
            let trees = too_few.midpoint(enough);
            if share < kind.share(kind.with(trees, kind.nodes)) {
                enough = trees;
            } else {
                too_few = trees;
            }
        }
        if enough != kind.trees
            && let rest = self.moved(kind.with(enough, kind.nodes))
            && *rank < rest.count
        {
            *self = rest;
        }
    }
}

pub(super) fn low_bits(value: &BigUint) -> u128 {
    value.iter_u64_digits().take(2).rev().fold(0, |high, limb| high << 64 | u128::from(limb))
}

/// A bad guess costs time alone, so no test of ranks would notice it.
#[cfg(test)]
mod tests {
    use super::*;

    /// Forests, each with ranks from all over its range.
    fn samples() -> impl Iterator<Item = (Counted, BigUint)> {
        let kinds = [(2, 2, 300), (3, 3, 200), (8, 5, 150), (100, 100, 30), (5000, 4000, 9)];
        kinds.into_iter().flat_map(|(arity, trees, nodes)| {
            let kind = Kind { arity, trees, nodes };
            let forest = Counted { kind, count: kind.count() };
            (0..101u8).map(move |share| (forest.clone(), &forest.count * share / 101u8))
        })
    }

    #[test]
    fn every_leaf_in_front_is_skipped() {
        for (mut forest, rank) in samples() {
            forest.skip_first_leaves(&rank);
            let Kind { trees, nodes, .. } = forest.kind;
            assert!(rank < forest.count && forest.count == forest.kind.count());
            assert!(trees == 1 || rank >= forest.kind.with(trees - 1, nodes).count());
        }
    }

    #[test]
    fn the_first_trees_size_is_guessed_right() {
        for (forest, rank) in samples() {
            let size = forest.split(rank.clone()).0[0].kind.nodes;
            assert_eq!(forest.guess_first_size(&rank), size);
            assert!(forest.kind.arity > 2 || forest.guess_left_size(&rank) == size);
        }
    }
}
