//! Predicts whether the open node has another child (SPEC.md §9, "Trees"). Where leaves have names
//! it goes by what followed the same leaves in earlier trees, and elsewhere by the shape so far.

use std::vec::Vec;

use crate::coder::adaptive::context::{BIT, BYTE, Fields};
use crate::coder::adaptive::mixer::{Mixer, mix};
use crate::coder::adaptive::range::Coder;
use crate::coder::adaptive::shape::Walk;

/// The hash of a leaf that has no name.
const UNNAMED: u64 = 1;
/// A count of leaves in a context stops at this.
const MANY_LEAVES: u64 = 24;

/// What an answer is predicted from. Each has the walk's sets.
#[derive(Clone, Copy)]
enum Basis {
    Shape,
    Names,
}

impl Basis {
    const SETS: usize = 2 * Walk::SETS;

    fn set(self, walk: &Walk) -> usize {
        self as usize * Walk::SETS + walk.set()
    }
}

/// Which child a node is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Root,
    First,
    Later,
}

/// The leaves that the walk around this tree has passed. A set of leaves is the sum of their
/// hashes, which does not depend on their order.
#[derive(Clone, Copy)]
pub(super) struct Trail {
    pub last_leaf: u64,
    /// All the leaves so far.
    pub seen: u64,
    /// The leaves of the node that was left last.
    pub closed: u64,
    /// A 1, and then the answers since the last leaf.
    pub since: u64,
}

impl Trail {
    const START: Self = Self { last_leaf: 0, seen: 0, closed: 0, since: 1 };
}

pub(in crate::archive) struct Shape {
    mixer: Mixer<{ Walk::CONTEXTS + 1 }>,
    walk: Walk,
    trail: Trail,
    /// The leaves so far under the open node, and under each of its ancestors.
    clade: u64,
    ancestors: Vec<u64>,
    /// The ancestors whose first child is open. In a binary tree each needs another leaf.
    lonely: u64,
    /// The counts of the whole block so far.
    pub nodes: u64,
    pub leaves: u64,
    /// The leaves before this tree, and those of the tree before it.
    leaves_before: u64,
    last_size: u64,
}

impl Shape {
    pub(super) fn new() -> Self {
        Self {
            mixer: Mixer::new(Basis::SETS),
            walk: Walk::default(),
            trail: Trail::START,
            clade: 0,
            ancestors: Vec::new(),
            lonely: 0,
            nodes: 0,
            leaves: 0,
            leaves_before: 0,
            last_size: 0,
        }
    }

    pub fn is_at_root(&self) -> bool {
        self.ancestors.is_empty()
    }

    /// Whether the open node has a child yet.
    pub fn has_children(&self) -> bool {
        self.children() > 0
    }

    pub(super) fn children(&self) -> u32 {
        self.walk.children()
    }

    pub(super) fn place(&self) -> Place {
        match self.walk.position() {
            0 => Place::Root,
            1 => Place::First,
            _ => Place::Later,
        }
    }

    pub(super) fn clade(&self) -> u64 {
        self.clade
    }

    pub(super) fn trail(&self) -> Trail {
        self.trail
    }

    pub(super) fn begin_gap(&mut self) {
        self.trail = Trail::START;
        self.last_size = self.leaves - self.leaves_before;
        self.leaves_before = self.leaves;
    }

    /// Trees of one size end when their leaves run out, and this context says how near that is.
    fn room(&self) -> u64 {
        let left = (self.leaves_before + self.last_size).saturating_sub(self.leaves);
        let (lonely, depth) = (self.lonely.min(MANY_LEAVES), self.walk.depth().min(2) as u64);
        left.min(MANY_LEAVES).then(BYTE, lonely).then(BYTE, depth)
    }

    /// Codes whether the open node has another child.
    #[inline]
    pub(super) fn answer(&mut self, coder: &mut impl Coder, given: bool) -> bool {
        let (room, walk) = (self.room(), &self.walk);
        let Trail { last_leaf, seen, closed, since } = self.trail;
        let answer = if last_leaf > UNNAMED {
            let contexts = || {
                let answers_and_room = mix(walk.last_answers(), room);
                [answers_and_room, mix(last_leaf, since), mix(seen, since), mix(closed, since)]
            };
            self.mixer.flag(coder, Basis::Names.set(walk), contexts, 0, given)
        } else {
            let mut contexts = [room; Walk::CONTEXTS + 1];
            contexts[..Walk::CONTEXTS].copy_from_slice(&walk.contexts());
            self.mixer.bit(coder, Basis::Shape.set(walk), contexts, 0, given)
        };
        self.walk.note(answer);
        self.trail.since = since.then(BIT, answer);
        if !self.has_children() {
            self.nodes += 1;
            self.clade = if answer { 0 } else { UNNAMED };
        }
        answer
    }

    /// Tells the open leaf which name it has.
    pub(super) fn name_leaf(&mut self, id: u32) {
        self.clade = mix(id.into(), 0);
    }

    #[inline]
    pub(super) fn enter(&mut self) {
        self.lonely += u64::from(!self.has_children());
        self.walk.enter();
        self.ancestors.push(core::mem::take(&mut self.clade));
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        let (clade, trail) = (self.clade, self.trail);
        if !self.has_children() {
            self.leaves += 1;
            let seen = trail.seen.wrapping_add(clade);
            self.trail = Trail { last_leaf: clade, seen, ..Trail::START };
        }
        self.trail.closed = clade;
        self.lonely -= u64::from(self.place() == Place::First);
        self.walk.leave();
        self.clade = self.ancestors.pop().map_or(0, |parent| parent.wrapping_add(clade));
    }
}
