//! What a row holds, before it is coded.

use alloc::vec::Vec;
use core::fmt;

use super::budget::Budget;
use super::spare::{Workspace, pooled};
use super::step::Step;
use crate::base::strings::Strings;
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::tree::{self, Tree};

/// A value, a document or a tree in the one form that is packed: a tree with bytes at each node.
///
/// Most callers never need it, since each way of packing makes its own. It lets a caller take a
/// value apart in one place, such as under a lock, and code it in another, or more than once.
///
/// ```
/// use treerank::Limits;
/// use treerank::pack::{Flat, Packer, Trainer};
///
/// let flat = Flat::from_newick(&"(ash,elm)wood;".parse()?, Limits::new())?;
/// let mut trainer = Trainer::new();
/// trainer.add_flat(&flat)?;
/// let dictionary = trainer.train();
/// let row = dictionary.packer().pack_flat(&flat)?;
/// assert_eq!(dictionary.packer().unpack_newick(&row)?.to_string(), "(ash,elm)wood;");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone)]
pub struct Flat(pub(super) Steps);

/// Steps, and the labels that they number. In a [`Flat`] they are one tree, with a label for each node.
#[derive(Clone, Default)]
pub(super) struct Steps {
    pub steps: Vec<Step>,
    pub labels: Strings,
    /// The nodes that are only notes on a node of a Newick tree.
    pub notes: u32,
    /// How deeply the value that it was made of nests.
    pub depth: u64,
    /// The bytes of the JSON or Newick that it was made of, if it was.
    pub text_len: Option<usize>,
}

pooled!(Steps);

impl Workspace for Steps {
    fn clear(&mut self) {
        self.steps.clear();
        self.labels.truncate(0);
        (self.notes, self.depth, self.text_len) = (0, 0, None);
    }

    fn capacity(&self) -> usize {
        self.labels.capacity() + size_of::<Step>() * self.steps.capacity()
    }
}

impl Steps {
    /// The label of a step, unless it is an end.
    #[inline]
    pub fn label_of(&self, step: Step) -> Option<&[u8]> {
        step.label().map(|number| self.labels.get(number))
    }

    /// Adds a child whose label is these two parts.
    #[inline]
    pub fn push(&mut self, tag: &[u8], rest: &[u8], inner: bool) {
        self.labels.extend(tag);
        self.steps.push(Step::child(self.labels.push(rest), inner));
    }

    /// Fails if the tree is past the limits.
    pub fn check(&self, limits: Limits) -> Result<()> {
        limits.check(Limit::Depth, self.depth)?;
        self.spend(&mut Budget::new(limits))
    }

    /// Counts the tree against a budget.
    pub fn spend(&self, budget: &mut Budget) -> Result<()> {
        budget.spend_all((self.labels.len() - self.notes).into(), self.labels.byte_len() as u64)
    }

    pub fn add_tree(&mut self, tree: &Tree<impl AsRef<[u8]>>, limits: Limits) -> Result<()> {
        let (mut budget, mut labels) = (Budget::new(limits), tree.iter());
        let mut walk = tree.shape().steps().peekable();
        while let Some(step) = walk.next() {
            match (step == tree::Step::Enter).then(|| labels.next()).flatten() {
                Some(label) => {
                    budget.spend(label.as_ref().len())?;
                    self.push(&[], label.as_ref(), walk.next_if_eq(&tree::Step::Leave).is_none());
                }
                None => self.steps.push(Step::END),
            }
        }
        Ok(())
    }
}

impl Flat {
    /// What `add` makes of no steps.
    pub(super) fn build(add: impl FnOnce(&mut Steps) -> Result<()>) -> Result<Self> {
        let mut steps = Steps::default();
        add(&mut steps).map(|()| Self(steps))
    }
}

impl fmt::Debug for Flat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Flat({} nodes)", self.0.labels.len())
    }
}
