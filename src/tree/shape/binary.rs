//! Binary shapes.

use super::depths::DepthSamples;
use super::ordered::OrderedTree;
use super::word::Word;
use crate::error::{Result, check_capacity};
use crate::tree::bits::Bits;

/// A shape whose nodes have 0 or 2 children. Nodes, leaves included, are numbered in preorder.
///
/// A large shape takes about 1.2 bits a node in memory. A query about one node or two takes
/// logarithmic time at worst, unless it says otherwise.
///
/// ```
/// use treerank::BinaryTree;
///
/// let cherry = BinaryTree::join(&BinaryTree::leaf(), &BinaryTree::leaf())?;
/// let tree = BinaryTree::join(&cherry, &BinaryTree::leaf())?;
/// assert_eq!(tree.to_string(), "((,),);");
/// assert_eq!(tree.postorder().collect::<Vec<_>>(), [2, 3, 1, 4, 0]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BinaryTree(pub(crate) Word, pub(super) DepthSamples);

impl BinaryTree {
    pub(crate) fn from_word(word: Word) -> Self {
        let depths = DepthSamples::new(&word);
        Self(word, depths)
    }

    /// The tree that is one leaf.
    pub fn leaf() -> Self {
        Self::from_word(Word::new(Bits::zeros(1), 2))
    }

    /// A new root above copies of two trees. For large trees,
    /// [`TreeBuilder`](crate::TreeBuilder) avoids the copying.
    pub fn join(left: &Self, right: &Self) -> Result<Self> {
        check_capacity(1 + left.node_count() + right.node_count())?;
        let mut bits = Bits::from_iter([true]);
        bits.append(left.0.bits());
        bits.append(right.0.bits());
        Ok(Self::from_word(Word::new(bits, 2)))
    }

    /// The same shape as a binary tree, or an error that names a node of another degree.
    pub fn from_ordered(tree: &OrderedTree) -> Result<Self> {
        tree.to_word(2).map(Self::from_word)
    }

    /// Builds a tree from each node's number of children, in preorder.
    pub fn from_degrees(degrees: impl IntoIterator<Item = usize>) -> Result<Self> {
        Self::from_ordered(&OrderedTree::from_degrees(degrees)?)
    }

    /// Builds a tree from balanced parentheses, one pair a node: a lone leaf is `()`.
    pub fn from_parentheses(text: &str) -> Result<Self> {
        Self::from_ordered(&OrderedTree::from_parentheses(text)?)
    }
}
