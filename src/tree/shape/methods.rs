//! The methods that are alike in the three shape types.

use alloc::string::String;
use core::fmt;

use super::binary::BinaryTree;
use super::dary::DaryTree;
use super::ordered::OrderedTree;
use super::walk::{Step, degrees, depths, postorder};
use super::word::Word;

/// What the two types of fixed arity share.
macro_rules! fixed_arity {
    ($($tree:ident)*) => {$(
        impl $tree {
            /// The number of nodes, leaves included.
            pub fn node_count(&self) -> usize {
                self.0.len()
            }

            /// The number of nodes with no children.
            pub fn leaf_count(&self) -> usize {
                self.0.len() - self.0.inner()
            }

            /// The same shape, with the same node numbers, as a tree of any arity.
            pub fn to_ordered(&self) -> OrderedTree {
                let bits = self.steps().skip(1).map(|step| step == Step::Enter).collect();
                OrderedTree(Word::new(bits, 2))
            }

            pub(crate) fn steps(&self) -> impl Iterator<Item = Step> {
                self.0.steps()
            }
        }
    )*};
}
fixed_arity!(BinaryTree DaryTree);

/// What all three types derive from `steps`.
macro_rules! walks {
    ($($tree:ident)*) => {$(
        impl $tree {
            /// The number of edges on the longest way down from the root. Takes linear time.
            pub fn height(&self) -> usize {
                self.depths().max().unwrap_or(0)
            }

            /// Each node's distance from the root, in preorder.
            pub fn depths(&self) -> impl Iterator<Item = usize> {
                depths(self.steps())
            }

            /// Each node's number of children, in preorder.
            pub fn degrees(&self) -> impl Iterator<Item = usize> + use<> {
                degrees(self.steps()).into_iter().map(|degree| degree as usize)
            }

            /// The nodes, each before its children. That is how they are numbered.
            pub fn preorder(&self) -> core::ops::Range<usize> {
                0..self.node_count()
            }

            /// The nodes, each after its children.
            pub fn postorder(&self) -> impl Iterator<Item = usize> {
                postorder(self.steps())
            }

            /// Balanced parentheses, one pair a node.
            pub fn to_parentheses(&self) -> String {
                self.steps().map(|step| if step == Step::Enter { '(' } else { ')' }).collect()
            }
        }

        impl fmt::Debug for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($tree)).field(&self.to_parentheses()).finish()
            }
        }
    )*};
}
walks!(OrderedTree BinaryTree DaryTree);
