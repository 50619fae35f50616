//! Rooted trees of any arity on labeled leaves, and their bijection with leaf insertions.

use alloc::vec;
use alloc::vec::Vec;

use super::parents::{self, NONE};
use super::permutation::check_distinct;
use super::shape::OrderedTree;
use crate::error::{Error, Result, check_length};

/// A rooted tree on the leaves 0..n, whose other nodes have two or more children, in no order.
///
/// Two spellings of one topology are equal.
///
/// ```
/// use treerank::MultifurcatingTree;
///
/// let tree: MultifurcatingTree = "(elm,(yew,ash,oak));".parse()?;
/// assert_eq!(tree, "((ash,oak,yew),elm);".parse()?);
/// assert_eq!(tree.to_string(), "((0,2,3),1);");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
// The tree grows from leaf 0 by inserting the leaves 1, 2, … in turn, and inner nodes are numbered
// as they arise. Item i − 1 is the place of leaf i, among i leaves and k inner nodes: below k, the
// inner node that it joins; then a new node above one of the leaves; then above an inner node.
pub struct MultifurcatingTree(pub(crate) Vec<u32>);

/// A node, known by the leaf that it came with.
#[derive(Clone, Copy)]
enum Node {
    Leaf(u32),
    Inner(u32),
}

/// How a leaf joined those before it.
#[derive(Clone, Copy)]
enum Join {
    /// As a further child of the inner node that came with this leaf.
    Under(u32),
    /// With a new inner node above this node.
    Above(Node),
}

/// How each leaf joined. Leaf 0 did not, and its entry means nothing.
fn joins(degrees: &[usize], leaves: &[u32]) -> Vec<Join> {
    let mut joins = vec![Join::Under(0); leaves.len()];
    // Each finished subtree's least leaf and root.
    let mut done: Vec<(u32, Node)> = Vec::new();
    let mut leaves = leaves.iter().rev();
    for &degree in degrees.iter().rev() {
        if degree == 0 {
            done.extend(leaves.next().map(|&leaf| (leaf, Node::Leaf(leaf))));
            continue;
        }
        let first = done.len() - degree;
        let children = &mut done[first..];
        // The node came with the second of its children's least leaves, and the others joined it.
        children.select_nth_unstable_by_key(1, |child| child.0);
        let ((least, mut below), maker) = (children[0], children[1].0);
        children[2..].iter().for_each(|child| joins[child.0 as usize] = Join::Under(maker));
        // Nodes that came later were not yet in between. No other node passes them again.
        while let Node::Inner(later) = below
            && later > maker
            && let Join::Above(next) = joins[later as usize]
        {
            below = next;
        }
        joins[maker as usize] = Join::Above(below);
        done.truncate(first);
        done.push((least, Node::Inner(maker)));
    }
    joins
}

impl MultifurcatingTree {
    /// The tree of a shape whose leaves, from left to right, have these labels. No node may have
    /// just one child.
    pub fn join(shape: &OrderedTree, leaves: &[u32]) -> Result<Self> {
        check_length("leaf labels", shape.leaf_count(), leaves.len())?;
        check_distinct(leaves, 0, leaves.len())?;
        let degrees: Vec<_> = shape.degrees().collect();
        if degrees.contains(&1) {
            return Err(Self::only_child());
        }
        // At each leaf, the inner nodes before it, which is also the number of one that it makes.
        let mut numbers = vec![0; leaves.len()];
        let mut inner = 0;
        let place = |(leaf, join): (u32, Join)| {
            numbers[leaf as usize] = inner;
            let node = match join {
                Join::Under(maker) => return numbers[maker as usize],
                Join::Above(Node::Leaf(other)) => other,
                Join::Above(Node::Inner(maker)) => leaf + numbers[maker as usize],
            };
            inner += 1;
            inner - 1 + node
        };
        Ok(Self((0..).zip(joins(&degrees, leaves)).skip(1).map(place).collect()))
    }

    pub(crate) fn only_child() -> Error {
        Error::syntax("a node has 1 child, but a multifurcating tree's nodes have 0, or 2 or more")
    }

    /// The shape with children ordered by their least leaf, and its leaves from left to right.
    pub fn split(&self) -> (OrderedTree, Vec<u32>) {
        let parents = self.parents();
        // Numbered as the climbs from the leaves 0, 1, … first reach them, siblings are in order.
        let (mut numbers, mut nodes) = (vec![NONE; parents.len()], Vec::new());
        for mut node in 0..self.leaf_count() as u32 {
            while node != NONE && numbers[node as usize] == NONE {
                numbers[node as usize] = nodes.len() as u32;
                nodes.push(node);
                node = parents[node as usize];
            }
        }
        let number = |node: u32| numbers.get(node as usize).copied().unwrap_or(NONE);
        let renumbered: Vec<_> = nodes.iter().map(|&node| number(parents[node as usize])).collect();
        let (shape, preorder) = parents::to_tree(&renumbered).into_parts();
        let preorder = preorder.into_iter().map(|number| nodes[number as usize]);
        (shape, preorder.filter(|&node| (node as usize) < self.leaf_count()).collect())
    }

    /// The parent of each leaf, and then of each inner node.
    fn parents(&self) -> Vec<u32> {
        let n = self.leaf_count() as u32;
        let mut parents = vec![NONE; n as usize];
        for (leaf, &place) in (1..).zip(&self.0) {
            let new = parents.len() as u32;
            parents[leaf as usize] = match place.checked_sub(new - n) {
                None => n + place,
                Some(node) => {
                    let below = if node < leaf { node } else { n + node - leaf };
                    let above = core::mem::replace(&mut parents[below as usize], new);
                    parents.push(above);
                    new
                }
            };
        }
        parents
    }

    /// The number of leaves, n.
    pub fn leaf_count(&self) -> usize {
        self.0.len() + 1
    }

    /// The number of nodes, leaves included. Takes linear time.
    pub fn node_count(&self) -> usize {
        let inner = self.0.iter().fold(0, |inner, &place| inner + u32::from(place >= inner));
        self.leaf_count() + inner as usize
    }
}
