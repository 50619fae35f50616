//! Bit strings: one fixed width for all the trees of a size.

use alloc::vec::Vec;

use bitvec::prelude::{BitOrder, BitSlice, BitStore, BitVec, Msb0};

use super::ranks::Codec;
use super::scheme::Scheme;
use crate::coder::exact::FixedCode;
use crate::error::{Error, ErrorKind, Result};

impl<S: Scheme> Codec<'_, S> {
    /// The width at a size that has been checked.
    pub fn width(&self, n: usize) -> u64 {
        match self.small_count(n) {
            Some(count) => (u128::BITS - (count - 1).leading_zeros()).into(),
            None => self.scheme.items().width(self.scheme.item_size(n)),
        }
    }

    /// Appends the bit string as a big-endian number of `width / 8 + 1` bytes.
    pub fn write_number(&self, n: usize, width: u64, tree: &S::Value, out: &mut Vec<u8>) {
        if self.small_count(n).is_none() {
            let item = self.scheme.to_item(tree);
            return self.scheme.items().write(self.scheme.item_size(n), &item, width, out);
        }
        let mut bytes = [0; 17];
        bytes[1..].copy_from_slice(&self.small_rank(n, tree).to_be_bytes());
        out.extend_from_slice(&bytes[16 - width as usize / 8..]);
    }

    /// The tree whose bit string is the last `width` bits of `bytes`.
    pub fn read_number(&self, n: usize, width: u64, bytes: &[u8]) -> Result<S::Value> {
        let Some(count) = self.small_count(n) else {
            let item = self.scheme.items().read(self.scheme.item_size(n), width, bytes);
            let item = item.ok_or_else(|| Error::non_canonical("no tree has this bit string"))?;
            return Ok(self.scheme.to_tree(n, item));
        };
        let rank = big_endian(bytes) & u128::MAX.unbounded_shr(u128::BITS - width as u32);
        if rank >= count {
            return Err(ErrorKind::RankOutOfRange { n }.into());
        }
        Ok(self.small_unrank(n, rank))
    }

    pub fn append_bits<T: BitStore, O: BitOrder>(
        &self,
        tree: &S::Value,
        out: &mut BitVec<T, O>,
    ) -> Result<()> {
        let n = self.size(tree)?;
        let (width, mut bytes) = (self.width(n), Vec::new());
        check_room(out.len() as u64 + width + 8)?;
        self.write_number(n, width, tree, &mut bytes);
        let bits = BitSlice::<u8, Msb0>::from_slice(&bytes);
        out.extend_from_bitslice(&bits[bits.len() - width as usize..]);
        Ok(())
    }

    pub fn read_bits<'a, T: BitStore, O: BitOrder>(
        &self,
        n: usize,
        bits: &'a BitSlice<T, O>,
    ) -> Result<(S::Value, &'a BitSlice<T, O>)> {
        self.scheme.check_size(n, &self.limits)?;
        let width = self.width(n);
        let [own, rest] = split(bits, width)?;
        let mut padded = BitVec::<u8, Msb0>::repeat(false, own.len().wrapping_neg() % 8);
        padded.extend_from_bitslice(own);
        Ok((self.read_number(n, width, padded.as_raw_slice())?, rest))
    }
}

/// The low 128 bits of a big-endian number.
pub(super) fn big_endian(bytes: &[u8]) -> u128 {
    bytes.iter().fold(0, |high, &byte| high << 8 | u128::from(byte))
}

/// The first `width` bits, and the rest.
pub(super) fn split<T: BitStore, O: BitOrder>(
    bits: &BitSlice<T, O>,
    width: u64,
) -> Result<[&BitSlice<T, O>; 2]> {
    if (bits.len() as u64) < width {
        return Err(ErrorKind::Truncated { needed: width, found: bits.len() as u64 }.into());
    }
    Ok(bits.split_at(width as usize).into())
}

/// Fails if anything is left after what should have been all of the input.
pub(crate) fn check_end(left: usize) -> Result<()> {
    if left > 0 {
        return Err(Error::non_canonical("more follows the end of the tree"));
    }
    Ok(())
}

/// A `BitVec` holds only 2²⁹ bits where `usize` has 32, and panics past that.
pub(super) fn check_room(bits: u64) -> Result<()> {
    crate::error::check_range(bits, 0, BitSlice::<u8, Msb0>::MAX_BITS as u64)
}
