//! Finds the parts of a value in its labeled tree: where a subtree ends, and a `Tree`'s shape.

use alloc::vec::Vec;

use super::label::{OWN_CHILDREN, is_container};
use crate::pack::flat::{Flat, Step};

const BYTES_AT_ONCE: usize = 64;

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
    step.label().is_none_or(|label| {
        flat.words.known_text(label).is_none()
            && !step.is_inner()
            && flat.label(label) == OWN_CHILDREN
    })
}

/// A `Tree`'s shape in its natural encoding, filled up with 0s: a 1 opens a node, and a 0 closes it.
pub(super) struct Shape {
    pub bytes: Vec<u8>,
    pub nodes: usize,
}

/// The shape of the `Tree` whose root is at `at`, and the step after it.
pub(super) fn shape(flat: &Flat<'_>, mut at: usize) -> (Shape, usize) {
    let (mut bytes, mut nodes, mut open) = (Vec::new(), 0, 0);
    loop {
        let mut step = flat.steps[at];
        if let Some(label) = step.label() {
            let bit = 2 * nodes - open;
            if bit / 8 >= bytes.len() {
                bytes.resize(bit / 8 + BYTES_AT_ONCE, 0);
            }
            bytes[bit / 8] |= 0x80 >> (bit % 8);
            (nodes, open) = (nodes + 1, open + 1);
            let is_text = flat.words.known_text(label).is_some();
            if !is_text && step.is_inner() && is_container(flat.label(label)) {
                at += 1;
                while !ends_value(flat, at) {
                    at = after_subtree(flat, at);
                }
                step = if flat.steps[at] == Step::END { Step::END } else { step };
            }
        }
        at += 1;
        open -= usize::from(!step.is_inner());
        if open == 0 {
            bytes.resize(nodes.div_ceil(4), 0);
            return (Shape { bytes, nodes }, at);
        }
    }
}
