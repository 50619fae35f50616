//! The strings of one kind that have been spelled, numbered as they came. It is a *list* of names
//! or templates in SPEC.md §9, and predicts nothing.

use core::ops::Range;
use std::collections::HashMap;
use std::vec::Vec;

use super::strings::Strings;
use crate::code::adaptive::context::{BYTE, Pack, Width};
use crate::code::adaptive::mixer::mix;

/// The width of a bit's level in an id, in a context.
const LEVEL: Width = Width(5);

/// An id is coded from its high bit down, as a way through a binary tree. This names the fork at
/// `level`, below the bits `high`.
pub(super) fn fork(high: u32, level: u32) -> u64 {
    high.then(LEVEL, level)
}

#[derive(Default)]
pub(in crate::archive) struct Dictionary {
    /// Each string's place in the history of [`Strings`].
    entries: Vec<Range<usize>>,
    /// For an encoder: the first entry with each hash, among the first `indexed`.
    by_hash: HashMap<u64, u32>,
    indexed: usize,
}

impl Dictionary {
    pub fn len(&self) -> u32 {
        self.entries.len() as u32
    }

    pub fn add(&mut self, place: Range<usize>) -> u32 {
        self.entries.push(place);
        self.len() - 1
    }

    #[inline]
    pub fn place(&self, id: u32) -> Option<Range<usize>> {
        self.entries.get(id as usize).cloned()
    }

    #[inline]
    pub fn get<'a>(&self, id: u32, strings: &'a Strings) -> &'a [u8] {
        &strings.history()[self.entries[id as usize].clone()]
    }

    /// The first entry that is `string`. Entries are hashed only now, so a lone tree hashes none.
    pub fn find(&mut self, string: &[u8], strings: &Strings) -> Option<u32> {
        for id in self.indexed as u32..self.len() {
            self.by_hash.entry(hash(self.get(id, strings))).or_insert(id);
        }
        self.indexed = self.entries.len();
        self.by_hash.get(&hash(string)).copied().filter(|&id| self.get(id, strings) == string)
    }
}

fn hash(string: &[u8]) -> u64 {
    let (words, rest) = string.as_chunks();
    let rest = rest.iter().fold(1, |high: u64, &byte| high.then(BYTE, byte));
    words.iter().map(|word| u64::from_le_bytes(*word)).fold(mix(rest, 0), mix)
}
