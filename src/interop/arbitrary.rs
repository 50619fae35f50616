//! Valid trees from a fuzzer's bytes.

use alloc::vec::Vec;

use arbitrary::{Arbitrary, Result, Unstructured};

use crate::codec::{Scheme, seed};
use crate::family::{self, for_all_families};
use crate::tree::{self, BinaryTree, OrderedTree, Tree, ValuedBinaryTree, Word};

/// A share of the input, so that what follows the tree has bytes left too.
fn share<'a>(input: &mut Unstructured<'a>) -> Result<&'a [u8]> {
    let len = input.arbitrary_len::<u8>()?;
    input.bytes(len)
}

macro_rules! from_seeds {
    ($($family:ident: $tree:ident),*) => {$(
        impl<'a> Arbitrary<'a> for tree::$tree {
            fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
                share(input).map(family::$family::from_seed)
            }

            fn arbitrary_take_rest(input: Unstructured<'a>) -> Result<Self> {
                Ok(family::$family::from_seed(input.take_rest()))
            }
        }
    )*};
}
for_all_families!(from_seeds);

/// A binary word, and a value for each of its 1s and `extra` more. The word has no more 1s than
/// `bytes` have values for, since values past the end of the input are all alike.
fn with_values<'a, T: Arbitrary<'a>>(bytes: &'a [u8], extra: usize) -> Result<(Word, Vec<T>)> {
    /// What is set aside for a value that can have any length.
    const USUAL_LEN: usize = 8;
    let value_len = match T::try_size_hint(0).unwrap_or((0, None)) {
        (_, Some(most)) => most,
        (least, None) => least + USUAL_LEN,
    };
    // Each node takes two symbols of the seed, and its value.
    let symbols_a_node = value_len.saturating_mul(seed::SYMBOLS_A_BYTE).saturating_add(2);
    let nodes = bytes.len().saturating_mul(seed::SYMBOLS_A_BYTE) / symbols_a_node;
    let (shape, rest) = bytes.split_at(bytes.len() - nodes * value_len);
    let most = if value_len == 0 { usize::MAX } else { nodes.saturating_sub(extra) };
    let word = seed::word(2, most.min(seed::MOST_SIZE), shape);
    let mut rest = Unstructured::new(rest);
    let values = (0..word.inner() + extra).map(|_| rest.arbitrary()).collect::<Result<_>>()?;
    Ok((word, values))
}

impl<'a, T: Arbitrary<'a>> Arbitrary<'a> for Tree<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        Self::arbitrary_take_rest(Unstructured::new(share(input)?))
    }

    fn arbitrary_take_rest(input: Unstructured<'a>) -> Result<Self> {
        let (word, values) = with_values(input.take_rest(), 1)?;
        Ok(Self { shape: OrderedTree(word), values })
    }
}

impl<'a, T: Arbitrary<'a>> Arbitrary<'a> for ValuedBinaryTree<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        Self::arbitrary_take_rest(Unstructured::new(share(input)?))
    }

    fn arbitrary_take_rest(input: Unstructured<'a>) -> Result<Self> {
        let (word, values) = with_values(input.take_rest(), 0)?;
        Ok(Self { shape: BinaryTree::from_word(word), values })
    }
}
