//! The view as a whole.

use alloc::vec::Vec;
use core::fmt;

use super::encode;
use super::layout::{Parts, VERSION};
use super::node::Node;
use super::summary::Summary;
use super::verify::verified_shape;
use crate::error::Result;
use crate::index::Cursor;
use crate::tree::{OrderedTree, Tree};

/// A tree that is read from its stored bytes, with or without a label at each node.
///
/// Nodes are numbered in preorder from 0, so columns of your own can be indexed by them.
///
/// [`open`](Self::open) checks only the header and the length. On bytes that are damaged elsewhere a
/// query may give a wrong answer, but it never panics or hangs, and every node's number is below
/// [`node_count`](Self::node_count). [`verify`](Self::verify) finds such damage.
///
/// ```
/// use treerank::OrderedTree;
/// use treerank::view::View;
///
/// let shape: OrderedTree = "((,),,());".parse()?;
/// let bytes = View::encode(&shape)?;
/// let view = View::open(&bytes)?;
/// let children: Vec<_> = view.root().children().map(|child| child.index()).collect();
/// assert_eq!(children, [1, 4, 5]);
/// assert_eq!(view.to_shape()?, shape);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct View<'a> {
    parts: Parts<'a>,
}

impl<'a> View<'a> {
    /// The bytes of the view of a shape. A shape has exactly one.
    pub fn encode(shape: &OrderedTree) -> Result<Vec<u8>> {
        Ok(encode::shape(shape))
    }

    /// The bytes of the view of a tree whose values are labels, such as strings.
    ///
    /// Children keep their order. If each node's children are in the order of their labels' bytes,
    /// [`Node::child_by_label`] is a binary search.
    pub fn encode_labeled<L: AsRef<[u8]>>(tree: &Tree<L>) -> Result<Vec<u8>> {
        Ok(encode::labeled(tree.shape(), tree.iter().map(L::as_ref)))
    }

    /// Opens exactly one view, at any alignment, in constant time and with no allocation.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        Ok(Self { parts: Parts::new(bytes)? })
    }

    /// Checks the checksum, and that every part agrees with the others, in linear time.
    pub fn verify(&self) -> Result<()> {
        self.to_shape().map(drop)
    }

    /// The number of nodes, which is at least 1.
    pub fn node_count(&self) -> usize {
        self.parts.index.node_count()
    }

    /// Whether the nodes have labels.
    pub fn has_labels(&self) -> bool {
        self.parts.labels.is_some()
    }

    /// What it holds and where its bytes went, as its header says.
    pub fn summary(&self) -> Summary {
        self.parts.summary(VERSION)
    }

    /// Node 0.
    #[inline]
    pub fn root(&self) -> Node<'_, 'a> {
        Node::new(&self.parts, Cursor::ROOT)
    }

    /// The node with this number in preorder, if there is one.
    #[inline]
    pub fn node(&self, index: usize) -> Option<Node<'_, 'a>> {
        Some(Node::new(&self.parts, self.parts.index.node(index)?))
    }

    /// The label of the node with this number, in constant time. `None` if there is no such node,
    /// or if the view has no labels.
    #[inline]
    pub fn label(&self, index: usize) -> Option<&'a [u8]> {
        let labels = self.parts.labels.as_ref()?;
        (index < self.node_count()).then(|| labels.of_node(index))
    }

    /// [Verifies](Self::verify) the view, and copies its shape into memory.
    pub fn to_shape(&self) -> Result<OrderedTree> {
        verified_shape(&self.parts)
    }

    /// [Verifies](Self::verify) the view, and gives its tree with the labels borrowed. They are
    /// empty if the view has none.
    pub fn to_tree(&self) -> Result<Tree<&'a [u8]>> {
        let shape = self.to_shape()?;
        let labels = shape.preorder().map(|node| self.label(node).unwrap_or_default()).collect();
        Tree::new(shape, labels)
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View")
            .field("node_count", &self.node_count())
            .field("has_labels", &self.has_labels())
            .finish()
    }
}
