//! The family of shapes of any arity.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use bitvec::prelude::{BitSlice, BitVec, Msb0};

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Model, Scheme, natural, values};
use crate::coder::adaptive::shape::Answers;
use crate::error::{ErrorKind, Result};
use crate::rank::{BINARY_WORDS, Words};
use crate::text::newick::write;
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{OrderedTree, Tree, Word};

/// Shapes of any arity. n counts all nodes.
///
/// A shape ranks as the binary tree of its root's children, with each node's first child on the
/// left and its next sibling on the right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ordered;

family!(Ordered, "ordered", OrderedTree);

impl Scheme for Ordered {
    type Value = OrderedTree;
    type Items = Words;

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

    #[inline]
    fn to_item<'a>(&self, tree: &'a OrderedTree) -> Cow<'a, Word> {
        Cow::Borrowed(&tree.0)
    }

    #[inline]
    fn to_tree(&self, _: usize, word: Word) -> OrderedTree {
        OrderedTree(word)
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

    fn write_own(_: Form, tree: &OrderedTree) -> String {
        write::bare(tree.steps())
    }

    fn diagram(tree: &OrderedTree) -> Result<Vec<Tree<Mark>>> {
        Ok(Mark::none(tree.clone()))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> OrderedTree {
        OrderedTree(seed::word(2, seed::MOST_SIZE, seed))
    }
}

impl Ordered {
    /// The natural 2n bits: balanced parentheses, with 1 for "(".
    pub fn encode_natural(&self, tree: &OrderedTree) -> Result<BitVec<u8, Msb0>> {
        natural::write(&tree.0, true, tree.0.len())
    }

    /// The inverse of [`encode_natural`](Self::encode_natural).
    pub fn decode_natural(&self, bits: &BitSlice<u8, Msb0>) -> Result<OrderedTree> {
        if bits.len() < 2 || !bits[0] || bits[bits.len() - 1] {
            return Err(ErrorKind::Unbalanced { at: 0, cause: "no root around the rest" }.into());
        }
        natural::read(2, &bits[1..bits.len() - 1], 1).map(OrderedTree)
    }
}

impl<T> Tree<T> {
    /// The shape's bit string, then each value in `width` bits, from 1 to 64: in all,
    /// n·`width` + ⌈log₂ Catalan(n − 1)⌉ bits.
    pub fn encode_bits(&self, width: u32) -> Result<BitVec<u8, Msb0>>
    where
        T: Copy + Into<u64>,
    {
        values::write(&Ordered, self.shape(), self.values(), width)
    }

    /// The tree of `n` nodes that [`encode_bits`](Self::encode_bits) wrote with this `width`.
    pub fn decode_bits(n: usize, width: u32, bits: &BitSlice<u8, Msb0>) -> Result<Self>
    where
        T: TryFrom<u64>,
    {
        values::read(&Ordered, n, width, bits).map(|(shape, values)| Self { shape, values })
    }
}
