//! A forest as lists of children, from which its trees are read in preorder.

use alloc::vec;
use alloc::vec::Vec;

use crate::tree::{OrderedTree, Step, Tree, TreeBuilder};

/// No node.
pub(crate) const NONE: u32 = u32::MAX;

/// Each node's first child and next sibling.
#[derive(Default)]
pub(crate) struct Links(Vec<(u32, u32)>);

impl Links {
    pub fn new(nodes: usize) -> Self {
        Self(vec![(NONE, NONE); nodes])
    }

    /// The forest of a parent array, with children in the order in which `leaves` first has one of
    /// theirs.
    pub fn by_least_leaf(parents: &[u32], leaves: impl IntoIterator<Item = u32>) -> Self {
        let (mut links, mut last_child) = (Self::new(parents.len()), vec![NONE; parents.len()]);
        for mut node in leaves {
            while parents[node as usize] != NONE {
                let parent = parents[node as usize];
                match core::mem::replace(&mut last_child[parent as usize], node) {
                    NONE => (links.0[parent as usize].0, node) = (node, parent),
                    elder => {
                        links.0[elder as usize].1 = node;
                        break;
                    }
                }
            }
        }
        links
    }

    /// Makes `child`, which has no parent yet, the first child of `parent`.
    pub fn prepend(&mut self, parent: u32, child: u32) {
        self.0[child as usize].1 = core::mem::replace(&mut self.0[parent as usize].0, child);
    }

    pub fn is_leaf(&self, node: u32) -> bool {
        self.0[node as usize].0 == NONE
    }

    /// The tree of the numbers of the nodes under `root`, which has no parent.
    pub fn tree(&self, root: u32) -> Tree<u32> {
        let (mut builder, mut siblings, mut node) = (TreeBuilder::new(), Vec::new(), root);
        loop {
            if node != NONE {
                builder.open(node);
                let (first, next) = self.0[node as usize];
                siblings.push(next);
                node = first;
            } else if let Some(next) = siblings.pop() {
                builder.close();
                node = next;
            } else {
                return builder.finish_balanced();
            }
        }
    }
}

/// Each node's parent in preorder, with [`NONE`] for the root.
pub(crate) fn parents(shape: &OrderedTree) -> Vec<u32> {
    let (mut parents, mut open) = (Vec::with_capacity(shape.node_count()), NONE);
    for step in shape.steps() {
        if step == Step::Enter {
            parents.push(open);
            open = parents.len() as u32 - 1;
        } else {
            open = parents[open as usize];
        }
    }
    parents
}

/// The first node that a climb finds on a cycle, in an array of parents with [`NONE`] for a root.
pub(crate) fn find_cycle(parents: &[u32]) -> Option<u32> {
    // For each node, the node from which it was first reached.
    let mut reached = vec![NONE; parents.len()];
    (0..parents.len() as u32).find_map(|start| {
        let mut node = start;
        while node != NONE && reached[node as usize] == NONE {
            reached[node as usize] = start;
            node = parents[node as usize];
        }
        (node != NONE && reached[node as usize] == start).then_some(node)
    })
}
