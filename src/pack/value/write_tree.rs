//! Hangs the values of a `Tree` into its shape.

use alloc::vec::Vec;

use crate::error::Result;
use crate::pack::builder::Builder;
use crate::pack::flat::Steps;
use crate::pack::label::{self, OWN_CHILDREN, TREE_ROOT};
use crate::pack::step::Step;
use crate::tree::{self, OrderedTree};

/// A `Tree` whose values are coming, in preorder.
pub(super) struct TreeValues {
    /// The steps of the shape that are still to come, the next last.
    walk: Vec<tree::Step>,
    /// The step of the node above the root.
    holder: usize,
}

impl TreeValues {
    pub fn new(builder: &mut Builder<'_>, shape: &OrderedTree) -> Result<Self> {
        let mut walk: Vec<_> = shape.steps().collect();
        walk.reverse();
        Ok(Self { walk, holder: builder.open(TREE_ROOT, "")? })
    }

    /// Makes the value that begins at this step, and is complete, the next node.
    #[inline]
    pub fn place(&mut self, builder: &mut Builder<'_>, value: usize) -> Result<()> {
        if self.walk.pop().is_none() {
            return Err(label::value_error("a tree has more values than nodes"));
        }
        let is_leaving = |step: &mut tree::Step| *step == tree::Step::Leave;
        if self.walk.pop_if(is_leaving).is_some() {
            while self.walk.pop_if(is_leaving).is_some() {
                builder.flat.steps.push(Step::END);
            }
            return Ok(());
        }
        let first = builder.flat.steps[value];
        builder.flat.steps[value] = first.as_inner();
        if first.is_inner() {
            builder.flat.steps.pop();
        }
        if builder.flat.label_of(first).is_some_and(label::is_container) {
            builder.node(OWN_CHILDREN, b"")?;
        }
        Ok(())
    }

    pub fn finish(self, builder: &mut Builder<'_>) -> Result<()> {
        if !self.walk.is_empty() {
            return Err(label::value_error("a tree has fewer values than nodes"));
        }
        builder.close(self.holder);
        Ok(())
    }
}

/// Drops the holder of a `Tree` that is the whole value, if its root shows that it is a tree: no
/// other scalar has children.
pub(super) fn unwrap_tree(flat: &mut Steps) {
    if let [holder, root, ..] = flat.steps[..]
        && flat.label_of(holder) == Some(&[TREE_ROOT])
        && root.is_inner()
        && !flat.label_of(root).is_some_and(label::is_container)
    {
        flat.steps.pop();
        flat.steps.remove(0);
    }
}
