//! A list of byte strings that lie end to end.

use alloc::vec::Vec;

/// Byte strings, numbered from 0 as they are added. The caller keeps their count below 2³².
#[derive(Clone, Debug, Default)]
pub(crate) struct Strings {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Strings {
    pub const EMPTY: Self = Self { bytes: Vec::new(), ends: Vec::new() };

    #[inline]
    pub fn len(&self) -> u32 {
        self.ends.len() as u32
    }

    /// The bytes of all strings.
    #[inline]
    pub fn byte_len(&self) -> usize {
        self.bytes.len()
    }

    /// The bytes of memory that it holds.
    pub fn capacity(&self) -> usize {
        self.bytes.capacity() + size_of::<usize>() * self.ends.capacity()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[u8] {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.bytes[start..self.ends[number as usize]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|number| self.get(number))
    }

    /// Adds bytes to the unfinished string.
    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    /// Ends the unfinished string, and returns its number.
    #[inline]
    pub fn finish(&mut self) -> u32 {
        self.ends.push(self.bytes.len());
        self.len() - 1
    }

    #[inline]
    pub fn push(&mut self, string: &[u8]) -> u32 {
        self.extend(string);
        self.finish()
    }

    /// Keeps the first `len` strings.
    pub fn truncate(&mut self, len: u32) {
        self.ends.truncate(len as usize);
        self.bytes.truncate(self.ends.last().copied().unwrap_or(0));
    }
}
