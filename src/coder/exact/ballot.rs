//! The ballot coder: ranking of binary words in preorder, with the counts rounded down to 64 bits.
//!
//! With m symbols left, k of them nodes, and s = m − 2k subtrees to come, the word can end in s·V
//! ways, where V = binom(m, k)/m. A leaf turns V into V(m − k)/(m − 1), and a node into Vk/(m − 1).
//! The divisor does not depend on the data, so its reciprocal stays off the critical path.

use alloc::vec::Vec;
use core::hint::select_unpredictable as select;

use super::logarithm::POINT;
use super::window::{Sink, Source};
use crate::tree::{Bits, Word};

/// V starts at 2^`TOP`, and is kept at 2^`FLOOR` or more.
const TOP: u32 = 63;
const FLOOR: u32 = 48;

/// A bound, in fixed point, on the share of the interval that rounding loses on a word of M symbols.
///
/// Each reciprocal loses at most m/2⁶⁴. Each product loses at most (m/k)/2⁴⁸ for a node, which sums
/// to less than 22M/2⁴⁸, and 2/2⁴⁸ for a leaf.
pub(super) fn loss(symbols: u64) -> u128 {
    u128::from(symbols * (symbols + (1 << 21))) << (POINT - 64)
}

/// The reciprocal r of m − 1, and r·m modulo 2⁶⁴, which the remainder gives without a product.
#[inline]
const fn reciprocal(divisor: u64) -> (u64, u64) {
    let (quotient, remainder) = (u64::MAX / divisor, u64::MAX % divisor);
    (quotient, quotient.wrapping_add(u64::MAX - remainder))
}

/// The reciprocals that a tree of up to 2,047 nodes needs. A load is quicker than a division.
static RECIPROCALS: [(u64, u64); 4096] = {
    let (mut table, mut divisor) = ([(0, 0); 4096], 1);
    while divisor < table.len() {
        table[divisor] = reciprocal(divisor as u64);
        divisor += 1;
    }
    table
};

/// What a leaf and a node multiply V by, in units of 2⁻⁶⁴.
#[inline]
fn factors(symbols: u64, nodes: u64) -> (u64, u64) {
    let tabled = RECIPROCALS.get(symbols as usize - 1).copied();
    let (unit, both) = tabled.unwrap_or_else(|| reciprocal(symbols - 1));
    (both.wrapping_sub(unit * nodes), unit * nodes)
}

#[inline]
fn scaled(v: u64, factor: u64) -> u64 {
    (wide(v, factor) >> 64) as u64
}

#[inline]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

pub(super) fn write(word: &Word, width: u64, out: &mut Vec<u8>) {
    let mut sink = Sink::new(TOP, width);
    let (mut v, mut symbols, mut nodes) = (1 << TOP, word.len() as u64, word.inner() as u64);
    // What is yet to be added to the sink. It lies within the interval, so it cannot overflow.
    let mut pending = 0;
    for mut limb in word.bits().limbs().iter().copied() {
        let is_last = u64::from(limb.count_ones()) == nodes;
        let end = symbols - u64::from(u64::BITS - if is_last { limb.leading_zeros() } else { 0 });
        while symbols != end {
            let node = limb & 1;
            let (of_leaf, of_node) = factors(symbols, nodes);
            // The factor is chosen before the product, so that each V waits for one product alone.
            let before = v;
            v = scaled(before, select(node == 1, of_node, of_leaf));
            pending += wide(select(node == 1, symbols - 2 * nodes - 1, 0), scaled(before, of_leaf));
            (symbols, nodes, limb) = (symbols - 1, nodes - node, limb >> 1);
            while v >> FLOOR == 0 {
                v <<= 16;
                sink.add(core::mem::take(&mut pending));
                sink.shift();
            }
        }
    }
    sink.add(pending);
    sink.finish(out);
}

pub(super) fn read(n: usize, width: u64, bytes: &[u8]) -> Option<Word> {
    let mut source = Source::new(TOP, width, bytes);
    let mut bits = Bits::zeros(2 * n + 1);
    let (mut v, mut symbols, mut nodes) = (1 << TOP, bits.len() as u64, n as u64);
    for start in (0..bits.len()).step_by(64) {
        let mut limb = 0;
        for at in 0..64 {
            if nodes == 0 {
                break;
            }
            let (of_leaf, of_node) = factors(symbols, nodes);
            let (after_leaf, after_node) = (scaled(v, of_leaf), scaled(v, of_node));
            let leaves = wide(symbols - 2 * nodes - 1, after_leaf);
            let node = source.offset >= leaves;
            source.offset -= select(node, leaves, 0);
            v = select(node, after_node, after_leaf);
            limb |= u64::from(node) << at;
            (symbols, nodes) = (symbols - 1, nodes - u64::from(node));
            while v >> FLOOR == 0 {
                // An offset in the gap that rounding leaves stays outside the interval for good,
                // so it need only be caught before it can overflow.
                if source.offset >> 96 != 0 {
                    return None;
                }
                v <<= 16;
                source.shift();
            }
        }
        bits.or_bits(start, limb);
    }
    source.is_least().then(|| Word::new(bits, 2))
}
