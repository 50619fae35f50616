//! Predicts a branch length from the node's elder siblings (SPEC.md §9, "Trees"). In a time tree
//! all leaves have one age, so the way down through one child is as long as through another.

use std::vec::Vec;

use super::decimal::{Decimal, Fixed, magnitude_of};

/// What an open node's children so far say about it.
#[derive(Clone, Copy, Default)]
struct Node {
    /// The way down to its nearest leaf, which has the least rounding: in length, and in edges.
    height: Fixed,
    edges: u32,
    last_child_length: Option<Decimal>,
}

/// What is known of a length before it is coded. 0 is not known.
#[derive(Clone, Copy, Default)]
pub(in crate::archive) struct Expectation {
    /// The length of the elder sibling.
    pub sibling: Option<Decimal>,
    pub parent_height: Fixed,
    /// The length that would give this node's leaves the same age as its siblings'.
    pub expected: Fixed,
}

impl Expectation {
    /// How far a length's last digit lies below the first of the height, whose rounding it shows.
    #[inline]
    pub fn digits_below_height(&self, length: Decimal) -> i32 {
        i32::from(magnitude_of(self.parent_height)) - length.unit()
    }
}

#[derive(Default)]
pub(in crate::archive) struct Heights {
    node: Node,
    /// The open node's own length.
    length: Option<Decimal>,
    ancestors: Vec<Node>,
}

impl Heights {
    #[inline]
    pub fn is_at_root(&self) -> bool {
        self.ancestors.is_empty()
    }

    #[inline]
    pub fn expectation(&self) -> Expectation {
        self.ancestors.last().map_or_else(Expectation::default, |parent| Expectation {
            sibling: parent.last_child_length,
            parent_height: parent.height,
            expected: parent.height.saturating_sub(self.node.height),
        })
    }

    #[inline]
    pub fn set_length(&mut self, length: Decimal) {
        self.length = Some(length);
    }

    #[inline]
    pub fn forget_length(&mut self) {
        self.length = None;
    }

    #[inline]
    pub fn enter(&mut self) {
        self.ancestors.push(core::mem::take(&mut self.node));
    }

    /// Leaves the open node for its parent. After the root it is ready for another tree.
    #[inline]
    pub fn leave(&mut self) {
        let child = core::mem::take(&mut self.node);
        let Some(mut parent) = self.ancestors.pop() else { return };
        parent.last_child_length = self.length;
        if parent.edges == 0 || child.edges < parent.edges {
            parent.height = child.height.saturating_add(self.length.map_or(0, Decimal::fixed));
            parent.edges = child.edges + 1;
        }
        self.node = parent;
    }
}
