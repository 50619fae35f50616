//! Exactly uniform numbers. `rand`'s own ranges are very slightly biased, and may change between
//! its releases.

use num_bigint::BigUint;
use rand_core::Rng;

/// By Lemire's multiplication with rejection.
pub(super) fn below<R: Rng + ?Sized>(bound: u64, rng: &mut R) -> u64 {
    loop {
        let wide = u128::from(rng.next_u64()) * u128::from(bound);
        if wide as u64 >= bound || wide as u64 >= bound.wrapping_neg() % bound {
            return (wide >> 64) as u64;
        }
    }
}

pub(super) fn big_below<R: Rng + ?Sized>(bound: &BigUint, rng: &mut R) -> BigUint {
    let limbs = bound.bits().div_ceil(32);
    loop {
        let bits = BigUint::new((0..limbs).map(|_| rng.next_u32()).collect());
        let value = bits >> (32 * limbs - bound.bits());
        if value < *bound {
            return value;
        }
    }
}
