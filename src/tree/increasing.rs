//! Increasing trees, which Peter Luschny calls permutation trees.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use num_bigint::BigUint;

use super::parents::{self, NONE};
use super::permutation::Permutation;
use super::valued::Tree;
use crate::error::{ErrorKind, Result};
use crate::limits::{Limit, Limits};

/// A tree on the nodes 0..=n with root 0, in which each child is larger than its parent.
///
/// Its permutation lists the nodes in preorder, larger children first, without the root. Node k is
/// item k − 1 of a [`Permutation`].
///
/// ```
/// use treerank::IncreasingTree;
///
/// let tree = IncreasingTree::from_permutation(&"1 3 4 2".parse()?)?;
/// assert_eq!(tree.to_string(), "((2,(4)3)1)0;");
/// assert_eq!(tree.to_caterpillar(), "134^^2^^");
/// assert_eq!((tree.power(), tree.width(), tree.height()), (4, 2, 3));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IncreasingTree(Vec<u32>);

impl IncreasingTree {
    /// The tree of a permutation, in linear time.
    pub fn from_permutation(order: &Permutation) -> Result<Self> {
        crate::error::check_capacity(order.len() + 1)?;
        Ok(Self::from_items(order.as_slice()))
    }

    /// A node's parent is the nearest smaller node before it.
    pub(crate) fn from_items(items: &[u32]) -> Self {
        let mut array = vec![NONE; items.len() + 1];
        let mut branch: Vec<u32> = Vec::new();
        for node in items.iter().map(|item| item + 1) {
            while branch.pop_if(|last| *last > node).is_some() {}
            array[node as usize] = branch.last().copied().unwrap_or(0);
            branch.push(node);
        }
        Self(array)
    }

    /// The permutation of this tree, in linear time.
    pub fn to_permutation(&self) -> Permutation {
        let mut ends = vec![1u32; self.0.len()];
        for node in (1..self.0.len()).rev() {
            ends[self.0[node] as usize] += ends[node];
        }
        // Each subtree's size becomes the end of its room, which its children fill from the back.
        ends[0] -= 1;
        let mut items = vec![0; self.power()];
        for node in 1..self.0.len() {
            let (parent, size) = (self.0[node] as usize, ends[node]);
            ends[node] = ends[parent];
            ends[parent] -= size;
            items[ends[parent] as usize] = node as u32 - 1;
        }
        Permutation(items)
    }

    /// The tree with these parents for the nodes 0, 1, 2, …; the root's is `None`.
    pub fn from_parents(parents: impl IntoIterator<Item = Option<u32>>) -> Result<Self> {
        let array = parents::collect(parents)?;
        parents::check_tree(&array)?;
        Self::from_array(array)
    }

    fn from_array(array: Vec<u32>) -> Result<Self> {
        match (0..array.len()).find(|&node| array[node] != NONE && array[node] as usize > node) {
            Some(node) => {
                Err(ErrorKind::NotIncreasing { node, parent: array[node] as usize }.into())
            }
            None => Ok(Self(array)),
        }
    }

    /// The parent of each node, from node 0 on.
    pub fn parents(&self) -> impl ExactSizeIterator<Item = Option<u32>> {
        parents::public(&self.0)
    }

    /// The tree whose values are its labels. The order of children is ignored.
    pub fn from_tree(tree: &Tree<u32>) -> Result<Self> {
        Self::from_array(parents::from_tree(tree)?)
    }

    /// This tree with its labels as values, and children in increasing order.
    pub fn to_tree(&self) -> Tree<u32> {
        parents::to_tree(&self.0)
    }

    /// The tree that has these ways down from node 0, in any order. Each node must be on one.
    pub fn from_branches<B: AsRef<[u32]>>(branches: impl IntoIterator<Item = B>) -> Result<Self> {
        let mut edges = Vec::new();
        for branch in branches {
            let branch = branch.as_ref();
            crate::error::check_range(branch.first().copied().unwrap_or(0).into(), 0, 0)?;
            edges.extend(branch.windows(2).map(|pair| (pair[1], pair[0])));
        }
        edges.sort_unstable();
        edges.dedup();
        let nodes: Vec<u32> = edges.iter().map(|edge| edge.0).collect();
        super::permutation::check_distinct(&nodes, 1, nodes.len())?;
        Self::from_parents(iter::once(None).chain(edges.iter().map(|edge| Some(edge.1))))
    }

    /// The way from the root to each leaf, in the order of the permutation.
    pub fn branches(&self) -> impl Iterator<Item = Vec<u32>> {
        let children = parents::child_counts(self.0.len(), &self.0);
        let nodes = iter::once(0).chain(self.to_permutation().0.into_iter().map(|item| item + 1));
        nodes.filter(move |&node| children[node as usize] == 0).map(|leaf| {
            let up = |&node: &u32| (node != 0).then(|| self.0[node as usize]);
            let mut branch: Vec<u32> = iter::successors(Some(leaf), up).collect();
            branch.reverse();
            branch
        })
    }

    /// The number of nodes below the root, n.
    pub fn power(&self) -> usize {
        self.0.len() - 1
    }

    /// The number of leaves. A lone root has width 0.
    pub fn width(&self) -> usize {
        parents::child_counts(self.0.len(), &self.0)[1..].iter().filter(|&&c| c == 0).count()
    }

    /// The number of edges on the longest branch.
    pub fn height(&self) -> usize {
        self.depths().into_iter().max().unwrap_or(0) as usize
    }

    /// The shape statistic: the width and the height.
    pub fn shape_statistic(&self) -> (usize, usize) {
        (self.width(), self.height())
    }

    /// The shape statistic as one number, 2^width · 3^height.
    pub fn shape_number(&self) -> BigUint {
        BigUint::from(3u8).pow(self.height() as u32) << self.width()
    }

    /// The lengths of the caterpillar's runs: for each leaf, the steps down to it and up from it.
    pub fn runs(&self) -> Vec<(usize, usize)> {
        let mut runs = Vec::new();
        let mut down = 0;
        for (_, up) in self.caterpillar() {
            down += 1;
            if up > 0 {
                runs.push((core::mem::take(&mut down), up));
            }
        }
        runs
    }

    /// The length of the caterpillar's last run up, which is that of the leftmost branch.
    pub fn last_up_run(&self) -> usize {
        self.caterpillar().last().map_or(0, |(_, up)| up)
    }

    /// Each node in the order of the permutation, with the steps up that follow it.
    pub(crate) fn caterpillar(&self) -> impl Iterator<Item = (u32, usize)> {
        let (depths, items) = (self.depths(), self.to_permutation().0);
        (0..items.len()).map(move |at| {
            let depth = |at: usize| items.get(at).map_or(1, |&item| depths[item as usize + 1]);
            (items[at] + 1, (depth(at) + 1 - depth(at + 1)) as usize)
        })
    }

    fn depths(&self) -> Vec<u32> {
        let mut depths = vec![0; self.0.len()];
        for node in 1..self.0.len() {
            depths[node] = depths[self.0[node] as usize] + 1;
        }
        depths
    }

    /// The trees of power `n` and height at most `height`, by their parent lists in lexicographic
    /// order. Each takes time linear in n, however few there are.
    pub fn with_height_at_most(
        n: usize,
        height: usize,
        limits: Limits,
    ) -> Result<impl Iterator<Item = Self>> {
        limits.check(Limit::Nodes, (n as u64).saturating_add(1))?;
        let star = Self(iter::once(NONE).chain(iter::repeat_n(0, n)).collect());
        Ok(iter::successors((height > 0 || n == 0).then_some(star), move |tree| {
            let depths = tree.depths();
            // The last node that has a later parent with room below it moves there.
            let roomy = |node: usize| (depths[node] as usize) < height;
            let mut last_roomy = n;
            let node = (1..=n).rev().find(|&node| {
                last_roomy = (0..node.min(last_roomy + 1)).rfind(|&at| roomy(at)).unwrap_or(0);
                last_roomy > tree.0[node] as usize
            })?;
            let parent = (tree.0[node] as usize + 1..).find(|&at| roomy(at))?;
            let mut next = tree.clone();
            next.0[node] = parent as u32;
            next.0[node + 1..].fill(0);
            Some(next)
        }))
    }
}
