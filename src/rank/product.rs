//! Big products of small factors.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use num_bigint::BigUint;

use super::scale::scaled;

/// A product under construction, with factors packed into as few limbs as they fit.
#[derive(Default)]
pub(super) struct Product(Vec<u64>);

impl Product {
    pub fn times(&mut self, factors: impl IntoIterator<Item = u64>) -> &mut Self {
        for factor in factors {
            match self.0.last_mut().and_then(|last| Some((last.checked_mul(factor)?, last))) {
                Some((product, last)) => *last = product,
                None => self.0.push(factor),
            }
        }
        self
    }

    pub fn value(&self) -> BigUint {
        balanced(&self.0)
    }
}

/// Multiplies halves of equal length, so that the fast multiplications apply.
fn balanced(limbs: &[u64]) -> BigUint {
    if limbs.len() <= 32 {
        return limbs.iter().fold(BigUint::ONE, |product, &limb| product * limb);
    }
    let (low, high) = limbs.split_at(limbs.len() / 2);
    balanced(low) * balanced(high)
}

/// A fraction under construction.
#[derive(Default)]
pub(super) struct Ratio {
    pub above: Product,
    pub below: Product,
}

impl Ratio {
    /// Multiplies by the numbers in `above` and divides by those in `below`. What they share
    /// is left out.
    pub fn ranges(&mut self, above: Range<u64>, below: Range<u64>) {
        for (product, own, other) in
            [(&mut self.above, &above, &below), (&mut self.below, &below, &above)]
        {
            product.times(own.start..own.end.min(other.start));
            product.times(own.start.max(other.end)..own.end);
        }
    }

    /// `value` times this fraction, which must come out whole.
    pub fn of(&self, value: &BigUint) -> BigUint {
        scaled(value, &self.above.value(), &self.below.value())
    }

    /// The fraction to about 15 digits, for a guess.
    pub fn roughly(&self) -> f64 {
        let (mut above, mut below) = (self.above.0.iter(), self.below.0.iter());
        let mut value = 1.0;
        // The two products alone could overflow, so the value is held near 1 while both last.
        while above.len() + below.len() > 0 {
            if below.len() == 0 || (value < 1.0 && above.len() > 0) {
                value *= above.next().map_or(1.0, |&limb| limb as f64);
            } else {
                value /= below.next().map_or(1.0, |&limb| limb as f64);
            }
        }
        value
    }
}

/// The binomial coefficient, without a big division: each prime of `bottom`! is cancelled from the
/// factors of the numerator.
pub(super) fn binomial(top: u64, bottom: usize) -> BigUint {
    let first = top + 1 - bottom as u64;
    let mut factors: Vec<u64> = (first..=top).collect();
    let mut composite = vec![false; bottom + 1];
    for prime in 2..=bottom {
        if composite[prime] {
            continue;
        }
        composite.iter_mut().step_by(prime).for_each(|slot| *slot = true);
        // `bottom` consecutive numbers hold at least as many multiples of a power as 1..=bottom do.
        let mut power = Some(prime);
        while let Some(step) = power.filter(|&step| step <= bottom) {
            let offset = (first.next_multiple_of(step as u64) - first) as usize;
            let multiples = factors[offset..].iter_mut().step_by(step).take(bottom / step);
            multiples.for_each(|factor| *factor /= prime as u64);
            power = step.checked_mul(prime);
        }
    }
    Product::default().times(factors).value()
}
