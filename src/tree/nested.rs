//! A user's own recursive type, seen as a tree.

use alloc::vec::Vec;

use super::valued::Tree;
use crate::error::Result;

/// A type that holds a value and its own children, such as `struct Node { value, children }`.
///
/// With it, [`Tree::from_nested`], [`Tree::into_nested`] and `#[serde(with = "treerank::serde")]`
/// work on the type without recursion. Its own `Drop`, `Clone`, `PartialEq` and `Debug` are still
/// the compiler's and do recurse: for very deep trees write a `Drop` that empties the children in
/// a loop, or keep the data as a [`Tree`].
///
/// ```
/// use treerank::{Nested, Tree};
///
/// #[derive(Debug, PartialEq)]
/// struct Node { value: u32, children: Vec<Node> }
///
/// impl Nested for Node {
///     type Value = u32;
///     fn split(&self) -> (&u32, impl Iterator<Item = &Node>) {
///         (&self.value, self.children.iter())
///     }
///     fn join(value: u32, children: Vec<Node>) -> Node {
///         Node { value, children }
///     }
/// }
///
/// let node = Node::join(1, vec![Node::join(2, vec![])]);
/// let tree: Tree<u32> = Tree::from_nested(&node)?.map(|value| *value);
/// assert_eq!(tree.into_nested::<Node>(), node);
/// # Ok::<(), treerank::Error>(())
/// ```
pub trait Nested: Sized {
    /// All that a node holds beside its children.
    type Value;

    /// This node's value, and its children in order.
    fn split(&self) -> (&Self::Value, impl Iterator<Item = &Self>);

    /// A node with this value and these children.
    fn join(value: Self::Value, children: Vec<Self>) -> Self;
}

impl<'a, T> Tree<&'a T> {
    /// The shape of a nested value, with a reference to each node's value, under default limits.
    /// For others, give [`Nested::split`] to [`unfold_with_limits`](Self::unfold_with_limits).
    pub fn from_nested<N: Nested<Value = T>>(root: &'a N) -> Result<Self> {
        Self::unfold(root, N::split)
    }
}

impl<T> Tree<T> {
    /// Rebuilds a nested value.
    pub fn into_nested<N: Nested<Value = T>>(self) -> N {
        self.fold(|value, children| N::join(value, children.collect()))
    }
}
