//! Finds the parts of a value in its labeled tree: where a subtree ends, and a `Tree`'s shape.

use super::label::{OWN_CHILDREN, is_container};
use crate::pack::flat::{Flat, Step};
use crate::tree::{OrderedTree, TreeBuilder};

/// The step after the subtree that begins at `at`.
pub(super) fn after_subtree(flat: &Flat<'_>, mut at: usize) -> usize {
    let mut open = 0;
    loop {
        open = open + usize::from(flat.steps[at].is_inner())
            - usize::from(flat.steps[at] == Step::END);
        at += 1;
        if open == 0 {
            return at;
        }
    }
}

/// Whether the step at `at` ends the children that are a part of a container's value.
#[inline]
pub(super) fn ends_value(flat: &Flat<'_>, at: usize) -> bool {
    let step = flat.steps[at];
    flat.label_of(step).is_none_or(|label| label == OWN_CHILDREN && !step.is_inner())
}

/// The shape of the `Tree` whose root is at `at`, and the step after it.
pub(super) fn shape(flat: &Flat<'_>, mut at: usize) -> (OrderedTree, usize) {
    let (mut builder, mut open) = (TreeBuilder::new(), 0usize);
    loop {
        let mut step = flat.steps[at];
        if let Some(label) = flat.label_of(step) {
            builder.open(());
            open += 1;
            if step.is_inner() && is_container(label) {
                at += 1;
                while !ends_value(flat, at) {
                    at = after_subtree(flat, at);
                }
                step = if flat.steps[at] == Step::END { Step::END } else { step };
            }
        }
        at += 1;
        if !step.is_inner() {
            builder.close();
            open -= 1;
        }
        if open == 0 {
            return (builder.finish_balanced().shape, at);
        }
    }
}
