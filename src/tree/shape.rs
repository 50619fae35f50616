//! Trees without labels.

use alloc::string::String;
use alloc::vec::Vec;
use core::{fmt, iter};

use super::{Bits, TreeBuilder, Word};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_NODES, check_capacity};

/// A shape whose nodes have any number of children, in order.
///
/// Nodes are numbered in preorder from 0. A shape takes about 4 bits a node in memory, and a step
/// to a parent or sibling takes logarithmic time at worst.
///
/// ```
/// use treerank::OrderedTree;
///
/// let tree: OrderedTree = "((,),);".parse()?;
/// assert_eq!(tree, OrderedTree::from_degrees([2, 2, 0, 0, 0])?);
/// assert_eq!(tree.children(0).collect::<Vec<_>>(), [1, 4]);
/// assert_eq!((tree.parent(3), tree.subtree_size(1), tree.height()), (Some(1), 3, 2));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
// The word is the balanced parentheses less the first, with 1 for "(". That is also the word of
// the binary tree that has first children on the left and next siblings on the right.
pub struct OrderedTree(pub(crate) Word);

/// A shape whose nodes have 0 or 2 children. Nodes, leaves included, are numbered in preorder.
///
/// ```
/// use treerank::BinaryTree;
///
/// let cherry = BinaryTree::join(&BinaryTree::leaf(), &BinaryTree::leaf())?;
/// let tree = BinaryTree::join(&cherry, &BinaryTree::leaf())?;
/// assert_eq!(tree.to_string(), "((,),);");
/// assert_eq!(tree.postorder().collect::<Vec<_>>(), [2, 3, 1, 4, 0]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BinaryTree(pub(crate) Word);

/// A shape whose nodes have 0 or d children. Nodes, leaves included, are numbered in preorder.
///
/// ```
/// use treerank::DaryTree;
///
/// let tree = DaryTree::from_ordered(3, &"(,(,,),);".parse()?)?;
/// assert_eq!((tree.arity(), tree.node_count(), tree.leaf_count()), (3, 7, 5));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DaryTree(pub(crate) Word);

/// One step of a walk around a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Enter,
    Leave,
}

pub(crate) fn check_arity(arity: usize) -> Result<()> {
    if !(2..MAX_NODES).contains(&arity) {
        return Err(ErrorKind::InvalidArity { arity }.into());
    }
    Ok(())
}

impl OrderedTree {
    /// Builds a tree from each node's number of children, in preorder.
    pub fn from_degrees(degrees: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut builder = TreeBuilder::new();
        let mut missing = Vec::new();
        for (at, degree) in degrees.into_iter().enumerate() {
            if at > 0 && missing.is_empty() {
                return Err(ErrorKind::Unbalanced { at, cause: "a second root" }.into());
            }
            builder.open(());
            missing.push(degree);
            while missing.pop_if(|left| *left == 0).is_some() {
                builder.close();
                if let Some(left) = missing.last_mut() {
                    *left -= 1;
                }
            }
        }
        match missing.is_empty() {
            true => Ok(builder.finish()?.into_parts().0),
            false => {
                let at = builder.node_count();
                Err(ErrorKind::Unbalanced { at, cause: "a missing child" }.into())
            }
        }
    }

    /// Builds a tree from balanced parentheses, one pair a node: a lone leaf is `()`.
    pub fn from_parentheses(text: &str) -> Result<Self> {
        let mut builder = TreeBuilder::new();
        for (at, symbol) in text.chars().enumerate() {
            match symbol {
                '(' => builder.open(()),
                ')' => builder.close(),
                _ => return Err(ErrorKind::Unbalanced { at, cause: "not a parenthesis" }.into()),
            };
        }
        Ok(builder.finish()?.into_parts().0)
    }

    /// The number of nodes, leaves included.
    pub fn node_count(&self) -> usize {
        self.0.inner() + 1
    }

    /// The number of nodes with no children.
    pub fn leaf_count(&self) -> usize {
        // A leaf is a 0 right after a 1, counting the root's implied 1.
        let (mut before, mut leaves) = (1, 0);
        for &limb in self.0.bits().limbs() {
            leaves += ((limb << 1 | before) & !limb).count_ones() as usize;
            before = limb >> 63;
        }
        leaves
    }

    /// The parent of `node`. `None` for the root, and if there is no such node.
    pub fn parent(&self, node: usize) -> Option<usize> {
        let at = self.0.nth_one(node.checked_sub(1)?)?;
        let above = self.0.backward(at, self.0.excess(at) - 1);
        Some(above.map_or(0, |above| self.0.ones_before(above) + 1))
    }

    /// The nodes in the subtree of `node`, itself included. 0 if there is no such node.
    pub fn subtree_size(&self, node: usize) -> usize {
        let Some(rank) = node.checked_sub(1) else { return self.node_count() };
        self.0.nth_one(rank).map_or(0, |at| (self.0.forward(at, self.0.excess(at)) - at) / 2)
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = Step> {
        let step = |bit| if bit { Step::Enter } else { Step::Leave };
        iter::once(Step::Enter).chain(self.0.bits().iter().map(step))
    }

    /// The word of this tree as a tree of the given arity.
    fn to_word(&self, arity: usize) -> Result<Word> {
        check_arity(arity)?;
        let mut bits = Bits::with_capacity(self.node_count());
        for (node, children) in self.degrees().enumerate() {
            if children != 0 && children != arity {
                return Err(ErrorKind::WrongDegree { node, children, arity }.into());
            }
            bits.push(children != 0);
        }
        Ok(Word::new(bits, arity))
    }
}

impl BinaryTree {
    /// The tree that is one leaf.
    pub fn leaf() -> Self {
        Self(Word::new(Bits::zeros(1), 2))
    }

    /// A new root above copies of two trees. For large trees, [`TreeBuilder`] avoids the copying.
    pub fn join(left: &Self, right: &Self) -> Result<Self> {
        check_capacity(1 + left.node_count() + right.node_count())?;
        let mut bits = Bits::from_iter([true]);
        bits.append(left.0.bits());
        bits.append(right.0.bits());
        Ok(Self(Word::new(bits, 2)))
    }

    /// The same shape as a binary tree, or an error that names a node of another degree.
    pub fn from_ordered(tree: &OrderedTree) -> Result<Self> {
        tree.to_word(2).map(Self)
    }

    /// Builds a tree from each node's number of children, in preorder.
    pub fn from_degrees(degrees: impl IntoIterator<Item = usize>) -> Result<Self> {
        Self::from_ordered(&OrderedTree::from_degrees(degrees)?)
    }

    /// Builds a tree from balanced parentheses, one pair a node: a lone leaf is `()`.
    pub fn from_parentheses(text: &str) -> Result<Self> {
        Self::from_ordered(&OrderedTree::from_parentheses(text)?)
    }
}

impl DaryTree {
    /// The same shape as a d-ary tree, or an error that names a node of another degree.
    pub fn from_ordered(arity: usize, tree: &OrderedTree) -> Result<Self> {
        tree.to_word(arity).map(Self)
    }

    /// Builds a tree from each node's number of children, in preorder.
    pub fn from_degrees(arity: usize, degrees: impl IntoIterator<Item = usize>) -> Result<Self> {
        Self::from_ordered(arity, &OrderedTree::from_degrees(degrees)?)
    }

    /// Builds a tree from balanced parentheses, one pair a node: a lone leaf is `()`.
    pub fn from_parentheses(arity: usize, text: &str) -> Result<Self> {
        Self::from_ordered(arity, &OrderedTree::from_parentheses(text)?)
    }

    /// The number of children that each inner node has.
    pub fn arity(&self) -> usize {
        self.0.arity()
    }
}

impl Word {
    /// The walk around the tree.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let mut symbols = self.bits().iter();
        // For each open node, the children not yet entered.
        let mut missing: Vec<u32> = Vec::new();
        iter::from_fn(move || {
            match missing.last_mut() {
                Some(0) => return missing.pop().map(|_| Step::Leave),
                Some(left) => *left -= 1,
                None => {}
            }
            missing.push(if symbols.next()? { self.arity() as u32 } else { 0 });
            Some(Step::Enter)
        })
    }
}

/// What the two types of fixed arity share. A node's number is its position in the word.
macro_rules! fixed_arity {
    ($($tree:ident)*) => {$(
        impl $tree {
            /// The number of nodes, leaves included.
            pub fn node_count(&self) -> usize {
                self.0.len()
            }

            /// The number of nodes with no children.
            pub fn leaf_count(&self) -> usize {
                self.0.len() - self.0.inner()
            }

            /// The parent of `node`. `None` for the root, and if there is no such node.
            pub fn parent(&self, node: usize) -> Option<usize> {
                (node < self.0.len()).then(|| self.0.parent(node))?
            }

            /// The nodes in the subtree of `node`, itself included. 0 if there is no such node.
            pub fn subtree_size(&self, node: usize) -> usize {
                if node < self.0.len() { self.0.subtree_end(node) - node } else { 0 }
            }

            /// The same shape, with the same node numbers, as a tree of any arity.
            pub fn to_ordered(&self) -> OrderedTree {
                let bits = self.steps().skip(1).map(|step| step == Step::Enter).collect();
                OrderedTree(Word::new(bits, 2))
            }

            pub(crate) fn steps(&self) -> impl Iterator<Item = Step> {
                self.0.steps()
            }
        }
    )*};
}
fixed_arity!(BinaryTree DaryTree);

/// What all three types derive from `subtree_size` and `steps`.
macro_rules! walks {
    ($($tree:ident)*) => {$(
        impl $tree {
            /// The children of `node`, in order. Empty if there is no such node.
            pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
                let end = node + self.subtree_size(node);
                let inside = move |child: usize| (child < end).then_some(child);
                let next = move |&child: &usize| inside(child + self.subtree_size(child));
                iter::successors(inside(node.saturating_add(1)), next)
            }

            /// The number of edges on the longest way down from the root. Takes linear time.
            pub fn height(&self) -> usize {
                self.depths().max().unwrap_or(0)
            }

            /// Each node's distance from the root, in preorder.
            pub fn depths(&self) -> impl Iterator<Item = usize> {
                depths(self.steps())
            }

            /// Each node's number of children, in preorder.
            pub fn degrees(&self) -> impl Iterator<Item = usize> + use<> {
                degrees(self.steps()).into_iter().map(|degree| degree as usize)
            }

            /// The nodes, each before its children. That is how they are numbered.
            pub fn preorder(&self) -> core::ops::Range<usize> {
                0..self.node_count()
            }

            /// The nodes, each after its children.
            pub fn postorder(&self) -> impl Iterator<Item = usize> {
                postorder(self.steps())
            }

            /// Balanced parentheses, one pair a node.
            pub fn to_parentheses(&self) -> String {
                self.steps().map(|step| if step == Step::Enter { '(' } else { ')' }).collect()
            }
        }

        impl fmt::Debug for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($tree)).field(&self.to_parentheses()).finish()
            }
        }
    )*};
}
walks!(OrderedTree BinaryTree DaryTree);

fn depths(steps: impl Iterator<Item = Step>) -> impl Iterator<Item = usize> {
    let mut open = 0;
    steps.filter_map(move |step| {
        open = if step == Step::Enter { open + 1 } else { open - 1 };
        (step == Step::Enter).then(|| open - 1)
    })
}

fn degrees(steps: impl Iterator<Item = Step>) -> Vec<u32> {
    let mut degrees = Vec::new();
    let mut open: Vec<u32> = Vec::new();
    for step in steps {
        if step == Step::Leave {
            open.pop();
            continue;
        }
        if let Some(&parent) = open.last() {
            degrees[parent as usize] += 1;
        }
        open.push(degrees.len() as u32);
        degrees.push(0);
    }
    degrees
}

fn postorder(steps: impl Iterator<Item = Step>) -> impl Iterator<Item = usize> {
    let mut open: Vec<u32> = Vec::new();
    let mut entered = 0;
    steps.filter_map(move |step| {
        if step == Step::Leave {
            return open.pop().map(|node| node as usize);
        }
        open.push(entered);
        entered += 1;
        None
    })
}

impl From<BinaryTree> for DaryTree {
    fn from(tree: BinaryTree) -> Self {
        Self(tree.0)
    }
}

impl TryFrom<DaryTree> for BinaryTree {
    type Error = Error;

    fn try_from(tree: DaryTree) -> Result<Self> {
        match tree.arity() {
            2 => Ok(Self(tree.0)),
            found => Err(ErrorKind::ArityMismatch { expected: 2, found }.into()),
        }
    }
}
