//! Valid trees from a fuzzer's bytes. A byte can stand for a long run, so that short inputs reach
//! deep and wide trees, of up to 64 nodes for each byte.

use alloc::vec::Vec;

use arbitrary::{Arbitrary, Result, Unstructured};

use crate::rank::{Digits, lehmer};
use crate::tree::{
    BinaryTree, Bits, DaryTree, IncreasingTree, LabeledTree, OrderedTree, Permutation, Phylogeny,
    RootedTree, Tree, Twintree, ValuedBinaryTree, Word,
};

/// Keeps a tree of any input within the default limits of every family.
const MOST_SIZE: usize = 20_000;
const MOST_ARITY: usize = 16;

/// A share of the input, so that what follows the tree has bytes left too.
fn share<'a>(input: &mut Unstructured<'a>) -> Result<&'a [u8]> {
    let len = input.arbitrary_len::<u8>()?;
    input.bytes(len)
}

/// A byte below 128 is seven symbols. Any other repeats a node, or a node after its leaves.
fn word(arity: usize, input: &mut Unstructured<'_>) -> Result<Word> {
    let (mut bits, mut open, mut inner) = (Bits::default(), 1, 0);
    let mut push = |node: bool| {
        // The last leaf waits, so that the tree does not end before the input.
        if if node { inner < MOST_SIZE } else { open > 1 } {
            bits.push(node);
            (open, inner) = (open + arity * usize::from(node) - 1, inner + usize::from(node));
        }
    };
    for &byte in share(input)? {
        match byte {
            ..0x80 => (0..7).for_each(|at| push(byte >> at & 1 == 1)),
            _ => (0..=byte & 0x3f).for_each(|_| {
                (1..arity).filter(|_| byte & 0x40 != 0).for_each(|_| push(false));
                push(true);
            }),
        }
    }
    (0..open).for_each(|_| bits.push(false));
    Ok(Word::new(bits, arity))
}

/// Digits for a size that is a multiple of `step`, and at least `least`. A byte below 128 is one
/// digit. Any other is a run of least, greatest or rising digits, which make paths and stars.
fn digits(
    kind: Digits,
    least: usize,
    step: usize,
    input: &mut Unstructured<'_>,
) -> Result<Vec<u32>> {
    let run = |&byte: &u8| {
        core::iter::repeat_n(byte, if byte < 0x80 { 1 } else { 2 * usize::from(byte & 31) + 2 })
    };
    let bytes: Vec<u8> = share(input)?.iter().flat_map(run).take(MOST_SIZE - least).collect();
    let radices = kind.radices(least + bytes.len() / step * step);
    let digit = |(at, (radix, byte)): (u64, (u64, u8))| match byte >> 5 {
        ..4 => (u64::from(byte) * (radix / 128 + 1) + at * (radix / 128)) % radix,
        4 => 0,
        5 => radix - 1,
        6 => at % radix,
        _ => (at + 1) % radix,
    };
    Ok((0..).zip(radices.zip(bytes)).map(|pair| digit(pair) as u32).collect())
}

fn order(step: usize, input: &mut Unstructured<'_>) -> Result<Permutation> {
    Ok(Permutation(lehmer::decode(digits(Digits::Falling, 0, step, input)?)))
}

fn values<'a, T: Arbitrary<'a>>(count: usize, input: &mut Unstructured<'a>) -> Result<Vec<T>> {
    (0..count).map(|_| input.arbitrary()).collect()
}

macro_rules! arbitrary {
    ($($tree:ident $(<$value:ident>)?: |$input:ident| $make:expr;)*) => {$(
        impl<'a $(, $value: Arbitrary<'a>)?> Arbitrary<'a> for $tree $(<$value>)? {
            fn arbitrary($input: &mut Unstructured<'a>) -> Result<Self> {
                Ok($make)
            }
        }
    )*};
}

arbitrary! {
    BinaryTree: |input| Self(word(2, input)?);
    OrderedTree: |input| Self(word(2, input)?);
    DaryTree: |input| Self(word(input.int_in_range(2..=MOST_ARITY)?, input)?);
    Permutation: |input| order(1, input)?;
    LabeledTree: |input| {
        let arity = input.int_in_range(2..=MOST_ARITY)?;
        Self::from_sprouts(arity, order(arity, input)?.as_slice())
    };
    IncreasingTree: |input| Self::from_items(order(1, input)?.as_slice());
    RootedTree: |input| Self::from_prufer(&digits(Digits::Equal, 1, 1, input)?);
    Phylogeny: |input| Self(digits(Digits::Odd, 1, 1, input)?);
    Twintree: |input| Self::from_permutation(&order(1, input)?);
    Tree<T>: |input| {
        let shape = OrderedTree::arbitrary(input)?;
        Self { values: values(shape.node_count(), input)?, shape }
    };
    ValuedBinaryTree<T>: |input| {
        let shape = BinaryTree::arbitrary(input)?;
        Self { values: values(shape.0.inner(), input)?, shape }
    };
}
