//! The family of d-ary shapes.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use bitvec::prelude::{BitSlice, BitVec, Msb0};

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Exact, Mark, Scheme, natural};
use crate::error::Result;
use crate::rank::Words;
use crate::text::newick::write;
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{DaryTree, OrderedTree, Tree, Word, check_arity, check_same_arity};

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

family!(Dary, "dary" with arity, DaryTree);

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

impl Scheme for Dary {
    type Value = DaryTree;
    type Items = Words;

    fn items(&self) -> &Words {
        &self.0
    }

    fn growth(&self) -> (u64, u64) {
        (self.arity() as u64, 1)
    }

    fn size_of(&self, tree: &DaryTree) -> Result<usize> {
        check_same_arity(self.arity(), tree.arity()).map(|()| tree.0.inner())
    }

    #[inline]
    fn to_item<'a>(&self, tree: &'a DaryTree) -> Cow<'a, Word> {
        Cow::Borrowed(&tree.0)
    }

    #[inline]
    fn to_tree(&self, _: usize, word: Word) -> DaryTree {
        DaryTree::from_word(word)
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

    fn write_own(_: Form, tree: &DaryTree) -> String {
        write::bare(tree.steps())
    }

    fn diagram(tree: &DaryTree) -> Result<Vec<Tree<Mark>>> {
        Ok(Mark::none(tree.to_ordered()))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> DaryTree {
        let (arity, seed) = seed::arity(seed);
        DaryTree::from_word(seed::word(arity, seed::MOST_SIZE, seed))
    }
}

impl Dary {
    /// The natural dn bits: in preorder, 1 for an inner node and 0 for a leaf, less the last 0.
    pub fn encode_natural(&self, tree: &DaryTree) -> Result<BitVec<u8, Msb0>> {
        check_same_arity(self.arity(), tree.arity())?;
        natural::write(&tree.0, false, tree.0.len() - 1)
    }

    /// The inverse of [`encode_natural`](Self::encode_natural).
    pub fn decode_natural(&self, bits: &BitSlice<u8, Msb0>) -> Result<DaryTree> {
        natural::read(self.arity(), bits, 0).map(DaryTree::from_word)
    }
}
