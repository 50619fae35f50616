//! Lists of labels, and finding a label in one.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// Byte strings, numbered from 0 as they are added.
#[derive(Clone, Default)]
pub(super) struct Labels {
    bytes: Vec<u8>,
    ends: Vec<u32>,
    /// Each label that is UTF-8, once [`keep_texts`](Self::keep_texts) has found them.
    texts: Vec<Option<Box<str>>>,
}

pub(super) static NO_LABELS: Labels = Labels::EMPTY;

impl Labels {
    pub const EMPTY: Self = Self { bytes: Vec::new(), ends: Vec::new(), texts: Vec::new() };

    pub fn reserve(&mut self, labels: usize, bytes: usize) {
        self.ends.reserve(labels);
        self.bytes.reserve(bytes);
    }

    /// Checks each label for UTF-8 now, so that no row has to.
    pub fn keep_texts(&mut self) {
        self.texts = self.iter().map(|label| str::from_utf8(label).ok().map(Box::from)).collect();
    }

    /// A label as a string, if it is known to be one.
    #[cfg(feature = "serde")]
    #[inline]
    pub fn known_text(&self, number: u32) -> Option<&str> {
        self.texts.get(number as usize)?.as_deref()
    }

    pub fn len(&self) -> u32 {
        self.ends.len() as u32
    }

    /// The bytes of all labels.
    pub fn byte_len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[u8] {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.bytes[start as usize..self.ends[number as usize] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|number| self.get(number))
    }

    /// Adds bytes to the unfinished label.
    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    #[inline]
    pub fn push_byte(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    /// Ends the unfinished label, and returns its number.
    #[inline]
    pub fn finish(&mut self) -> u32 {
        self.ends.push(self.bytes.len() as u32);
        self.len() - 1
    }

    #[inline]
    pub fn push(&mut self, label: &[u8]) -> u32 {
        self.extend(label);
        self.finish()
    }

    /// Removes the last label, and returns it.
    #[cfg(feature = "serde")]
    pub fn pop(&mut self) -> Vec<u8> {
        self.ends.pop();
        self.bytes.split_off(self.ends.last().map_or(0, |&end| end as usize))
    }
}

/// The numbers of some labels of one list, by their bytes. The hash is seeded anew for each index,
/// and decides no stored bit.
#[derive(Clone, Default)]
pub(super) struct LabelIndex {
    hasher: DefaultHashBuilder,
    numbers: HashTable<u32>,
}

impl LabelIndex {
    #[inline]
    pub fn find(&self, labels: &Labels, label: &[u8]) -> Option<u32> {
        self.numbers.find(self.hasher.hash_one(label), |&own| labels.get(own) == label).copied()
    }

    /// Makes `number` the one that is found for its label.
    pub fn insert(&mut self, labels: &Labels, number: u32) {
        let hash = |&number: &u32| self.hasher.hash_one(labels.get(number));
        let is_alike = |&own: &u32| labels.get(own) == labels.get(number);
        self.numbers.entry(hash(&number), is_alike, hash).insert(number);
    }
}
