//! A column of numbers that all have one width in bits, the lowest bit first.

use alloc::vec::Vec;

/// The bits that hold every number up to `most`.
pub(super) fn width_for(most: u64) -> u32 {
    u64::BITS - most.leading_zeros()
}

/// The bytes that `count` numbers of this width take.
pub(super) fn byte_len(count: u32, width: u32) -> u64 {
    (u64::from(count) * u64::from(width)).div_ceil(8)
}

/// The bytes of a column.
pub(super) fn to_bytes(width: u32, numbers: impl Iterator<Item = u64>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes, width, numbers);
    bytes
}

pub(super) fn write(bytes: &mut Vec<u8>, width: u32, numbers: impl Iterator<Item = u64>) {
    let (mut pending, mut bits) = (0u128, 0);
    for number in numbers {
        pending |= u128::from(number) << bits;
        bits += width;
        if bits >= u64::BITS {
            bytes.extend((pending as u64).to_le_bytes());
            (pending, bits) = (pending >> u64::BITS, bits - u64::BITS);
        }
    }
    bytes.extend(&pending.to_le_bytes()[..bits.div_ceil(8) as usize]);
}

#[derive(Clone, Copy)]
pub(super) struct Packed<'a> {
    pub bytes: &'a [u8],
    pub width: u32,
}

/// The bits that [`window`] is sure to give.
pub(super) const WINDOW_BITS: u32 = 56;

/// The bits of `bytes` from bit `at` on: [`WINDOW_BITS`] of them or more. Past the end they are 0.
#[inline(always)]
pub(super) fn window(bytes: &[u8], at: u64) -> u64 {
    let rest = usize::try_from(at / 8).ok().and_then(|at| bytes.get(at..)).unwrap_or_default();
    let word = match rest.first_chunk() {
        Some(&chunk) => u64::from_le_bytes(chunk),
        None => last_word(rest),
    };
    word >> (at % 8)
}

#[cold]
fn last_word(rest: &[u8]) -> u64 {
    rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

/// The lowest `width` bits, which are fewer than 64.
#[inline(always)]
pub(super) fn low_bits(bits: u64, width: u32) -> u64 {
    bits & !(u64::MAX << width)
}

impl Packed<'_> {
    /// Bits past the end read as 0. The width is at most [`WINDOW_BITS`]: no number is larger than
    /// the length of a slice in memory.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u64 {
        low_bits(window(self.bytes, index as u64 * u64::from(self.width)), self.width)
    }

    /// The numbers at `index` and after it, in one read if they are narrow.
    #[inline(always)]
    pub fn two(&self, index: usize) -> [u64; 2] {
        let bits = window(self.bytes, index as u64 * u64::from(self.width));
        let is_narrow = 2 * self.width <= WINDOW_BITS;
        let second = if is_narrow { bits >> self.width } else { self.get(index + 1) };
        [low_bits(bits, self.width), low_bits(second, self.width)]
    }

    /// Whether the bits after `count` numbers, which fill the last byte, are 0.
    pub fn has_clean_end(&self, count: usize) -> bool {
        let used = count as u64 * u64::from(self.width) % 8;
        used == 0 || self.bytes.last().is_some_and(|last| last >> used == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::{Packed, WINDOW_BITS, low_bits, to_bytes};

    /// Only a view of hundreds of megabytes has a wide column.
    #[test]
    fn numbers_of_every_width_come_back_in_pairs() {
        for width in 0..=WINDOW_BITS {
            let number = |index: usize| low_bits(!(0x1_0203_0405_0607 * index as u64), width);
            let column = Packed { bytes: &to_bytes(width, (0..20).map(number)), width };
            for index in 0..19 {
                assert_eq!(column.two(index), [number(index), number(index + 1)], "{width}");
            }
        }
    }
}
