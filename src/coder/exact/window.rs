//! The 128 bits of a long number that a fixed-width coder is working on.
//!
//! A coder narrows an interval of the numbers below 2^W until one item owns it, and the item's bit
//! string is the least whole number in it. The window starts with 2^W at bit `top`, and moves down
//! 16 bits at a time.

use alloc::vec::Vec;

use crate::coder::carry::carry;

/// Builds the low end of the interval.
pub(super) struct Sink {
    passed: Vec<u8>,
    low: u128,
    /// The bits from the first of the window's start to the last of the bit string.
    span: u64,
    width: u64,
}

impl Sink {
    pub fn new(top: u32, width: u64) -> Self {
        let passed = Vec::with_capacity((width / 8) as usize + 32);
        Self { passed, low: 0, span: u64::from(128 - top) + width, width }
    }

    #[inline]
    pub fn add(&mut self, amount: u128) {
        let overflow;
        (self.low, overflow) = self.low.overflowing_add(amount);
        if overflow {
            carry(&mut self.passed);
        }
    }

    #[inline]
    pub fn shift(&mut self) {
        self.passed.extend_from_slice(&((self.low >> 112) as u16).to_be_bytes());
        self.low <<= 16;
    }

    /// Rounds the low end up to a whole number, and appends it in `width / 8 + 1` bytes.
    pub fn finish(mut self, out: &mut Vec<u8>) {
        let fraction = 8 * self.passed.len() as u64 + 128 - self.span;
        self.add((1 << fraction) - 1);
        self.passed.extend_from_slice(&self.low.to_be_bytes());
        self.passed.truncate(self.passed.len() - fraction as usize / 8);
        let (len, shift) = ((self.width / 8) as usize + 1, fraction % 8);
        if self.passed.len() == len {
            out.push(self.passed[0] >> shift);
        }
        let pairs = self.passed[self.passed.len().saturating_sub(len + 1)..].windows(2);
        out.extend(pairs.map(|pair| (u16::from_be_bytes([pair[0], pair[1]]) >> shift) as u8));
    }
}

/// Reads a bit string, and keeps its distance from the low end of the interval.
pub(super) struct Source<'a> {
    bytes: &'a [u8],
    /// The next bit to enter the window. Past the end come 0s.
    next: u64,
    pub offset: u128,
}

impl<'a> Source<'a> {
    /// The bit string is the last `width` bits of `bytes`. It is longer than the window.
    pub fn new(top: u32, width: u64, bytes: &'a [u8]) -> Self {
        let mut source = Self { bytes, next: 8 * bytes.len() as u64 - width, offset: 0 };
        for _ in 0..top / 16 {
            source.shift();
        }
        source.take(top % 16);
        source
    }

    #[inline]
    fn take(&mut self, count: u32) {
        let byte = |more: usize| self.bytes.get((self.next / 8) as usize + more).map_or(0, |b| *b);
        let bits = u32::from_be_bytes([byte(0), byte(1), byte(2), 0]) << (self.next % 8);
        self.offset = self.offset << count | u128::from(bits >> (32 - count));
        self.next += u64::from(count);
    }

    #[inline]
    pub fn shift(&mut self) {
        self.take(16);
    }

    /// Whether the bit string is the least whole number at or above the low end.
    pub fn is_least(&self) -> bool {
        let fraction = self.next.checked_sub(8 * self.bytes.len() as u64);
        fraction.is_some_and(|fraction| fraction < 128 && self.offset >> fraction == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No coder's window leaves the bit string wholly, so only a test of its own gets that far.
    #[test]
    fn a_string_is_least_while_its_last_bit_is_in_the_window_and_less_than_1_is_left() {
        let is_least = |fraction: u64, offset: u128| {
            Source { bytes: &[0; 20], next: 160 + fraction, offset }.is_least()
        };
        assert!(is_least(0, 0) && is_least(5, 31) && is_least(127, u128::MAX >> 1));
        assert!(!is_least(0, 1) && !is_least(5, 32) && !is_least(127, 1 << 127));
        assert!(!is_least(128, 0));
        assert!(!Source { bytes: &[0; 20], next: 159, offset: 0 }.is_least());
    }
}
