//! Distinct byte strings, numbered in the order in which they first came.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

/// The strings lie end to end, so that each costs under 30 bytes beyond its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Interner {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    numbers: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

fn nth<'a>(bytes: &'a [u8], ends: &[usize], number: u32) -> &'a [u8] {
    let number = number as usize;
    &bytes[number.checked_sub(1).map_or(0, |before| ends[before])..ends[number]]
}

impl Interner {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, number: u32) -> &[u8] {
        nth(&self.bytes, &self.ends, number)
    }

    pub fn find(&self, string: &[u8]) -> Option<u32> {
        let is_it = |&number: &u32| self.get(number) == string;
        self.numbers.find(self.hasher.hash_one(string), is_it).copied()
    }

    /// The string's number, and whether it is new. The caller keeps their count below 2³².
    pub fn add(&mut self, string: &[u8]) -> (u32, bool) {
        let Self { bytes, ends, numbers, hasher } = self;
        let get = |&number: &u32| nth(bytes, ends, number);
        let rehash = |number: &u32| hasher.hash_one(get(number));
        match numbers.entry(hasher.hash_one(string), |number| get(number) == string, rehash) {
            Entry::Occupied(known) => (*known.get(), false),
            Entry::Vacant(place) => {
                let number = *place.insert(ends.len() as u32).get();
                bytes.extend_from_slice(string);
                ends.push(bytes.len());
                (number, true)
            }
        }
    }
}
