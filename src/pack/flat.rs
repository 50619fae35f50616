//! What a row holds: a tree with a byte string at each node, as the steps of a walk around it.

use alloc::vec::Vec;

use super::labels::{Labels, NO_LABELS};
use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};
use crate::tree::{self, Tree, TreeBuilder};

/// The room that a row gets at first, so that a small one never asks for more.
const SMALL_ROW_STEPS: usize = 256;
pub(super) const SMALL_ROW_LABELS: usize = 128;
pub(super) const SMALL_ROW_UNITS: usize = 512;

/// The next child with its label's number, or the end of the open node's children.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Step(pub u32);

impl Step {
    pub const END: Self = Self(0);

    /// A child. One that is `inner` has children, which follow it and then an [`END`](Self::END).
    #[inline]
    pub fn child(label: u32, inner: bool) -> Self {
        Self(2 * (label + 1) + u32::from(inner))
    }

    #[inline]
    pub fn label(self) -> Option<u32> {
        (self.0 / 2).checked_sub(1)
    }

    #[cfg(feature = "serde")]
    #[inline]
    pub fn as_inner(self) -> Self {
        Self(self.0 | 1)
    }

    #[inline]
    pub fn is_inner(self) -> bool {
        self.0 % 2 == 1
    }
}

pub(super) fn no_row() -> Error {
    Error::non_canonical("no tree packs to these bytes")
}

/// Counts a row's nodes and the bytes of their labels against the limits.
pub(super) struct Budget {
    pub limits: Limits,
    nodes: u64,
    bytes: u64,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, nodes: 0, bytes: 0 }
    }

    /// Counts a node with a label of `len` bytes.
    #[inline]
    pub fn spend(&mut self, len: usize) -> Result<()> {
        self.nodes += 1;
        self.bytes += len as u64;
        self.limits.check(Limit::Nodes, self.nodes)?;
        self.check_label(0)
    }

    /// Takes back a node that was counted.
    #[cfg(feature = "serde")]
    pub fn refund(&mut self, len: usize) {
        self.nodes -= 1;
        self.bytes -= len as u64;
    }

    /// Fails if there is no room for a label of `len` bytes.
    #[inline]
    pub fn check_label(&self, len: usize) -> Result<()> {
        self.limits.check(Limit::BlockBytes, self.bytes + len as u64)
    }
}

/// A labeled tree. Its labels are numbered through a dictionary's words, and then its own.
#[derive(Clone)]
pub(super) struct Flat<'d> {
    pub words: &'d Labels,
    pub own: Labels,
    pub steps: Vec<Step>,
}

impl Flat<'static> {
    /// What a decoder is given.
    pub const EMPTY: Self = Self { words: &NO_LABELS, own: Labels::EMPTY, steps: Vec::new() };

    /// No tree yet, with no words.
    pub fn new() -> Self {
        let mut flat = Self::over(&NO_LABELS);
        flat.own.reserve(SMALL_ROW_LABELS, SMALL_ROW_UNITS);
        flat
    }

    pub fn from_tree(tree: &Tree<impl AsRef<[u8]>>, limits: Limits) -> Result<Self> {
        let (mut flat, mut budget, mut labels) = (Self::new(), Budget::new(limits), tree.iter());
        let mut walk = tree.shape().steps().peekable();
        while let Some(step) = walk.next() {
            match (step == tree::Step::Enter).then(|| labels.next()).flatten() {
                Some(label) => {
                    budget.spend(label.as_ref().len())?;
                    let inner = walk.next_if_eq(&tree::Step::Leave).is_none();
                    flat.steps.push(Step::child(flat.own.push(label.as_ref()), inner));
                }
                None => flat.steps.push(Step::END),
            }
        }
        Ok(flat)
    }
}

impl<'d> Flat<'d> {
    /// No tree yet, with room for the steps of a small one.
    pub fn over(words: &'d Labels) -> Self {
        Self { words, own: Labels::EMPTY, steps: Vec::with_capacity(SMALL_ROW_STEPS) }
    }

    #[inline(always)]
    pub fn label(&self, number: u32) -> &[u8] {
        match number.checked_sub(self.words.len()) {
            Some(own) => self.own.get(own),
            None => self.words.get(number),
        }
    }

    /// The label of a step, unless it is an end.
    #[inline]
    pub fn label_of(&self, step: Step) -> Option<&[u8]> {
        step.label().map(|number| self.label(number))
    }

    pub fn to_tree(&self) -> Tree<Vec<u8>> {
        let mut builder = TreeBuilder::new();
        for &step in &self.steps {
            if let Some(label) = self.label_of(step) {
                builder.open(label.into());
            }
            if !step.is_inner() {
                builder.close();
            }
        }
        builder.finish_balanced()
    }
}
