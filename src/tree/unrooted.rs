//! Binary trees on labeled leaves with no root.

use alloc::vec::Vec;
use core::iter;

use super::phylogeny::Phylogeny;
use super::shape::OrderedTree;
use crate::error::{ErrorKind, Result};

/// A tree with no root on the leaves 0..n, in which every other node has three neighbours.
///
/// Two spellings of one topology are equal, wherever their roots are. It has 3 leaves or more.
///
/// ```
/// use treerank::UnrootedTree;
///
/// let tree: UnrootedTree = "((ash,oak),(elm,yew));".parse()?;
/// assert_eq!(tree, "(yew,elm,(oak,ash));".parse()?);
/// assert_eq!(tree.to_string(), "(0,(1,3),2);");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
// What hangs from leaf 0, with each label less 1.
pub struct UnrootedTree(pub(crate) Phylogeny);

impl UnrootedTree {
    pub(crate) const LEAST_LEAVES: usize = 3;

    /// The tree that is left when a phylogeny's root is taken out. It needs 3 leaves or more.
    pub fn new(rooted: &Phylogeny) -> Result<Self> {
        let (n, least) = (rooted.leaf_count(), Self::LEAST_LEAVES);
        if n < least {
            return Err(ErrorKind::SizeTooSmall { n, least }.into());
        }
        // With leaf 0 beside the root, leaf 1 joined it first, and no later leaf joined either leaf
        // 0 or the root. So without those two, every id is 2 less.
        let siblings = rooted.rooted_at_first_leaf().0;
        Ok(Self(Phylogeny(siblings[1..].iter().map(|id| id - 2).collect())))
    }

    /// The same tree with a root on the edge above leaf 0.
    pub fn to_rooted(&self) -> Phylogeny {
        Phylogeny(iter::once(0).chain(self.0.0.iter().map(|id| id + 2)).collect())
    }

    /// The shape hung from the neighbour of leaf 0, with children ordered by their least leaf, and
    /// its leaves from left to right.
    pub fn split(&self) -> (OrderedTree, Vec<u32>) {
        let (below, leaves) = self.0.split();
        let shape = OrderedTree::from_degrees([3, 0].into_iter().chain(below.degrees().skip(1)));
        let leaves = iter::once(0).chain(leaves.into_iter().map(|leaf| leaf + 1));
        (shape.expect("a tree with one more leaf is still one tree"), leaves.collect())
    }

    /// The number of leaves, n.
    pub fn leaf_count(&self) -> usize {
        self.0.leaf_count() + 1
    }
}
