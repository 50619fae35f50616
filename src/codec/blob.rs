//! Blobs: bytes with no header, whose length tells the tree's size.

use alloc::vec::Vec;

use super::bit_string::big_endian;
use super::ranks::Codec;
use super::scheme::Scheme;
use crate::error::{Error, ErrorKind, Result};

/// The most bytes in a small blob.
const SMALL: usize = 16;

/// The number of byte strings shorter than `len`, which is at most [`SMALL`].
fn shorter_than(len: usize) -> u128 {
    (u128::MAX / 255).unbounded_shr(8 * (SMALL - len) as u32)
}

impl<S: Scheme> Codec<'_, S> {
    /// The sizes that have small blobs, each with the indices of its trees.
    #[inline]
    fn small_sizes(&self) -> impl Iterator<Item = (usize, core::ops::Range<u128>)> {
        (S::LEAST..).scan(0u128, |first, n| {
            let end = first.checked_add(self.small_count(n)?)?;
            Some((n, core::mem::replace(first, end)..end))
        })
    }

    pub fn append_blob(&self, tree: &S::Value, out: &mut Vec<u8>) -> Result<()> {
        let n = self.size(tree)?;
        if self.small_count(n).is_some()
            && let Some((_, indices)) = self.small_sizes().nth(n - S::LEAST)
        {
            let index = indices.start + self.small_rank(n, tree);
            let len = SMALL - index.leading_zeros() as usize / 8;
            let len = len - usize::from(index < shorter_than(len));
            out.extend_from_slice(&(index - shorter_than(len)).to_be_bytes()[SMALL - len..]);
        } else {
            let (width, start) = (self.width(n), out.len());
            self.write_number(n, width, tree, out);
            out[start] |= 1 << (width % 8);
        }
        Ok(())
    }

    pub fn read_blob(&self, blob: &[u8]) -> Result<S::Value> {
        if blob.len() <= SMALL {
            let index = big_endian(blob).saturating_add(shorter_than(blob.len()));
            let size = self.small_sizes().find(|size| index < size.1.end);
            let (n, indices) =
                size.ok_or_else(|| Error::non_canonical("no tree has this index"))?;
            self.scheme.check_size(n, &self.limits)?;
            return Ok(self.small_unrank(n, index - indices.start));
        }
        let marker = blob[0].checked_ilog2();
        let marker =
            marker.ok_or_else(|| Error::non_canonical("a large blob begins with a 0 byte"))?;
        let width = 8 * (blob.len() as u64 - 1) + u64::from(marker);
        self.read_number(self.size_of_width(width)?, width, blob)
    }

    /// The size with large blobs that has this width.
    fn size_of_width(&self, width: u64) -> Result<usize> {
        let mut low = S::LEAST + self.small_sizes().count();
        self.scheme.check_size(low, &self.limits)?;
        let most = self.scheme.most_size(&self.limits);
        self.check_natural_len(width / 8)?;
        // Widths grow strictly and almost linearly, so a few secant steps find the size.
        let (mut high, mut n, mut before) = (most, low, (0, 0));
        while low <= high {
            let found = self.width(n);
            match found.cmp(&width) {
                core::cmp::Ordering::Equal => return Ok(n),
                core::cmp::Ordering::Less => low = n + 1,
                core::cmp::Ordering::Greater => high = n - 1,
            }
            let here = (n as i128, i128::from(found));
            let (run, rise) = (here.0 - before.0, here.1 - before.1);
            let guess = here.0 + (i128::from(width) - here.1) * run / rise;
            (n, before) = (guess.min(high as i128).max(low as i128) as usize, here);
        }
        self.scheme.check_size(low.min(most + 1), &self.limits)?;
        Err(ErrorKind::BlobLength { bits: width }.into())
    }

    /// Fails if even the natural encoding of the largest tree is shorter. That needs no count.
    fn check_natural_len(&self, len: u64) -> Result<()> {
        let most = self.scheme.most_size(&self.limits);
        if len > self.scheme.natural_bits(most as u64) / 8 + SMALL as u64 {
            return self.scheme.check_size(most + 1, &self.limits);
        }
        Ok(())
    }

    /// Fails if a blob of `len` bytes can only be of a tree past the limits.
    pub fn check_blob_len(&self, len: u64) -> Result<()> {
        let most = self.scheme.most_size(&self.limits);
        self.check_natural_len(len)?;
        // Each unit of a large size adds more than a bit, so a short blob needs no width worked out.
        if len > (most as u64 / 8).max(SMALL as u64) && len > self.width(most) / 8 + 1 {
            return self.scheme.check_size(most + 1, &self.limits);
        }
        Ok(())
    }
}
