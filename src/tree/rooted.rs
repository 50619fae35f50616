//! Parent arrays, and their bijection with strings of n − 1 labels.

use alloc::vec;
use alloc::vec::Vec;

use super::bits::Bits;
use super::parents::{self, NONE};
use super::valued::Tree;
use crate::error::Result;

/// A tree on the nodes 0..n with any root, whose children have no order: a parent array.
///
/// ```
/// use treerank::RootedTree;
///
/// let tree = RootedTree::from_parents([Some(2), Some(2), None])?;
/// assert_eq!((tree.root(), tree.to_string()), (2, "(0,1)2;".into()));
/// assert!(RootedTree::from_parents([None, Some(2), Some(1)]).is_err()); // a cycle
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RootedTree(Vec<u32>);

impl RootedTree {
    /// The tree with these parents for the nodes 0, 1, 2, …; the root's is `None`.
    pub fn from_parents(parents: impl IntoIterator<Item = Option<u32>>) -> Result<Self> {
        let array = parents::collect(parents)?;
        parents::check_tree(&array)?;
        Ok(Self(array))
    }

    /// The parent of each node, from node 0 on.
    pub fn parents(&self) -> impl ExactSizeIterator<Item = Option<u32>> {
        parents::public(&self.0)
    }

    /// The parent of `node`. `None` for the root, and if there is no such node.
    pub fn parent(&self, node: u32) -> Option<u32> {
        self.0.get(node as usize).copied().filter(|&parent| parent != NONE)
    }

    /// The node with no parent. Takes linear time.
    pub fn root(&self) -> u32 {
        self.0.iter().take_while(|&&parent| parent != NONE).count() as u32
    }

    /// The number of nodes, n.
    pub fn node_count(&self) -> usize {
        self.0.len()
    }

    /// The tree whose values are its labels. The order of children is ignored.
    pub fn from_tree(tree: &Tree<u32>) -> Result<Self> {
        parents::from_tree(tree).map(Self)
    }

    /// This tree with its labels as values, and children in increasing order.
    pub fn to_tree(&self) -> Tree<u32> {
        parents::to_tree(&self.0)
    }

    /// Prüfer's code: the parent of the least leaf, which is then removed, n − 1 times.
    pub(crate) fn to_prufer(&self) -> Vec<u32> {
        let mut code = Vec::with_capacity(self.0.len() - 1);
        parents::peel(&self.0, 1, |parent| code.push(parent));
        code
    }

    /// `code` may be any n − 1 numbers below n.
    ///
    /// A node becomes a leaf where it stands last in the code. A bit a node tells that, and stays
    /// in the cache where counts of children would not.
    pub(crate) fn from_prufer(code: &[u32]) -> Self {
        let mut is_inner = Bits::zeros(code.len() + 1);
        let mut is_last = vec![false; code.len()];
        for (is_last, &parent) in is_last.iter_mut().zip(code).rev() {
            *is_last = !is_inner.get(parent as usize);
            is_inner.or(parent as usize, true);
        }
        let mut array = vec![NONE; code.len() + 1];
        // Every leaf before `scan` has been removed, but for one that has `just_become` a leaf.
        let (mut scan, mut just_become) = (0, None);
        for (&parent, is_last) in code.iter().zip(is_last) {
            let leaf = just_become.unwrap_or_else(|| {
                scan = is_inner.next_zero(scan) + 1;
                scan - 1
            });
            array[leaf] = parent;
            is_inner.xor(parent as usize, is_last);
            just_become = Some(parent as usize).filter(|&parent| is_last && parent < scan);
        }
        Self(array)
    }
}
