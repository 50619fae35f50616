//! Ranks of d-ary words that fit 128 bits, from a table of forest counts.

use alloc::vec;
use alloc::vec::Vec;

use crate::tree::Bits;

/// No arity above 2 has this many sizes whose count fits 128 bits.
const SIZES: usize = 52;

/// Read backwards, a word's subtrees form a stack. Only those that are not leaves are kept.
#[derive(Clone, Copy, Default)]
struct Subtree {
    /// Its place on the stack, with the leaves counted.
    height: usize,
    size: usize,
    rank: u128,
}

/// How many forests there are of k ≤ d trees with m inner nodes in all.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Forests {
    arity: usize,
    /// At m·(d + 1) + k.
    counts: Vec<u128>,
}

impl Forests {
    /// The table for the sizes whose counts are `trees`.
    pub fn new(arity: usize, trees: &[u128]) -> Self {
        let mut table = Self { arity, counts: vec![0; trees.len() * (arity + 1)] };
        table.counts[0] = 1;
        for (nodes, &one_tree) in trees.iter().enumerate() {
            table.counts[nodes * (arity + 1) + 1] = one_tree;
            // A forest has fewer nodes than the tree that it is the children of.
            for k in (2..=arity).filter(|_| nodes + 1 < trees.len()) {
                table.counts[nodes * (arity + 1) + k] = table.offset(k - 1, nodes, nodes + 1);
            }
        }
        table
    }

    fn count(&self, trees: usize, nodes: usize) -> u128 {
        self.counts[nodes * (self.arity + 1) + trees]
    }

    /// The forests of a first tree of `size` nodes and `rest` more trees, with `nodes` in all.
    fn term(&self, rest: usize, nodes: usize, size: usize) -> u128 {
        self.count(1, size) * self.count(rest, nodes - size)
    }

    /// Those whose first tree is smaller than `size`.
    fn offset(&self, rest: usize, nodes: usize, size: usize) -> u128 {
        (0..size).map(|smaller| self.term(rest, nodes, smaller)).sum()
    }

    /// The rank of the tree of size `n` whose word begins at `start`.
    pub fn rank(&self, bits: &Bits, start: usize, n: usize) -> u128 {
        let mut done = [Subtree::default(); SIZES];
        let (mut len, mut height) = (0, 0);
        for at in (start..=start + self.arity * n).rev() {
            if bits.get(at) {
                height -= self.arity;
                let first = done[..len].partition_point(|child| child.height < height);
                let (mut nodes, mut total) = (0, 0);
                for &Subtree { height: place, size, rank } in &done[first..len] {
                    let rest = place - height;
                    total += rank * self.count(rest, nodes) + self.offset(rest, nodes + size, size);
                    nodes += size;
                }
                done[first] = Subtree { height, size: nodes + 1, rank: total };
                len = first + 1;
            }
            height += 1;
        }
        done[0].rank
    }

    /// Writes the word of a tree of size `n` over the 0s from `start` on.
    pub fn unrank(&self, bits: &mut Bits, start: usize, n: usize, rank: u128) {
        let mut waiting = [(start, n, rank); SIZES];
        let mut len = usize::from(n > 0);
        while len > 0 {
            len -= 1;
            let (mut at, n, mut rank) = waiting[len];
            bits.or(at, true);
            let (mut nodes, mut rest) = (n - 1, self.arity);
            while nodes > 0 {
                rest -= 1;
                let mut size = 0;
                while let Some(beyond) = rank.checked_sub(self.term(rest, nodes, size)) {
                    (rank, size) = (beyond, size + 1);
                }
                nodes -= size;
                if size > 0 {
                    waiting[len] = (at + 1, size, rank / self.count(rest, nodes));
                    rank %= self.count(rest, nodes);
                    len += 1;
                }
                at += self.arity * size + 1;
            }
        }
    }
}
