//! The three families of shapes, whose trees are words.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use core::fmt;

use super::api::family;
use super::scheme::{Exact, Model, Scheme};
use crate::code::shape::Answers;
use crate::error::{ErrorKind, Result};
use crate::rank::{BINARY_WORDS, Words};
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{BinaryTree, DaryTree, OrderedTree, Word, check_arity};

/// Binary shapes. n counts the inner nodes.
///
/// They are ranked by the left subtree's size, then by its rank, then by the right subtree's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Binary;

/// Shapes of any arity. n counts all nodes.
///
/// A shape ranks as the binary tree of its root's children, with each node's first child on the
/// left and its next sibling on the right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ordered;

/// Shapes whose nodes have 0 or d children. n counts the inner nodes.
///
/// They are ranked by the first child's size, then by its rank, and likewise by the other children.
/// The value holds tables, so keep it for as long as it is needed.
///
/// ```
/// use treerank::{Dary, Family};
///
/// let octree = Dary::new(8)?;
/// assert_eq!((octree.bit_width(1000)?, octree.natural_width(1000)?), (4330, 8000));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Dary(Words);

family!(Binary: BinaryTree);
family!(Ordered: OrderedTree);
family!(Dary: DaryTree);

impl Dary {
    /// The family of this arity, which is 2 or more.
    pub fn new(arity: usize) -> Result<Self> {
        check_arity(arity).map(|()| Self(Words::new(arity)))
    }

    /// The number of children that each inner node has.
    pub fn arity(&self) -> usize {
        self.0.arity()
    }
}

impl fmt::Debug for Dary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dary").field("arity", &self.arity()).finish()
    }
}

pub(super) fn check_same_arity(expected: usize, found: usize) -> Result<()> {
    if expected != found {
        return Err(ErrorKind::ArityMismatch { expected, found }.into());
    }
    Ok(())
}

/// What is alike in the three schemes.
macro_rules! words {
    ($tree:ident) => {
        type Value = $tree;
        type Items = Words;

        #[inline]
        fn to_item<'a>(&self, tree: &'a $tree) -> Cow<'a, Word> {
            Cow::Borrowed(&tree.0)
        }

        #[inline]
        fn to_tree(&self, _: usize, word: Word) -> $tree {
            $tree(word)
        }

        fn write_own(&self, _: Form, tree: &$tree) -> String {
            tree.to_string()
        }
    };
}

impl Scheme for Binary {
    words!(BinaryTree);

    const MODEL: Option<Model<Self>> =
        Some(Model { answers: Answers::First, word: |tree| &tree.0, tree: BinaryTree });

    #[inline]
    fn items(&self) -> &Words {
        &BINARY_WORDS
    }

    #[inline]
    fn growth(&self) -> (u64, u64) {
        (2, 1)
    }

    #[inline]
    fn size_of(&self, tree: &BinaryTree) -> Result<usize> {
        Ok(tree.0.len() / 2)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * n
    }

    fn read_own(&self, _: Form, with: &mut Readers, input: &mut Input) -> Result<Next<BinaryTree>> {
        with.newick.tree(input)?.and_then(|tree| tree.with_shape(BinaryTree::from_ordered))
    }
}

impl Scheme for Ordered {
    words!(OrderedTree);

    const LEAST: usize = 1;
    const MODEL: Option<Model<Self>> =
        Some(Model { answers: Answers::All, word: |tree| &tree.0, tree: OrderedTree });

    #[inline]
    fn items(&self) -> &Words {
        &BINARY_WORDS
    }

    #[inline]
    fn growth(&self) -> (u64, u64) {
        (1, 1)
    }

    #[inline]
    fn item_size(&self, n: usize) -> usize {
        n - 1
    }

    #[inline]
    fn size_of(&self, tree: &OrderedTree) -> Result<usize> {
        Ok(tree.0.len() / 2 + 1)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * n
    }

    fn read_own(
        &self,
        _: Form,
        with: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<OrderedTree>> {
        with.newick.tree(input)?.and_then(|tree| Ok(tree.into_shape()))
    }
}

impl Scheme for Dary {
    words!(DaryTree);

    fn items(&self) -> &Words {
        &self.0
    }

    fn growth(&self) -> (u64, u64) {
        (self.arity() as u64, 1)
    }

    fn size_of(&self, tree: &DaryTree) -> Result<usize> {
        check_same_arity(self.arity(), tree.arity()).map(|()| tree.0.inner())
    }

    fn natural_bits(&self, n: u64) -> u64 {
        self.arity() as u64 * n
    }

    fn slowness(&self, work: Exact) -> u64 {
        if work == Exact::Rank { (self.arity() as u64).div_ceil(8).isqrt() } else { 1 }
    }

    fn read_own(&self, _: Form, with: &mut Readers, input: &mut Input) -> Result<Next<DaryTree>> {
        let build = |shape: &OrderedTree| DaryTree::from_ordered(self.arity(), shape);
        with.newick.tree(input)?.and_then(|tree| tree.with_shape(build))
    }
}
