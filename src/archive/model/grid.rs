//! The binary fractions of 53 bits that have given first digits. A program that prints a double to
//! 20 places writes one of these, so its last digits cost nothing.

use super::number::{Number, TENS};

/// The digits that are known before the grid is used.
pub(super) const PREFIX: usize = 6;
/// With this many digits, the numbers that 53 bits can hold are fewer than all.
const GRID_FROM: usize = 17;

pub(super) struct Grid {
    /// Their distance, in units of the last digit times 2^−`shift`.
    spacing: u128,
    shift: u32,
    first: u128,
    pub steps: u64,
}

impl Grid {
    pub fn new(number: Number, prefix: u64) -> Option<Self> {
        let possible = number.count() >= GRID_FROM;
        let decimals =
            u32::try_from(-number.unit()).ok().filter(|&decimals| possible && decimals <= 30)?;
        let (fives, span) = (TENS[decimals as usize] >> decimals, TENS[number.count() - PREFIX]);
        let low = u128::from(prefix) * span;
        // ⌊log₂(low / fives)⌋
        let aligned = |value: u128| value << value.leading_zeros();
        let power =
            low.ilog2() as i32 - fives.ilog2() as i32 - i32::from(aligned(low) < aligned(fives));
        let (spacing, shift) = (fives << (power - 52).max(0), (52 - power).max(0) as u32);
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
