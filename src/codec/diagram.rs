//! Any family's tree as a plain tree of marks, for pictures and measures.

use alloc::vec;
use alloc::vec::Vec;

use crate::tree::{OrderedTree, Tree};

/// What stands at a node of a [diagram](crate::Family::diagram).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mark {
    /// A node with no label.
    Blank,
    /// A node with this label.
    Label(u32),
    /// No node: an absent child, which tells a left child from a right one.
    Absent,
}

impl Mark {
    /// The diagram of a bare shape.
    pub(crate) fn none(shape: OrderedTree) -> Vec<Tree<Self>> {
        vec![Tree { values: vec![Self::Blank; shape.node_count()], shape }]
    }

    /// The diagram of a tree whose values are its labels.
    pub(crate) fn all(labels: Tree<u32>) -> Vec<Tree<Self>> {
        vec![labels.map(Self::Label)]
    }

    /// The diagram of a shape whose leaves have these labels, from left to right.
    pub(crate) fn leaves(shape: OrderedTree, labels: Vec<u32>) -> Vec<Tree<Self>> {
        let mut labels = labels.into_iter();
        let mark = |degree| match degree {
            0 => labels.next().map_or(Self::Blank, Self::Label),
            _ => Self::Blank,
        };
        vec![Tree { values: shape.degrees().map(mark).collect(), shape }]
    }
}
