//! Twintrees, and their bijections with Baxter permutations and with triples of paths.
//!
//! The bijection with permutations is Dulucq and Guibert's, as Donald Knuth describes it.

use alloc::vec;
use alloc::vec::Vec;

use super::bits::Bits;
use super::permutation::Permutation;
use super::shape::{BinaryTree, Word};
use crate::error::{Error, ErrorKind, Result, check_capacity};

/// Two binary search trees T₀ and T₁ on the nodes 1..=n, in which each node but the last has a
/// right child in exactly one of the two.
///
/// Inserting a permutation's items from first to last gives T₀, and from last to first gives T₁.
/// Each twintree comes from exactly one Baxter permutation. Node k is item k − 1 of a
/// [`Permutation`], and 0 is the null link.
///
/// ```
/// use treerank::Twintree;
///
/// let twins = Twintree::from_permutation(&"3 1 4 2".parse()?);
/// assert_eq!((twins.roots(), twins.links()[2]), ([3, 2], [1, 4, 0, 0]));
/// assert_eq!(twins.to_permutation(), "3 4 1 2".parse()?);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Twintree {
    roots: [u32; 2],
    /// `[l0, r0, l1, r1]` of node k at index k. Index 0 is all null.
    links: Vec<[u32; 4]>,
}

fn bad_link(node: u32, cause: &'static str) -> Error {
    ErrorKind::BadLink { node: node as usize, cause }.into()
}

impl Twintree {
    /// The twintree with these roots, and `[l0, r0, l1, r1]` for the nodes 1, 2, …, n.
    pub fn from_links(roots: [u32; 2], links: &[[u32; 4]]) -> Result<Self> {
        check_capacity(links.len())?;
        let n = links.len() as u32;
        if roots.iter().any(|&root| root > n || (root == 0 && n > 0)) {
            return Err(bad_link(0, "a root is out of range"));
        }
        for (node, &[l0, r0, l1, r1]) in (1..).zip(links) {
            let faults = [
                (l0.max(r0).max(l1).max(r1) > n, "a link is out of range"),
                (l0.max(l1) >= node, "a left link must go to a smaller node"),
                (
                    [r0, r1].iter().any(|r| (1..=node).contains(r)),
                    "a right link must go to a larger node",
                ),
                (l0 != 0 && l1 != 0, "l0 and l1 overlap: one must be null"),
                (r0 != 0 && r1 != 0, "r0 and r1 overlap: one must be null"),
                (r0 == r1 && node < n, "r0 and r1 are both null before the last node"),
            ];
            if let Some(&(_, cause)) = faults.iter().find(|fault| fault.0) {
                return Err(bad_link(node, cause));
            }
        }
        let twins = Self { roots, links: [&[[0; 4]], links].concat() };
        twins.check_inorder(0)?;
        twins.check_inorder(1)?;
        Ok(twins)
    }

    /// Each subtree must hold exactly its interval of nodes. The intervals shrink, so a cycle
    /// shows as a link that leaves one.
    fn check_inorder(&self, tree: usize) -> Result<()> {
        let leaves = [
            "a link of T0 leaves its subtree: wrong inorder or a cycle",
            "a link of T1 leaves its subtree: wrong inorder or a cycle",
        ];
        let skips = ["wrong inorder: T0 skips a node here", "wrong inorder: T1 skips a node here"];
        let mut waiting = vec![(0, self.roots[tree], 1..self.links.len() as u32)];
        while let Some((parent, node, interval)) = waiting.pop() {
            if node == 0 && !interval.is_empty() {
                return Err(bad_link(parent, skips[tree]));
            } else if node != 0 && !interval.contains(&node) {
                return Err(bad_link(parent, leaves[tree]));
            } else if node != 0 {
                let [left, right] = self.children(tree, node);
                waiting.push((node, right, node + 1..interval.end));
                waiting.push((node, left, interval.start..node));
            }
        }
        Ok(())
    }

    fn children(&self, tree: usize, node: u32) -> [u32; 2] {
        let links = &self.links[node as usize];
        [links[2 * tree], links[2 * tree + 1]]
    }

    /// The roots of T₀ and T₁.
    pub fn roots(&self) -> [u32; 2] {
        self.roots
    }

    /// `[l0, r0, l1, r1]` for the nodes 1, 2, …, n.
    pub fn links(&self) -> &[[u32; 4]] {
        &self.links[1..]
    }

    /// The number of nodes, n.
    pub fn node_count(&self) -> usize {
        self.links.len() - 1
    }

    /// The shapes of T₀ and T₁, with a leaf for each null link.
    pub fn shapes(&self) -> Result<[BinaryTree; 2]> {
        check_capacity(2 * self.node_count() + 1)?;
        Ok([0, 1].map(|tree| {
            let (mut bits, mut waiting) = (Bits::default(), vec![self.roots[tree]]);
            while let Some(node) = waiting.pop() {
                bits.push(node != 0);
                if node != 0 {
                    waiting.extend(self.children(tree, node).iter().rev());
                }
            }
            BinaryTree::from_word(Word::new(bits, 2))
        }))
    }

    /// The twintree of any permutation, in linear time.
    pub fn from_permutation(order: &Permutation) -> Self {
        let times = order.inverse().0;
        let mut twins = Self { roots: [0; 2], links: vec![[0; 4]; order.len() + 1] };
        // A search tree is heap-ordered by insertion time, so it can be built from left to right
        // along its right spine.
        for (tree, flip) in [(0, 0), (1, u32::MAX)] {
            let mut spine: Vec<(u32, u32)> = Vec::new();
            for (node, time) in (1..).zip(times.iter().map(|time| time ^ flip)) {
                while let Some((later, _)) = spine.pop_if(|last| last.1 > time) {
                    twins.links[node as usize][2 * tree] = later;
                }
                twins.hang_right(tree, spine.last().map_or(0, |last| last.0), node);
                spine.push((node, time));
            }
        }
        twins
    }

    /// Makes `node` the right child of `parent`, or the root if that is 0.
    fn hang_right(&mut self, tree: usize, parent: u32, node: u32) {
        match parent {
            0 => self.roots[tree] = node,
            _ => self.links[parent as usize][2 * tree + 1] = node,
        }
    }

    /// The Baxter permutation of this twintree, in linear time.
    pub fn to_permutation(&self) -> Permutation {
        // Each node's children in T₀, then twice its parent in T₁ plus the side it hangs on.
        let mut nodes: Vec<[u32; 3]> = self.links.iter().map(|l| [l[0], l[1], 0]).collect();
        for (parent, links) in (0..).zip(&self.links) {
            nodes[links[2] as usize][2] = 2 * parent;
            nodes[links[3] as usize][2] = 2 * parent + 1;
        }
        let mut items = Vec::with_capacity(self.node_count());
        let mut root = self.roots[0];
        // The root of T₀ comes first, and is a leaf of T₁. Its parent there is its neighbour in
        // value, and that neighbour's side of T₀ must come before the other, which moves under it.
        while root != 0 {
            items.push(root - 1);
            let node = nodes[root as usize];
            let (neighbour, side) = (node[2] as usize / 2, node[2] as usize % 2);
            root = node[1 - side];
            match root {
                0 => root = node[side],
                _ => nodes[neighbour][side] = node[side],
            }
        }
        Permutation(items)
    }

    /// Three paths of n − 1 steps, each step in three bits. For the node k, from the high bit:
    /// it is a left child in T₁; it has a right child in T₀; it is not a left child in T₀.
    pub(crate) fn to_paths(&self) -> Vec<u8> {
        let mut steps: Vec<u8> = self.links.iter().map(|l| u8::from(l[1] != 0) << 1 | 1).collect();
        for links in &self.links {
            steps[links[0] as usize] &= !1;
            steps[links[2] as usize] |= 4;
        }
        steps.pop();
        steps.into_iter().skip(1).collect()
    }

    /// `steps` must be three paths that do not cross and that end together.
    pub(crate) fn from_paths(n: usize, steps: &[u8]) -> Self {
        let mut twins = Self { roots: [0; 2], links: vec![[0; 4]; n + 1] };
        for tree in 0..2 {
            // The open chains of left links: the node each hangs from, and its top so far.
            let mut chains = vec![(0, 0)];
            for node in 1..=n as u32 {
                let (is_top, has_right) = match (steps.get(node as usize - 1), tree) {
                    (None, _) => (true, false),
                    (Some(step), 0) => (step & 1 != 0, step & 2 != 0),
                    (Some(step), _) => (step & 4 == 0, step & 2 == 0),
                };
                let (parent, below) = chains.pop().unwrap_or_default();
                twins.links[node as usize][2 * tree] = below;
                match is_top {
                    true => twins.hang_right(tree, parent, node),
                    false => chains.push((parent, node)),
                }
                if has_right {
                    chains.push((node, 0));
                }
            }
        }
        twins
    }
}
