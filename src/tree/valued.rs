//! A tree of any arity with a value at each node.

use alloc::vec::{Drain, Vec};

use super::shape::OrderedTree;
use crate::error::{Result, check_length};

/// An [`OrderedTree`] and one column of values in preorder.
///
/// Nothing recurses, so a tree of any depth can be built, cloned, compared, printed and dropped.
///
/// ```
/// use treerank::Tree;
///
/// // From an arena: each node is a value and its children's indices.
/// let arena = [(1, vec![2, 1]), (10, vec![]), (100, vec![])];
/// let tree = Tree::unfold(0, |at: usize| (arena[at].0, arena[at].1.iter().copied()))?;
/// assert_eq!(tree.values(), [1, 100, 10]);
/// assert_eq!(tree.fold(|value, sums| value + sums.sum::<i32>()), 111);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree<T> {
    pub(crate) shape: OrderedTree,
    pub(crate) values: Vec<T>,
}

impl<T> Tree<T> {
    /// Joins a shape and a value for each of its nodes, in preorder.
    pub fn new(shape: OrderedTree, values: Vec<T>) -> Result<Self> {
        check_length("values", shape.node_count(), values.len())?;
        Ok(Self { shape, values })
    }

    /// Builds a result from the leaves up. `join` gets a node's value and its children's results.
    pub fn fold<R>(self, mut join: impl FnMut(T, Drain<'_, R>) -> R) -> R {
        let mut results = Vec::new();
        // Each open node's value, and where its children's results begin.
        let mut open = Vec::new();
        let mut symbols = self.shape.0.bits().iter();
        for value in self.values {
            let (mut value, mut first) = (value, results.len());
            while symbols.next() == Some(false) {
                let result = join(value, results.drain(first..));
                let Some(parent) = open.pop() else { return result };
                results.push(result);
                (value, first) = parent;
            }
            open.push((value, first));
        }
        unreachable!("the last symbol closes the root")
    }

    /// The same shape with each value changed, in preorder.
    pub fn map<U>(self, change: impl FnMut(T) -> U) -> Tree<U> {
        Tree { shape: self.shape, values: self.values.into_iter().map(change).collect() }
    }

    /// The same shape with a reference to each value.
    pub fn as_ref(&self) -> Tree<&T> {
        Tree { shape: self.shape.clone(), values: self.values.iter().collect() }
    }

    /// The shape, whose node numbers index [`values`](Self::values).
    pub fn shape(&self) -> &OrderedTree {
        &self.shape
    }

    /// The shape and the values.
    pub fn into_parts(self) -> (OrderedTree, Vec<T>) {
        (self.shape, self.values)
    }

    /// The parent of `node`. `None` for the root, and if there is no such node.
    pub fn parent(&self, node: usize) -> Option<usize> {
        self.shape.parent(node)
    }

    /// The children of `node`, in order. Empty if there is no such node.
    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        self.shape.children(node)
    }

    /// The nodes in the subtree of `node`, itself included. 0 if there is no such node.
    pub fn subtree_size(&self, node: usize) -> usize {
        self.shape.subtree_size(node)
    }

    /// The number of children of `node`. 0 if there is no such node.
    pub fn degree(&self, node: usize) -> usize {
        self.shape.degree(node)
    }

    /// Child `k` of `node`, counted from 0, if both exist.
    pub fn child(&self, node: usize, k: usize) -> Option<usize> {
        self.shape.child(node, k)
    }

    /// The first child of `node`, if both exist.
    pub fn first_child(&self, node: usize) -> Option<usize> {
        self.shape.first_child(node)
    }

    /// The last child of `node`, if both exist.
    pub fn last_child(&self, node: usize) -> Option<usize> {
        self.shape.last_child(node)
    }

    /// The next child of the parent of `node`, if there is one.
    pub fn next_sibling(&self, node: usize) -> Option<usize> {
        self.shape.next_sibling(node)
    }

    /// The previous child of the parent of `node`, if there is one.
    pub fn previous_sibling(&self, node: usize) -> Option<usize> {
        self.shape.previous_sibling(node)
    }

    /// The number of edges from the root to `node`, if there is such a node.
    pub fn depth(&self, node: usize) -> Option<usize> {
        self.shape.depth(node)
    }

    /// The node `levels` above `node`, if both exist. Level 0 is `node` itself.
    pub fn ancestor(&self, node: usize, levels: usize) -> Option<usize> {
        self.shape.ancestor(node, levels)
    }

    /// Whether `node` is in the subtree of `ancestor`, which includes `ancestor` itself.
    pub fn is_ancestor(&self, ancestor: usize, node: usize) -> bool {
        self.shape.is_ancestor(ancestor, node)
    }

    /// The lowest node that has both nodes in its subtree, if both exist.
    pub fn lca(&self, one: usize, other: usize) -> Option<usize> {
        self.shape.lca(one, other)
    }

    /// The nodes, each after its children.
    pub fn postorder(&self) -> impl Iterator<Item = usize> {
        self.shape.postorder()
    }
}

/// Access to the column of values, which both valued trees have.
macro_rules! value_column {
    ($tree:ident) => {
        impl<T> $tree<T> {
            /// The number of nodes, which is the number of values.
            pub fn node_count(&self) -> usize {
                self.values.len()
            }

            /// The values in preorder. A node's number is its index here.
            pub fn values(&self) -> &[T] {
                &self.values
            }

            /// The values in preorder, to change in place.
            pub fn values_mut(&mut self) -> &mut [T] {
                &mut self.values
            }

            /// The values in preorder.
            pub fn iter(&self) -> core::slice::Iter<'_, T> {
                self.values.iter()
            }
        }

        impl<T> IntoIterator for $tree<T> {
            type Item = T;
            type IntoIter = alloc::vec::IntoIter<T>;

            fn into_iter(self) -> Self::IntoIter {
                self.values.into_iter()
            }
        }

        impl<'a, T> IntoIterator for &'a $tree<T> {
            type Item = &'a T;
            type IntoIter = core::slice::Iter<'a, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }
    };
}
pub(super) use value_column;
value_column!(Tree);
