//! The family of binary shapes.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use bitvec::prelude::{BitSlice, BitVec, Msb0};

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Model, Scheme, natural, values};
use crate::coder::adaptive::shape::Answers;
use crate::error::Result;
use crate::rank::{BINARY_WORDS, Words};
use crate::text::newick::write;
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{BinaryTree, Tree, ValuedBinaryTree, Word};

/// Binary shapes. n counts the inner nodes.
///
/// They are ranked by the left subtree's size, then by its rank, then by the right subtree's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Binary;

family!(Binary, "binary", BinaryTree);

impl Scheme for Binary {
    type Value = BinaryTree;
    type Items = Words;

    const MODEL: Option<Model<Self>> =
        Some(Model { answers: Answers::First, word: |tree| &tree.0, tree: BinaryTree::from_word });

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

    #[inline]
    fn to_item<'a>(&self, tree: &'a BinaryTree) -> Cow<'a, Word> {
        Cow::Borrowed(&tree.0)
    }

    #[inline]
    fn to_tree(&self, _: usize, word: Word) -> BinaryTree {
        BinaryTree::from_word(word)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * n
    }

    fn read_own(&self, _: Form, with: &mut Readers, input: &mut Input) -> Result<Next<BinaryTree>> {
        with.newick.tree(input)?.and_then(|tree| tree.with_shape(BinaryTree::from_ordered))
    }

    fn write_own(_: Form, tree: &BinaryTree) -> String {
        write::bare(tree.steps())
    }

    fn diagram(tree: &BinaryTree) -> Result<Vec<Tree<Mark>>> {
        Ok(Mark::none(tree.to_ordered()))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> BinaryTree {
        BinaryTree::from_word(seed::word(2, seed::MOST_SIZE, seed))
    }
}

impl Binary {
    /// The natural 2n bits: in preorder, 1 for an inner node and 0 for a leaf, less the last 0.
    pub fn encode_natural(&self, tree: &BinaryTree) -> Result<BitVec<u8, Msb0>> {
        natural::write(&tree.0, false, tree.0.len() - 1)
    }

    /// The inverse of [`encode_natural`](Self::encode_natural).
    pub fn decode_natural(&self, bits: &BitSlice<u8, Msb0>) -> Result<BinaryTree> {
        natural::read(2, bits, 0).map(BinaryTree::from_word)
    }
}

impl<T> ValuedBinaryTree<T> {
    /// The shape's bit string, then each value in `width` bits, from 1 to 64: in all,
    /// n·`width` + ⌈log₂ Catalan(n)⌉ bits.
    ///
    /// ```
    /// use treerank::ValuedBinaryTree;
    ///
    /// let tree = ValuedBinaryTree::new("((,),(,));".parse()?, vec![2u8, 1, 3])?;
    /// let bits = tree.encode_bits(2)?;
    /// assert_eq!(bits.len(), 3 * 2 + 3);
    /// assert_eq!(ValuedBinaryTree::decode_bits(3, 2, &bits)?, tree);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn encode_bits(&self, width: u32) -> Result<BitVec<u8, Msb0>>
    where
        T: Copy + Into<u64>,
    {
        values::write(&Binary, self.shape(), self.values(), width)
    }

    /// The tree of `n` nodes that [`encode_bits`](Self::encode_bits) wrote with this `width`.
    pub fn decode_bits(n: usize, width: u32, bits: &BitSlice<u8, Msb0>) -> Result<Self>
    where
        T: TryFrom<u64>,
    {
        values::read(&Binary, n, width, bits).map(|(shape, values)| Self { shape, values })
    }
}
