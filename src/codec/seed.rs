//! Words and digits from a fuzzer's bytes, the *seed*. A byte can stand for a long run, so that short
//! seeds reach deep and wide trees, of up to 64 nodes for each byte.

use alloc::vec::Vec;
use core::iter::repeat_n;

use crate::limits::{Limit, Limits};
use crate::rank::{Digits, lehmer};
use crate::tree::{Bits, Permutation, Word};

/// Keeps the tree of any seed within the default limits of its family.
pub(crate) const MOST_SIZE: usize = 20_000;
pub(crate) const MOST_UNORDERED: usize = Limits::new().get(Limit::Unordered);
const MOST_ARITY: usize = 16;

/// A byte from here on stands for a run.
const RUN: u8 = 0x80;
/// The symbols of a word that a byte below [`RUN`] stands for.
pub(crate) const SYMBOLS_A_BYTE: usize = 7;

/// An arity from the first byte, and the rest of the seed.
pub(crate) fn arity(seed: &[u8]) -> (usize, &[u8]) {
    let (first, rest) = seed.split_first().unwrap_or((&0, &[]));
    (2 + usize::from(*first) % (MOST_ARITY - 1), rest)
}

/// A word with at most `most` 1s. A run repeats a node, or a node after its leaves.
pub(crate) fn word(arity: usize, most: usize, seed: &[u8]) -> Word {
    const AFTER_LEAVES: u8 = 0x40;
    let (mut bits, mut open, mut inner) = (Bits::default(), 1, 0);
    let mut push = |node: bool| {
        // The last leaf waits, so that the tree does not end before the seed.
        if if node { inner < most } else { open > 1 } {
            bits.push(node);
            (open, inner) = (open + arity * usize::from(node) - 1, inner + usize::from(node));
        }
    };
    for &byte in seed {
        match byte {
            ..RUN => (0..SYMBOLS_A_BYTE).for_each(|at| push(byte >> at & 1 == 1)),
            _ => (0..=byte % AFTER_LEAVES).for_each(|_| {
                (1..arity).filter(|_| byte & AFTER_LEAVES != 0).for_each(|_| push(false));
                push(true);
            }),
        }
    }
    (0..open).for_each(|_| bits.push(false));
    Word::new(bits, arity)
}

/// Digits for a size that is a multiple of `step`, and at least `least`. A byte is one digit, or a
/// run of least, greatest or rising digits, which make paths and stars.
pub(crate) fn digits(kind: Digits, least: usize, step: usize, seed: &[u8]) -> Vec<u32> {
    const RUN_LENGTHS: u8 = 32;
    let run = |&byte: &u8| {
        repeat_n(byte, if byte < RUN { 1 } else { 2 * usize::from(byte % RUN_LENGTHS) + 2 })
    };
    let bytes: Vec<u8> = seed.iter().flat_map(run).take(MOST_SIZE - least).collect();
    let radices = kind.radices(least + bytes.len() / step * step);
    let digit = |(at, (radix, byte)): (u64, (u64, u8))| {
        let stride = radix / u64::from(RUN);
        match byte.checked_sub(RUN).map(|run| run / RUN_LENGTHS) {
            None => (u64::from(byte) * (stride + 1) + at * stride) % radix,
            Some(0) => 0,
            Some(1) => radix - 1,
            Some(2) => at % radix,
            Some(_) => (at + 1) % radix,
        }
    };
    (0..).zip(radices.zip(bytes)).map(|pair| digit(pair) as u32).collect()
}

/// A permutation whose length is a multiple of `step`.
pub(crate) fn permutation(step: usize, seed: &[u8]) -> Permutation {
    Permutation(lehmer::decode(digits(Digits::Falling, 0, step, seed)))
}
