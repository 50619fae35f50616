//! Predicts a long number's last digits from its first (SPEC.md §9, `tail`). A program that prints
//! a double to 20 places writes a binary fraction of 53 bits, and few strings of digits are one.

use crate::archive::model::decimal::{Decimal, TENS};

/// The digits that are known before the grid is used.
pub(super) const PREFIX: usize = 6;
/// With this many digits, the numbers that 53 bits can hold are fewer than all.
const GRID_FROM: usize = 17;
/// With more decimal places than this, the grid's arithmetic would not fit 128 bits.
const MOST_DECIMALS: u32 = 30;
/// The bits of a double after its first.
const FRACTION_BITS: i32 = 52;

/// The doubles that have given first digits.
pub(super) struct Grid {
    /// Their distance, in units of the last digit times 2^−`shift`.
    spacing: u128,
    shift: u32,
    /// The first of them in units of their distance, and how many there are at most.
    first: u128,
    pub steps: u64,
}

impl Grid {
    pub fn new(number: Decimal, prefix: u64) -> Option<Self> {
        let possible = number.count() >= GRID_FROM;
        let decimals = u32::try_from(-number.unit())
            .ok()
            .filter(|&decimals| possible && decimals <= MOST_DECIMALS)?;
        let (fives, span) = (TENS[decimals as usize] >> decimals, TENS[number.count() - PREFIX]);
        let low = u128::from(prefix) * span;
        // ⌊log₂(low / fives)⌋
        let aligned = |value: u128| value << value.leading_zeros();
        let power =
            low.ilog2() as i32 - fives.ilog2() as i32 - i32::from(aligned(low) < aligned(fives));
        let (spacing, shift) =
            (fives << (power - FRACTION_BITS).max(0), (FRACTION_BITS - power).max(0) as u32);
        let steps = (span << shift) / spacing + 2;
        (steps < span).then(|| Self {
            spacing,
            shift,
            first: (low << shift) / spacing,
            steps: steps as u64,
        })
    }

    pub fn digits(&self, step: u64) -> u128 {
        ((self.first + u128::from(step)) * self.spacing + (1 << self.shift >> 1)) >> self.shift
    }

    pub fn nearest(&self, digits: u128) -> u64 {
        (((digits << self.shift) + self.spacing / 2) / self.spacing).saturating_sub(self.first)
            as u64
    }
}
