//! Finding a byte string's number. The hashes are seeded anew in each process, and decide no
//! stored bit.

use core::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::strings::Strings;

/// The numbers of some strings of a list that is kept elsewhere, and may have a string twice.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    numbers: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Index {
    #[inline]
    pub fn find(&self, strings: &Strings, string: &[u8]) -> Option<u32> {
        let is_it = |&number: &u32| strings.get(number) == string;
        self.numbers.find(self.hasher.hash_one(string), is_it).copied()
    }

    #[inline]
    fn entry(&mut self, strings: &Strings, string: &[u8]) -> Entry<'_, u32> {
        let is_it = |&number: &u32| strings.get(number) == string;
        let rehash = |&number: &u32| self.hasher.hash_one(strings.get(number));
        self.numbers.entry(self.hasher.hash_one(string), is_it, rehash)
    }

    /// Makes `number` the one that is found for its string.
    pub fn insert(&mut self, strings: &Strings, number: u32) {
        self.entry(strings, strings.get(number)).insert(number);
    }

    pub fn clear(&mut self) {
        self.numbers.clear();
    }
}

/// Distinct strings, numbered in the order in which they first came. Each costs under 30 bytes
/// beyond its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Interner {
    strings: Strings,
    index: Index,
}

impl Interner {
    #[inline]
    pub fn len(&self) -> usize {
        self.strings.len() as usize
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[u8] {
        self.strings.get(number)
    }

    #[inline]
    pub fn find(&self, string: &[u8]) -> Option<u32> {
        self.index.find(&self.strings, string)
    }

    /// The string's number, and whether it is new. The caller keeps their count below 2³².
    #[inline]
    pub fn add(&mut self, string: &[u8]) -> (u32, bool) {
        match self.index.entry(&self.strings, string) {
            Entry::Occupied(known) => (*known.get(), false),
            Entry::Vacant(place) => (*place.insert(self.strings.push(string)).get(), true),
        }
    }

    pub fn clear(&mut self) {
        self.strings.truncate(0);
        self.index.clear();
    }
}
