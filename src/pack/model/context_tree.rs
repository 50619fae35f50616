//! A decision tree over facts, which leads to the odds of the next symbol (SPEC.md §12, "Context
//! trees"). Both versions of dictionaries are made of these.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::tables::{Escape, TOP, TableId, Tables};
use super::walk::pair;
use crate::coder::adaptive::range::{Coder, Decoder, Encoder};

/// A node as its parent holds it, so that each question takes one load from memory.
///
/// For a question, `direct[first..]` holds the nodes of the values below `len`, and then the node of
/// the rest. For an answer, `first` is its table. For a far question, `direct[first]` is its rest.
#[derive(Clone, Copy)]
#[repr(align(8))]
pub(super) struct Node {
    first: u32,
    len: u16,
    fact: u8,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Answer,
    Question,
    /// The rest of a question that has more branches in `far`.
    FarQuestion,
}

/// How many places of `direct` a question may take for each of its branches. One whose values
/// are all below [`SMALL_VALUES`] may take them all, until the tree has taken [`FREE_PLACES`].
const DIRECT_SPREAD: usize = 8;
const SMALL_VALUES: usize = 1 << 13;
const FREE_PLACES: usize = 1 << 15;

#[derive(Clone)]
pub(in crate::pack) struct ContextTree {
    pub(super) root: Node,
    direct: Vec<Node>,
    /// The branches whose values are too large for `direct`, by their question's `first` and value.
    far: HashMap<u64, Node>,
    pub(super) tables: Tables,
}

impl Node {
    pub fn answer(table: TableId) -> Self {
        Self { first: table, len: 0, fact: 0, kind: Kind::Answer }
    }
}

impl ContextTree {
    /// A tree in which all symbols are equally likely.
    pub(super) fn new(symbols: u32, escape: Escape) -> Self {
        let tables = Tables::new(symbols, escape);
        Self { root: Node::answer(TOP), direct: Vec::new(), far: HashMap::new(), tables }
    }

    /// Whether it has learned nothing.
    pub fn is_blank(&self) -> bool {
        self.root.kind == Kind::Answer && self.root.first == TOP
    }

    pub fn symbols(&self) -> u32 {
        self.tables.len(TOP)
    }

    /// The number of places for which it has odds of their own.
    pub fn contexts(&self) -> usize {
        self.tables.count()
    }

    /// Adds a question with these branches, by rising value.
    pub(super) fn add_question(&mut self, fact: u8, branches: &[(u32, Node)], rest: Node) -> Node {
        let is_small = branches.last().is_some_and(|last| (last.0 as usize) < SMALL_VALUES);
        let room = match is_small && self.direct.len() < FREE_PLACES {
            true => SMALL_VALUES,
            false => (DIRECT_SPREAD * (branches.len() + 2)).min(u16::MAX.into()),
        };
        let (near, far) = branches.split_at(branches.partition_point(|own| own.0 < room as u32));
        let (first, len) = (self.direct.len(), near.last().map_or(0, |last| last.0 as u16 + 1));
        self.direct.resize(first + usize::from(len) + 1, rest);
        near.iter().for_each(|&(value, node)| self.direct[first + value as usize] = node);
        if !far.is_empty() {
            let beyond =
                Node { first: self.direct.len() as u32, len: 0, fact, kind: Kind::FarQuestion };
            self.direct[first + usize::from(len)] = beyond;
            self.direct.push(rest);
            self.far.extend(far.iter().map(|&(value, node)| (pair(beyond.first, value), node)));
        }
        Node { first: first as u32, len, fact, kind: Kind::Question }
    }

    /// The table that these facts lead to.
    #[inline(always)]
    fn answer(&self, facts: &[u32]) -> TableId {
        let (mut node, direct) = (&self.root, &self.direct[..]);
        // Plain tests, since a processor predicts them better than the jump that a `match` becomes.
        loop {
            while node.kind == Kind::Question {
                let value = facts[usize::from(node.fact)].min(node.len.into());
                node = &direct[(node.first + value) as usize];
            }
            if node.kind == Kind::Answer {
                return node.first;
            }
            let branch = self.far.get(&pair(node.first, facts[usize::from(node.fact)]));
            node = branch.unwrap_or(&direct[node.first as usize]);
        }
    }
}

/// Where a dictionary's symbols go, or come from: the range coder in either direction, or the
/// trainer, which is why this is not [`Coder`]. Each method takes the value to write, which a decoder
/// ignores, and returns the value coded.
pub(in crate::pack) trait Channel {
    const ENCODES: bool;

    /// A symbol of `trees[tree]`. `None` says that the bytes are no row.
    fn decide(
        &mut self,
        trees: &[ContextTree],
        tree: usize,
        facts: &[u32],
        given: u32,
    ) -> Option<u32>;

    /// One of `total` equally likely values. `total` is at most 2⁴⁰.
    fn pick(&mut self, total: u64, given: u64) -> u64;

    /// Whether a decoder has met what no encoder writes.
    #[inline]
    fn failed(&self) -> bool {
        false
    }
}

impl Channel for Encoder {
    const ENCODES: bool = true;

    #[inline(always)]
    fn decide(
        &mut self,
        trees: &[ContextTree],
        tree: usize,
        facts: &[u32],
        given: u32,
    ) -> Option<u32> {
        trees[tree].tables.encode(self, trees[tree].answer(facts), given);
        Some(given)
    }

    #[inline]
    fn pick(&mut self, total: u64, given: u64) -> u64 {
        self.uniform(total, given)
    }
}

impl Channel for Decoder<'_> {
    const ENCODES: bool = false;

    #[inline(always)]
    fn decide(&mut self, trees: &[ContextTree], tree: usize, facts: &[u32], _: u32) -> Option<u32> {
        trees[tree].tables.decode(self, trees[tree].answer(facts))
    }

    #[inline]
    fn pick(&mut self, total: u64, _: u64) -> u64 {
        self.uniform(total, 0)
    }

    #[inline]
    fn failed(&self) -> bool {
        Coder::failed(self)
    }
}
