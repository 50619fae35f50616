//! Labeled d-ary trees, and their bijection with permutations of length dn.

use alloc::vec;
use alloc::vec::Vec;

use super::bits::Bits;
use super::parents::{self, NONE};
use super::permutation::Permutation;
use super::permutation::check_distinct;
use super::shape::{DaryTree, Word, check_arity};
use super::valued::Tree;
use crate::error::{ErrorKind, Result, check_capacity, check_length};

/// A d-ary tree whose n inner nodes are labeled 0..n and whose leaves are labeled n..=dn.
///
/// Child r of node q hangs on *sprout* dq + r. A permutation lists the sprouts in the order in
/// which they get their children.
///
/// ```
/// use treerank::LabeledTree;
///
/// let tree = LabeledTree::from_permutation(2, &"3 2 0 1".parse()?)?;
/// assert_eq!(tree.to_string(), "((3,2)1,4)0;");
/// assert_eq!(tree.kids(), [1, 4, 3, 2]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LabeledTree {
    arity: u32,
    root: u32,
    kids: Vec<u32>,
}

fn check_sprouts(what: &'static str, arity: usize, sprouts: usize) -> Result<()> {
    check_arity(arity)?;
    check_capacity(sprouts + 1)?;
    check_length(what, sprouts.next_multiple_of(arity), sprouts)
}

impl LabeledTree {
    /// The tree of a permutation whose length is a multiple of `arity`, in linear time.
    pub fn from_permutation(arity: usize, order: &Permutation) -> Result<Self> {
        check_sprouts("items, a multiple of the arity", arity, order.len())?;
        Ok(Self::from_sprouts(arity, order.as_slice()))
    }

    /// Subtrees are attached in order of (largest leaf, height). So a node that has just been
    /// completed is always the next child, and otherwise the least unused leaf is.
    pub(crate) fn from_sprouts(arity: usize, order: &[u32]) -> Self {
        let (arity, nodes) = (arity as u32, (order.len() / arity) as u32);
        let (mut kids, mut missing) = (vec![0; order.len()], vec![arity; nodes as usize]);
        let (mut child, mut next_leaf) = (nodes, nodes + 1);
        for &sprout in order {
            kids[sprout as usize] = child;
            let parent = sprout / arity;
            missing[parent as usize] -= 1;
            let complete = missing[parent as usize] == 0;
            child = if complete { parent } else { next_leaf };
            next_leaf += u32::from(!complete);
        }
        Self { arity, root: child, kids }
    }

    /// The permutation of this tree, in linear time.
    pub fn to_permutation(&self) -> Permutation {
        let mut sprouts = vec![NONE; self.kids.len() + 1];
        for (sprout, &kid) in self.kids.iter().enumerate() {
            sprouts[kid as usize] = sprout as u32;
        }
        let mut order = Vec::with_capacity(self.kids.len());
        // Inner nodes have the least labels, so the least leaf is always the next child.
        parents::peel(&sprouts, self.arity, |sprout| order.push(sprout));
        Permutation(order)
    }

    /// The tree in which `kids[d * q + r]` is the label of child r of node q.
    pub fn from_kids(arity: usize, kids: Vec<u32>) -> Result<Self> {
        check_sprouts("kids, a multiple of the arity", arity, kids.len())?;
        check_distinct(&kids, 0, kids.len() + 1)?;
        let mut array = vec![NONE; kids.len() + 1];
        for (sprout, &kid) in kids.iter().enumerate() {
            array[kid as usize] = (sprout / arity) as u32;
        }
        parents::check_tree(&array)?;
        let root = array.iter().position(|&parent| parent == NONE).ok_or(ErrorKind::NoRoot)?;
        Ok(Self { arity: arity as u32, root: root as u32, kids })
    }

    /// The label on each sprout.
    pub fn kids(&self) -> &[u32] {
        &self.kids
    }

    /// The number of children that each inner node has.
    pub fn arity(&self) -> usize {
        self.arity as usize
    }

    /// The root's label.
    pub fn root(&self) -> u32 {
        self.root
    }

    /// The labels of the children of `label`. Empty for a leaf, and if there is no such label.
    pub fn children(&self, label: u32) -> &[u32] {
        self.kids.chunks_exact(self.arity()).nth(label as usize).unwrap_or(&[])
    }

    /// The shape, and all labels in preorder.
    fn flatten(&self) -> (DaryTree, Vec<u32>) {
        let mut labels = Vec::with_capacity(self.kids.len() + 1);
        let mut bits = Bits::with_capacity(self.kids.len() + 1);
        let mut waiting = vec![self.root];
        while let Some(label) = waiting.pop() {
            labels.push(label);
            bits.push(!self.children(label).is_empty());
            waiting.extend(self.children(label).iter().rev());
        }
        (DaryTree::from_word(Word::new(bits, self.arity())), labels)
    }

    /// The shape, the inner nodes' labels in preorder, and the leaves' labels in preorder.
    pub fn split(&self) -> (DaryTree, Vec<u32>, Vec<u32>) {
        let (shape, labels) = self.flatten();
        let (nodes, leaves) = labels.iter().partition(|&&label| (label as usize) < shape.0.inner());
        (shape, nodes, leaves)
    }

    /// The inverse of [`split`](Self::split).
    pub fn join(shape: &DaryTree, nodes: &[u32], leaves: &[u32]) -> Result<Self> {
        check_length("node labels", shape.0.inner(), nodes.len())?;
        check_length("leaf labels", shape.leaf_count(), leaves.len())?;
        check_distinct(nodes, 0, nodes.len())?;
        check_distinct(leaves, nodes.len() as u32, leaves.len())?;
        let arity = shape.arity() as u32;
        let mut tree = Self { arity, root: 0, kids: vec![0; shape.node_count() - 1] };
        let mut labels = [leaves.iter(), nodes.iter()];
        let mut sprouts: Vec<u32> = Vec::new();
        for inner in shape.0.bits().iter() {
            let label = labels[usize::from(inner)].next().copied().unwrap_or_default();
            match sprouts.pop() {
                Some(sprout) => tree.kids[sprout as usize] = label,
                None => tree.root = label,
            }
            if inner {
                sprouts.extend((arity * label..arity * (label + 1)).rev());
            }
        }
        Ok(tree)
    }

    /// The tree whose values are its labels.
    pub fn from_tree(arity: usize, tree: &Tree<u32>) -> Result<Self> {
        let shape = DaryTree::from_ordered(arity, &tree.shape)?;
        let labels = |wanted: bool| -> Vec<u32> {
            let all = tree.iter().zip(shape.0.bits().iter());
            all.filter(|&(_, inner)| inner == wanted).map(|(&label, _)| label).collect()
        };
        Self::join(&shape, &labels(true), &labels(false))
    }

    /// This tree with its labels as values.
    pub fn to_tree(&self) -> Tree<u32> {
        let (shape, values) = self.flatten();
        Tree { shape: shape.to_ordered(), values }
    }
}
