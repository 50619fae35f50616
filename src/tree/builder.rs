//! Building a tree in the order in which it is written.

use alloc::vec::Vec;

use super::{Bits, OrderedTree, Tree, Word};
use crate::error::{ErrorKind, Result};
use crate::limits::check_capacity;

/// Builds a [`Tree`] in preorder, in linear time. With `()` as the value it builds a bare shape.
///
/// A call out of turn is reported by [`finish`](Self::finish).
///
/// ```
/// use treerank::TreeBuilder;
///
/// let mut builder = TreeBuilder::new();
/// builder.open("+").leaf("1").open("-").leaf("2").close().close();
/// let tree = builder.finish()?;
/// assert_eq!(tree.shape().to_string(), "(,());");
/// assert_eq!(tree.values(), ["+", "1", "-", "2"]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeBuilder<T> {
    bits: Bits,
    values: Vec<T>,
    depth: usize,
    /// The first call out of turn: its number, and what it was.
    fault: Option<(usize, &'static str)>,
}

impl<T> TreeBuilder<T> {
    /// A builder with no nodes.
    pub fn new() -> Self {
        Self { bits: Bits::default(), values: Vec::new(), depth: 0, fault: None }
    }

    /// Starts a node: the root, or the next child of the node that is open.
    #[inline]
    pub fn open(&mut self, value: T) -> &mut Self {
        if self.depth > 0 {
            self.bits.push(true);
        } else if !self.values.is_empty() {
            self.fail("a second root");
        }
        self.values.push(value);
        self.depth += 1;
        self
    }

    /// Ends the node that is open.
    #[inline]
    pub fn close(&mut self) -> &mut Self {
        if self.depth == 0 {
            self.fail("a close with no open node");
        } else {
            self.bits.push(false);
            self.depth -= 1;
        }
        self
    }

    /// Adds a node with no children.
    #[inline]
    pub fn leaf(&mut self, value: T) -> &mut Self {
        self.open(value).close()
    }

    /// The tree, if the calls made exactly one.
    pub fn finish(mut self) -> Result<Tree<T>> {
        check_capacity(self.values.len())?;
        if self.values.is_empty() {
            self.fail("no node");
        } else if self.depth > 0 {
            self.fail("a node left open");
        }
        match self.fault {
            Some((at, cause)) => Err(ErrorKind::Unbalanced { at, cause }.into()),
            None => Ok(self.finish_balanced()),
        }
    }

    /// The tree, for callers whose calls are in turn by construction.
    pub(crate) fn finish_balanced(self) -> Tree<T> {
        debug_assert!(self.fault.is_none() && self.depth == 0);
        Tree { shape: OrderedTree(Word::new(self.bits, 2)), values: self.values }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.values.len()
    }

    #[cold]
    fn fail(&mut self, cause: &'static str) {
        self.fault.get_or_insert((2 * self.values.len() - self.depth, cause));
    }
}

impl<T> Default for TreeBuilder<T> {
    fn default() -> Self {
        Self::new()
    }
}
