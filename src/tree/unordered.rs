//! Shapes whose children have no order. Each holds its one canonical form.

use super::shape::{BinaryTree, OrderedTree};

/// A rooted shape whose children have no order. Two are equal exactly when they are isomorphic.
///
/// ```
/// use treerank::UnorderedTree;
///
/// let tree: UnorderedTree = "(,(,));".parse()?;
/// assert_eq!(tree, "((,),);".parse()?);
/// assert_eq!(tree.shape().height(), 2);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UnorderedTree(pub(crate) OrderedTree);

impl UnorderedTree {
    /// The tree of a shape, whose order of children is ignored.
    pub fn new(shape: &OrderedTree) -> Self {
        Self(shape.canonical())
    }

    /// The shape with its children in [canonical](OrderedTree::canonical) order.
    pub fn shape(&self) -> &OrderedTree {
        &self.0
    }
}

/// A shape with no root and no order. Two are equal exactly when they are isomorphic as graphs.
///
/// ```
/// use treerank::FreeTree;
///
/// let path: FreeTree = "(());".parse()?;
/// assert_eq!(path, "(,);".parse()?);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FreeTree(pub(crate) OrderedTree);

impl FreeTree {
    /// The tree of a shape, whose root is a node like any other.
    pub fn new(shape: &OrderedTree) -> Self {
        Self(shape.canonical_unrooted())
    }

    /// The shape [hung from its centroid](OrderedTree::canonical_unrooted).
    pub fn shape(&self) -> &OrderedTree {
        &self.0
    }
}

/// A rooted shape whose nodes have 0 or 2 children, in no order. Two are equal exactly when they
/// are isomorphic.
///
/// ```
/// use treerank::UnorderedBinaryTree;
///
/// let tree: UnorderedBinaryTree = "(ash,(elm,oak));".parse()?;
/// assert_eq!(tree.to_string(), "((,),);");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UnorderedBinaryTree(pub(crate) BinaryTree);

impl UnorderedBinaryTree {
    /// The tree of a shape, whose order of children is ignored.
    pub fn new(shape: &BinaryTree) -> Self {
        Self(shape.canonical())
    }

    /// The shape with its children in [canonical](BinaryTree::canonical) order.
    pub fn shape(&self) -> &BinaryTree {
        &self.0
    }
}
