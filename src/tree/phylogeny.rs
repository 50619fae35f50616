//! Rooted binary trees on labeled leaves, and their bijection with leaf insertions.

use alloc::vec;
use alloc::vec::Vec;

use super::bits::Bits;
use super::parents::NONE;
use super::permutation::check_distinct;
use super::shape::{BinaryTree, Word};
use crate::error::{Result, check_length};

/// A rooted binary tree on the leaves 0..n, whose children have no order.
///
/// Two spellings of one topology are equal. [`Phylogeny::from_newick`] numbers named leaves.
///
/// ```
/// use treerank::Phylogeny;
///
/// let tree: Phylogeny = "(gorilla,(human,chimp));".parse()?;
/// assert_eq!(tree, "((chimp,human),gorilla);".parse()?);
/// assert_eq!(tree.to_string(), "((0,2),1);");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
// The tree grows from leaf 0 by inserting the leaves 1, 2, … in turn. Leaf i has the id 2i, and
// the inner node that comes with it has the id 2i − 1. Item i − 1 is the id of leaf i's sibling at
// that moment, so it is below 2i − 1.
pub struct Phylogeny(pub(crate) Vec<u32>);

/// A binary tree under change, by id: each node's parent and sibling.
struct Links(Vec<(u32, u32)>);

impl Links {
    /// Makes `a` and `b` the children of `parent`.
    fn join(&mut self, parent: u32, a: u32, b: u32) {
        self.0[a as usize] = (parent, b);
        self.0[b as usize] = (parent, a);
    }

    /// Puts `new` in the place of `old`.
    fn replace(&mut self, old: u32, new: u32) {
        match self.0[old as usize] {
            (NONE, _) => self.0[new as usize] = (NONE, NONE),
            (parent, sibling) => self.join(parent, new, sibling),
        }
    }
}

impl Phylogeny {
    /// The phylogeny of a shape whose leaves, from left to right, have these labels.
    pub fn join(shape: &BinaryTree, leaves: &[u32]) -> Result<Self> {
        check_length("leaf labels", shape.leaf_count(), leaves.len())?;
        check_distinct(leaves, 0, leaves.len())?;
        Ok(Self::from_valid(shape, leaves))
    }

    fn from_valid(shape: &BinaryTree, leaves: &[u32]) -> Self {
        let mut links = Links(vec![(NONE, NONE); shape.node_count()]);
        // Each finished subtree's id and least leaf. An inner node came with the larger of its
        // children's least leaves.
        let mut done: Vec<(u32, u32)> = Vec::new();
        let mut leaves = leaves.iter().rev();
        for inner in shape.0.bits().iter().rev() {
            if !inner {
                done.extend(leaves.next().map(|&leaf| (2 * leaf, leaf)));
            } else if let (Some(a), Some(b)) = (done.pop(), done.pop()) {
                let id = 2 * a.1.max(b.1) - 1;
                links.join(id, a.0, b.0);
                done.push((id, a.1.min(b.1)));
            }
        }
        let mut siblings = vec![0; shape.0.inner()];
        for leaf in (1..=siblings.len()).rev() {
            siblings[leaf - 1] = links.0[2 * leaf].1;
            links.replace(2 * leaf as u32 - 1, siblings[leaf - 1]);
        }
        Self(siblings)
    }

    /// The shape with children ordered by their least leaf, and its leaves from left to right.
    pub fn split(&self) -> (BinaryTree, Vec<u32>) {
        let (root, children) = self.children();
        Self::flatten(vec![root], &children)
    }

    /// The root's id, and the children of the inner node 2i + 1 at index i.
    fn children(&self) -> (u32, Vec<[u32; 2]>) {
        let mut children = vec![[NONE; 2]; self.0.len()];
        // Going backwards, `top[id]` is the highest node inserted straight above `id` so far.
        let mut top: Vec<u32> = (0..=2 * self.0.len() as u32).collect();
        for (index, &sibling) in self.0.iter().enumerate().rev() {
            children[index] = [top[sibling as usize], top[2 * index + 2]];
            top[sibling as usize] = top[2 * index + 1];
        }
        (top[0], children)
    }

    /// The shape and leaves of the comb that has `teeth` as its subtrees, last first.
    fn flatten(mut teeth: Vec<u32>, children: &[[u32; 2]]) -> (BinaryTree, Vec<u32>) {
        let (mut bits, mut leaves) = (Bits::default(), Vec::with_capacity(children.len() + 1));
        let mut waiting = Vec::new();
        while let Some(tooth) = teeth.pop() {
            if !teeth.is_empty() {
                bits.push(true);
            }
            waiting.push(tooth);
            while let Some(id) = waiting.pop() {
                bits.push(id % 2 == 1);
                match id % 2 {
                    0 => leaves.push(id / 2),
                    _ => waiting.extend(children[id as usize / 2].iter().rev()),
                }
            }
        }
        (BinaryTree::from_word(Word::new(bits, 2)), leaves)
    }

    /// The number of leaves, n.
    pub fn leaf_count(&self) -> usize {
        self.0.len() + 1
    }

    /// The same unrooted tree, with its root on the edge above leaf 0. Two phylogenies are the same
    /// unrooted tree exactly when this makes them equal.
    #[must_use]
    pub fn rooted_at_first_leaf(&self) -> Self {
        let (mut id, children) = self.children();
        // Leaf 0 is leftmost. Seen from it, the subtrees beside its way up come in turn.
        let mut teeth = Vec::new();
        while id != 0 {
            let [left, right] = children[id as usize / 2];
            teeth.push(right);
            id = left;
        }
        teeth.push(0);
        let (shape, leaves) = Self::flatten(teeth, &children);
        Self::from_valid(&shape, &leaves)
    }
}
