//! A binary tree with a value at each node and absent children.

use alloc::vec::Vec;
use core::hint::select_unpredictable as select;

use super::bits::Bits;
use super::shape::{BinaryTree, Word};
use super::valued::value_column;
use crate::error::{Result, check_length};
use crate::limits::{Limit, Limits};

/// A binary tree that may be empty, and whose nodes each have a value and may lack either child.
///
/// It is a [`BinaryTree`] whose leaves stand for the absent children, and one column of values.
/// Nodes are numbered in preorder from 0, and absent children have no number.
///
/// ```
/// use treerank::ValuedBinaryTree;
///
/// // The search tree of 1..=3.
/// let tree = ValuedBinaryTree::unfold(Some((1, 3)), |(low, high)| {
///     let key = (low + high) / 2;
///     (key, (low < key).then(|| (low, key - 1)), (key < high).then(|| (key + 1, high)))
/// })?;
/// assert_eq!((tree.left(0), tree.right(0), tree.left(1)), (Some(1), Some(2), None));
/// assert_eq!(tree.inorder().map(|node| tree.values()[node]).collect::<Vec<_>>(), [1, 2, 3]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ValuedBinaryTree<T> {
    pub(crate) shape: BinaryTree,
    pub(crate) values: Vec<T>,
}

impl<T> ValuedBinaryTree<T> {
    /// Joins a shape and a value for each of its inner nodes, in preorder.
    pub fn new(shape: BinaryTree, values: Vec<T>) -> Result<Self> {
        check_length("values", shape.0.inner(), values.len())?;
        Ok(Self { shape, values })
    }

    /// Copies any pointer tree or arena. `expand` gives a node's value and its two children.
    ///
    /// A cycle shows only when the walk passes [`Limit::Nodes`], and at the default of 2²⁶ that takes
    /// seconds and gigabytes. If the graph may have one, use
    /// [`unfold_with_limits`](Self::unfold_with_limits).
    pub fn unfold<N>(
        root: Option<N>,
        expand: impl FnMut(N) -> (T, Option<N>, Option<N>),
    ) -> Result<Self> {
        Self::unfold_with_limits(root, Limits::new(), expand)
    }

    /// [`unfold`](Self::unfold) under other limits. Absent children count as nodes, so for a graph of
    /// n nodes a limit of 2n + 1 refuses a cycle at once.
    pub fn unfold_with_limits<N>(
        root: Option<N>,
        limits: Limits,
        mut expand: impl FnMut(N) -> (T, Option<N>, Option<N>),
    ) -> Result<Self> {
        let (mut bits, mut values) = (Bits::default(), Vec::new());
        if root.is_none() {
            bits.push(false);
        }
        // A stack of nodes, each with the absent right children that follow its subtree. Slots
        // above the top are `None`, so no branch depends on which children there are.
        let (mut waiting, mut top) = (alloc::vec![(root, 0u32)], 0usize);
        while let Some((slot, after)) = waiting.get_mut(top)
            && let (Some(node), after) = (slot.take(), *after)
        {
            limits.check(Limit::Nodes, 2 * values.len() as u64 + 3)?;
            let (value, left, right) = expand(node);
            values.push(value);
            if top + 1 == waiting.len() {
                waiting.resize_with(2 * top + 32, || (None, 0));
            }
            let (has_left, has_right) = (left.is_some(), right.is_some());
            let after_left = select(has_right, 0, after + 1);
            bits.push_run(select(has_left, 0, after_left + 1) as usize);
            waiting[top] = (right, after);
            top += usize::from(has_right);
            waiting[top] = (left, after_left);
            top = top.wrapping_sub(usize::from(!has_left));
        }
        Ok(Self { shape: BinaryTree::from_word(Word::new(bits, 2)), values })
    }

    /// Builds a result from the leaves up. `join` gets a node's value and its children's results.
    /// The empty tree gives `None`.
    pub fn fold<R>(self, mut join: impl FnMut(T, Option<R>, Option<R>) -> R) -> Option<R> {
        // Read backwards, a leaf pushes `None` and a node joins the top two. Slots above the top are
        // kept `None`, so only nodes need a step.
        let (mut values, mut results) = (self.values, Vec::<Option<R>>::new());
        for (index, mut limb) in self.shape.0.bits().limbs().iter().copied().enumerate().rev() {
            while let Some(bit) = limb.checked_ilog2() {
                limb ^= 1 << bit;
                let top = 2 * values.len() - (64 * index + bit as usize) - 1;
                if top >= results.len() {
                    results.resize_with(top + 32, || None);
                }
                let (left, right) = (results[top].take(), results[top - 1].take());
                results[top - 1] = Some(join(values.pop()?, left, right));
            }
        }
        results.into_iter().next()?
    }

    /// The same shape with each value changed, in preorder.
    pub fn map<U>(self, change: impl FnMut(T) -> U) -> ValuedBinaryTree<U> {
        let values = self.values.into_iter().map(change).collect();
        ValuedBinaryTree { shape: self.shape, values }
    }

    /// The same shape with a reference to each value.
    pub fn as_ref(&self) -> ValuedBinaryTree<&T> {
        ValuedBinaryTree { shape: self.shape.clone(), values: self.values.iter().collect() }
    }

    /// The shape, with a leaf for each absent child.
    pub fn shape(&self) -> &BinaryTree {
        &self.shape
    }

    /// The shape and the values.
    pub fn into_parts(self) -> (BinaryTree, Vec<T>) {
        (self.shape, self.values)
    }

    fn node_at(&self, at: usize) -> Option<usize> {
        self.shape.0.bits().get(at).then(|| self.shape.0.ones_before(at))
    }

    /// The left child of `node`, if both exist.
    pub fn left(&self, node: usize) -> Option<usize> {
        self.node_at(self.shape.0.nth_one(node)? + 1)
    }

    /// The right child of `node`, if both exist.
    pub fn right(&self, node: usize) -> Option<usize> {
        self.node_at(self.shape.0.subtree_end(self.shape.0.nth_one(node)? + 1))
    }

    /// The parent of `node`. `None` for the root, and if there is no such node.
    pub fn parent(&self, node: usize) -> Option<usize> {
        self.node_at(self.shape.0.parent(self.shape.0.nth_one(node)?)?)
    }

    /// The nodes in the subtree of `node`, itself included. 0 if there is no such node.
    pub fn subtree_size(&self, node: usize) -> usize {
        self.shape.0.nth_one(node).map_or(0, |at| self.shape.subtree_size(at) / 2)
    }

    /// The nodes, each between its left and right subtrees.
    pub fn inorder(&self) -> impl Iterator<Item = usize> {
        let (mut waiting, mut entered) = (Vec::new(), 0);
        self.shape.0.bits().iter().filter_map(move |inner| {
            if !inner {
                return waiting.pop();
            }
            waiting.push(entered);
            entered += 1;
            None
        })
    }

    /// The nodes, each after its children.
    pub fn postorder(&self) -> impl Iterator<Item = usize> {
        self.shape.postorder().filter_map(|at| self.node_at(at))
    }
}

value_column!(ValuedBinaryTree);
