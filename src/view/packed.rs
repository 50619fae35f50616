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

impl Packed<'_> {
    /// Bits past the end read as 0.
    #[inline]
    pub fn get(&self, index: usize) -> u64 {
        let at = index as u64 * u64::from(self.width);
        let rest = self.bytes.get((at / 8) as usize..).unwrap_or_default();
        let window = match rest.first_chunk() {
            Some(&chunk) => u128::from_le_bytes(chunk),
            None => rest.iter().rfold(0, |window, &byte| window << 8 | u128::from(byte)),
        };
        (window >> (at % 8) & !(u128::MAX << self.width)) as u64
    }

    /// Whether the bits after `count` numbers, which fill the last byte, are 0.
    pub fn has_clean_end(&self, count: usize) -> bool {
        let used = count as u64 * u64::from(self.width) % 8;
        used == 0 || self.bytes.last().is_some_and(|last| last >> used == 0)
    }
}
