//! Numbers that follow a symbol (SPEC.md §16, "Numbers"). A number's *class* is a symbol of its own
//! context tree, and its place within the class is not predicted.

use super::facts::detail;
use crate::error::Result;
use crate::pack::model::context_tree::{Channel, ContextTree};
use crate::pack::model::log::no_row;

/// The places of a dictionary's context trees.
pub(in crate::pack) const STEP_TREE: usize = 0;
pub(in crate::pack) const PART_TREE: usize = 1;
pub(in crate::pack) const RARE_TREE: usize = 2;
pub(in crate::pack) const TREES: usize = 6;

/// So many rare words share a symbol.
pub(super) const RARE_CLASS: u32 = 32;

/// A kind of number.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    tree: usize,
    /// A class is told by a number's highest bit, and so many after it.
    precision: u32,
    /// All its numbers are below this.
    pub end: u64,
}

pub(super) const LENGTH: Scale = Scale { tree: 3, precision: 5, end: 1 << 31 };
pub(super) const DISTANCE: Scale = Scale { tree: 4, precision: 2, end: 1 << 31 };
pub(super) const DIFFERENCE: Scale = Scale { tree: 5, precision: 2, end: 1 << 40 };

impl Scale {
    #[inline]
    fn class(self, number: u64) -> u32 {
        let low_bits = (number >> self.precision | 1).ilog2();
        (low_bits << self.precision) + (number >> low_bits) as u32
    }

    pub fn classes(self) -> u32 {
        self.class(self.end)
    }

    /// Codes a number below `bound`.
    #[inline(always)]
    pub fn code(
        self,
        channel: &mut impl Channel,
        trees: &[ContextTree],
        facts: &mut [u32; detail::ALL],
        bound: u64,
        given: u64,
    ) -> Result<u64> {
        facts[detail::BOUND] = u64::BITS - bound.leading_zeros();
        let class =
            channel.decide(trees, self.tree, facts, self.class(given)).ok_or_else(no_row)?;
        let low_bits = (class >> self.precision).saturating_sub(1);
        let first = u64::from(class - (low_bits << self.precision)) << low_bits;
        within(channel, first, bound.min(first + (1 << low_bits)), given)
    }
}

/// Codes one of the numbers from `first` to before `end`.
#[inline(always)]
pub(super) fn within(channel: &mut impl Channel, first: u64, end: u64, given: u64) -> Result<u64> {
    match end.saturating_sub(first) {
        0 => Err(no_row()),
        1 => Ok(first),
        total => Ok(first + channel.pick(total, given.wrapping_sub(first))),
    }
}

/// Room for the decimal digits of an integer of 64 bits, with its sign.
pub(super) type DigitBuffer = [u8; 20];

/// The text of a label, from which copies are taken: an integer's digits, and any other label's bytes.
#[inline]
pub(in crate::pack) fn text_of<'a>(label: &'a [u8], buffer: &'a mut DigitBuffer) -> &'a [u8] {
    let Some(integer) = crate::pack::label::small_integer(label) else { return label };
    let (mut rest, mut start) = (integer.unsigned_abs() as u64, buffer.len());
    while rest > 0 || start == buffer.len() {
        start -= 1;
        (buffer[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    if integer < 0 {
        start -= 1;
        buffer[start] = b'-';
    }
    &buffer[start..]
}

/// The integer that some digits spell, after an optional minus sign.
#[inline]
pub(super) fn integer_of(text: &[u8]) -> Option<i128> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    let append = |high: u64, digit: &u8| {
        high.checked_mul(10)?.checked_add(char::from(*digit).to_digit(10)?.into())
    };
    let magnitude = i128::from(digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())?);
    Some(if digits.len() < text.len() { -magnitude } else { magnitude })
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::{DigitBuffer, text_of};
    use crate::pack::label::IntegerLabel;

    /// No encoder copies from so short a text as 0's, but a row may.
    #[test]
    fn the_text_of_an_integer_is_its_decimal_spelling() {
        for integer in [0, 1, -1, 10, -10, i64::MIN.into(), u64::MAX.into()] {
            let (label, mut digits) = (IntegerLabel::of(integer), DigitBuffer::default());
            assert_eq!(text_of(label.as_bytes(), &mut digits), integer.to_string().as_bytes());
        }
    }
}
