//! Codes the digits that no context predicts, for both models (SPEC.md §9, "Numbers", and §9.1).

use super::decimal::{TENS, split_digits};
use crate::coder::adaptive::context::{BIT, Fields};
use crate::coder::adaptive::range::Coder;

/// A distance from the expected digits has at most this many bits, so that a symbol can tell them.
pub(in crate::archive) const MOST_DISTANCE_BITS: u32 = 15;
/// The most digits that the range coder takes in one step.
const DIGITS_A_STEP: usize = 12;

pub(in crate::archive) fn distance_bits(expected: u128, given: u128) -> u8 {
    (u128::BITS - given.abs_diff(expected).leading_zeros()) as u8
}

/// Codes digits whose distance from those expected has `bits` bits.
#[inline]
pub(in crate::archive) fn near(
    coder: &mut impl Coder,
    expected: u128,
    bits: u8,
    given: u128,
) -> u128 {
    if bits == 0 {
        return expected;
    }
    // The bits below the first, and then the sign.
    let least = 1 << (bits - 1);
    let below_first = given.abs_diff(expected) as u64 & (least - 1);
    let rest = coder.uniform(2 * least, below_first.then(BIT, given < expected));
    let distance = u128::from(least + rest / 2);
    if rest % 2 == 1 { expected.saturating_sub(distance) } else { expected + distance }
}

/// Codes `left` more digits at their full price, and appends them to `prefix`.
#[inline(always)]
pub(in crate::archive) fn uniform<C: Coder>(
    coder: &mut C,
    prefix: u64,
    mut left: usize,
    mut given: u128,
) -> u128 {
    let mut digits = u128::from(prefix);
    while left > 0 {
        let (places, mut part) = (left.min(DIGITS_A_STEP), given);
        left -= places;
        if C::ENCODES && left > 0 {
            (part, given) = split_digits(given, left);
        }
        digits =
            digits * TENS[places] + u128::from(coder.uniform(TENS[places] as u64, part as u64));
    }
    digits
}
