//! Shapes of one arity, d.

use super::binary::BinaryTree;
use super::depths::DepthSamples;
use super::ordered::OrderedTree;
use super::word::Word;
use crate::error::{Error, ErrorKind, Result};

/// A shape whose nodes have 0 or d children. Nodes, leaves included, are numbered in preorder.
///
/// A large shape takes under 4 bits a node in memory. A query about one node or two takes
/// logarithmic time at worst, unless it says otherwise.
///
/// ```
/// use treerank::DaryTree;
///
/// let tree = DaryTree::from_ordered(3, &"(,(,,),);".parse()?)?;
/// assert_eq!((tree.arity(), tree.node_count(), tree.leaf_count()), (3, 7, 5));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DaryTree(pub(crate) Word, pub(super) DepthSamples);

impl DaryTree {
    pub(crate) fn from_word(word: Word) -> Self {
        let depths = DepthSamples::new(&word);
        Self(word, depths)
    }

    /// The same shape as a d-ary tree, or an error that names a node of another degree.
    pub fn from_ordered(arity: usize, tree: &OrderedTree) -> Result<Self> {
        tree.to_word(arity).map(Self::from_word)
    }

    /// Builds a tree from each node's number of children, in preorder.
    pub fn from_degrees(arity: usize, degrees: impl IntoIterator<Item = usize>) -> Result<Self> {
        Self::from_ordered(arity, &OrderedTree::from_degrees(degrees)?)
    }

    /// Builds a tree from balanced parentheses, one pair a node: a lone leaf is `()`.
    pub fn from_parentheses(arity: usize, text: &str) -> Result<Self> {
        Self::from_ordered(arity, &OrderedTree::from_parentheses(text)?)
    }

    /// The number of children that each inner node has.
    pub fn arity(&self) -> usize {
        self.0.arity()
    }
}

impl From<BinaryTree> for DaryTree {
    fn from(tree: BinaryTree) -> Self {
        Self(tree.0, tree.1)
    }
}

impl TryFrom<DaryTree> for BinaryTree {
    type Error = Error;

    fn try_from(tree: DaryTree) -> Result<Self> {
        match tree.arity() {
            2 => Ok(Self(tree.0, tree.1)),
            found => Err(ErrorKind::ArityMismatch { expected: 2, found }.into()),
        }
    }
}
