//! §2: reasons, logarithms and varints.

use super::Refusal;
use num_bigint::BigUint;

pub const TOO_SMALL: Refusal = "too-small";
pub const RANK_OUT_OF_RANGE: Refusal = "rank-out-of-range";
pub const TRUNCATED: Refusal = "truncated";
pub const BLOB_LENGTH: Refusal = "blob-length";
pub const NON_CANONICAL: Refusal = "non-canonical";
pub const NEWER_VERSION: Refusal = "newer-version";
pub const NOT_AN_ARCHIVE: Refusal = "not-an-archive";
pub const NOT_A_DICTIONARY: Refusal = "not-a-dictionary";
pub const NOT_A_VIEW: Refusal = "not-a-view";
pub const NOT_A_ROW: Refusal = "not-a-row";
pub const NOT_A_PAGE: Refusal = "not-a-page";
pub const DAMAGED: Refusal = "damaged";
pub const WRONG_DICTIONARY: Refusal = "wrong-dictionary";
pub const LIMIT: Refusal = "limit";

/// ⌈log₂ x⌉, and 0 for 0.
pub fn bits(x: u64) -> u64 {
    if x <= 1 { 0 } else { u64::from((x - 1).ilog2()) + 1 }
}

pub fn big(x: u64) -> BigUint {
    BigUint::from(x)
}

pub fn two_to(power: u64) -> BigUint {
    big(1) << power
}

/// Multiplies by halves, which keeps long products fast.
pub fn product(factors: &[u64]) -> BigUint {
    if factors.len() <= 32 {
        return factors.iter().fold(big(1), |product, &factor| product * factor);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    product(left) * product(right)
}

/// x (x + 1) / 2, the pairs of x things with repeats and in no order.
pub fn pairs(x: &BigUint) -> BigUint {
    x * (x + 1u8) / 2u8
}

/// The greatest x below `end` that `fits`, by binary search. All from 0 to that x must fit.
pub fn greatest_below(end: &BigUint, fits: impl Fn(&BigUint) -> bool) -> BigUint {
    let mut x = big(0);
    for place in (0..end.bits()).rev() {
        let greater = &x + two_to(place);
        if greater < *end && fits(&greater) {
            x = greater;
        }
    }
    x
}

/// Takes `length` bytes off the front of `input`.
pub fn take<'a>(input: &mut &'a [u8], length: u64) -> Result<&'a [u8], Refusal> {
    let length = usize::try_from(length).map_err(|_| TRUNCATED)?;
    let (front, rest) = input.split_at_checked(length).ok_or(TRUNCATED)?;
    *input = rest;
    Ok(front)
}

/// Takes a varint off the front of `input`.
pub fn varint(input: &mut &[u8]) -> Result<u64, Refusal> {
    let mut value = 0;
    for i in 0..9 {
        let byte = take(input, 1)?[0];
        value |= u64::from(byte & 0x7f) << (7 * i);
        if byte < 0x80 {
            return if byte == 0 && i > 0 { Err(NON_CANONICAL) } else { Ok(value) };
        }
    }
    Err(NON_CANONICAL)
}

/// Fails, in the sense of §6, unless `condition` holds.
pub fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}
