//! Building a tree in the order in which it is written.

use alloc::vec::Vec;

use super::shape::{OrderedTree, Parentheses};
use super::valued::Tree;
use crate::error::Result;
use crate::limits::{Limit, Limits};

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
    shape: Parentheses,
    values: Vec<T>,
}

impl<T> TreeBuilder<T> {
    /// A builder with no nodes.
    pub fn new() -> Self {
        Self { shape: Parentheses::default(), values: Vec::new() }
    }

    /// Starts a node: the root, or the next child of the node that is open.
    #[inline]
    pub fn open(&mut self, value: T) -> &mut Self {
        self.shape.open();
        self.values.push(value);
        self
    }

    /// Ends the node that is open.
    #[inline]
    pub fn close(&mut self) -> &mut Self {
        self.shape.close();
        self
    }

    /// Adds a node with no children.
    #[inline]
    pub fn leaf(&mut self, value: T) -> &mut Self {
        self.open(value).close()
    }

    /// The tree, if the calls made exactly one.
    pub fn finish(self) -> Result<Tree<T>> {
        Ok(Tree { shape: OrderedTree(self.shape.finish()?), values: self.values })
    }

    /// The tree, for callers whose calls are in turn by construction.
    pub(crate) fn finish_balanced(self) -> Tree<T> {
        Tree { shape: OrderedTree(self.shape.finish_balanced()), values: self.values }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.values.len()
    }
}

impl<T> Default for TreeBuilder<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Tree<T> {
    /// Copies any pointer tree or arena. `expand` gives a node's value and its children.
    ///
    /// A cycle shows only when the walk passes [`Limit::Nodes`], and at the default of 2²⁶ that takes
    /// seconds and gigabytes. If the graph may have one, use
    /// [`unfold_with_limits`](Self::unfold_with_limits).
    pub fn unfold<N, C>(root: N, expand: impl FnMut(N) -> (T, C)) -> Result<Self>
    where
        C: IntoIterator<Item = N>,
    {
        Self::unfold_with_limits(root, Limits::new(), expand)
    }

    /// [`unfold`](Self::unfold) under other limits. No tree has more nodes than the graph that it is
    /// taken from, so that number as the limit refuses a cycle at once.
    ///
    /// ```
    /// use treerank::{Limit, Limits, Tree};
    ///
    /// let links = [[1], [2], [0]];
    /// let limits = Limits::new().with(Limit::Nodes, links.len());
    /// assert!(Tree::unfold_with_limits(0, limits, |at: usize| (at, links[at])).is_err());
    /// ```
    pub fn unfold_with_limits<N, C>(
        root: N,
        limits: Limits,
        mut expand: impl FnMut(N) -> (T, C),
    ) -> Result<Self>
    where
        C: IntoIterator<Item = N>,
    {
        let mut builder = TreeBuilder::new();
        let mut above = Vec::new();
        let mut node = root;
        loop {
            limits.check(Limit::Nodes, builder.node_count() as u64 + 1)?;
            let (value, children) = expand(node);
            builder.open(value);
            let mut children = children.into_iter();
            node = loop {
                if let Some(child) = children.next() {
                    above.push(children);
                    break child;
                }
                builder.close();
                match above.pop() {
                    Some(rest) => children = rest,
                    None => return Ok(builder.finish_balanced()),
                }
            };
        }
    }
}
