//! Shapes of any arity.

use alloc::vec::Vec;
use core::iter;

use super::parentheses::Parentheses;
use super::walk::Step;
use super::word::{Word, check_arity};
use crate::error::{ErrorKind, Result};
use crate::tree::bits::Bits;

/// A shape whose nodes have any number of children, in order.
///
/// Nodes are numbered in preorder from 0. A large shape takes under 2.3 bits a node in memory, and
/// a query about one node or two takes logarithmic time at worst.
///
/// ```
/// use treerank::OrderedTree;
///
/// let tree: OrderedTree = "((,),);".parse()?;
/// assert_eq!(tree, OrderedTree::from_degrees([2, 2, 0, 0, 0])?);
/// assert_eq!(tree.children(0).collect::<Vec<_>>(), [1, 4]);
/// assert_eq!((tree.parent(3), tree.subtree_size(1), tree.height()), (Some(1), 3, 2));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
// The word is the balanced parentheses less the first, with 1 for "(". That is also the word of
// the binary tree that has first children on the left and next siblings on the right.
pub struct OrderedTree(pub(crate) Word);

impl OrderedTree {
    /// Builds a tree from each node's number of children, in preorder.
    pub fn from_degrees(degrees: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut builder = Parentheses::default();
        let mut missing = Vec::new();
        for (at, degree) in degrees.into_iter().enumerate() {
            if at > 0 && missing.is_empty() {
                return Err(ErrorKind::Unbalanced { at, cause: "a second root" }.into());
            }
            builder.open();
            missing.push(degree);
            while missing.pop_if(|left| *left == 0).is_some() {
                builder.close();
                if let Some(left) = missing.last_mut() {
                    *left -= 1;
                }
            }
        }
        match missing.is_empty() {
            true => builder.finish().map(Self),
            false => {
                let at = builder.node_count();
                Err(ErrorKind::Unbalanced { at, cause: "a missing child" }.into())
            }
        }
    }

    /// Builds a tree from balanced parentheses, one pair a node: a lone leaf is `()`.
    pub fn from_parentheses(text: &str) -> Result<Self> {
        let mut builder = Parentheses::default();
        for (at, symbol) in text.chars().enumerate() {
            match symbol {
                '(' => builder.open(),
                ')' => builder.close(),
                _ => return Err(ErrorKind::Unbalanced { at, cause: "not a parenthesis" }.into()),
            }
        }
        builder.finish().map(Self)
    }

    /// The number of nodes, leaves included.
    pub fn node_count(&self) -> usize {
        self.0.inner() + 1
    }

    /// The number of nodes with no children.
    pub fn leaf_count(&self) -> usize {
        // A leaf is a 0 right after a 1, counting the root's implied 1.
        let (mut before, mut leaves) = (1, 0);
        for &limb in self.0.bits().limbs() {
            leaves += ((limb << 1 | before) & !limb).count_ones() as usize;
            before = limb >> 63;
        }
        leaves
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = Step> {
        let step = |bit| if bit { Step::Enter } else { Step::Leave };
        iter::once(Step::Enter).chain(self.0.bits().iter().map(step))
    }

    /// The word of this tree as a tree of the given arity.
    pub(super) fn to_word(&self, arity: usize) -> Result<Word> {
        check_arity(arity)?;
        let mut bits = Bits::with_capacity(self.node_count());
        for (node, children) in self.degrees().enumerate() {
            if children != 0 && children != arity {
                return Err(ErrorKind::WrongDegree { node, children, arity }.into());
            }
            bits.push(children != 0);
        }
        Ok(Word::new(bits, arity))
    }
}
