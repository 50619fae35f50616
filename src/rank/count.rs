//! The numbers that ranks are worked out in, so that one algorithm serves both.

use core::ops::{AddAssign, SubAssign};

use num_bigint::BigUint;
use num_integer::{Integer, Roots};

/// `u128` while a family's count fits it, and `BigUint` after that.
pub(super) trait Count:
    Integer + Roots + Clone + From<u128> + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self>
{
    /// The product, with no copy of either factor.
    fn times(&self, other: &Self) -> Self;

    /// A number that is known to be small, as an index.
    fn to_index(&self) -> usize;

    #[inline]
    fn of(small: usize) -> Self {
        (small as u128).into()
    }

    /// The number of unordered pairs of this many things, where a thing may pair with itself.
    #[inline]
    fn pairs(&self) -> Self {
        self.times(&(self.clone() + Self::one())) / Self::of(2)
    }

    /// The numbers (greater, lesser) for which this is `greater.pairs() + lesser`.
    fn unpair(self) -> (Self, Self) {
        let root = (self.times(&Self::of(8)) + Self::one()).sqrt();
        let greater = (root - Self::one()) / Self::of(2);
        let lesser = self - greater.pairs();
        (greater, lesser)
    }
}

impl Count for u128 {
    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    #[inline]
    fn to_index(&self) -> usize {
        *self as usize
    }
}

impl Count for BigUint {
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn to_index(&self) -> usize {
        self.iter_u32_digits().next().unwrap_or(0) as usize
    }
}
