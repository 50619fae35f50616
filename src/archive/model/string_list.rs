//! The strings of one kind that have been spelled, numbered as they came. It is a *list* of names
//! or templates in SPEC.md §9, and predicts nothing.
//!
//! It is no `Interner`. Its strings lie in the history that predicts the next ones, a stream may add
//! one twice and get a second id, and a decoder hashes none of them.

use core::ops::Range;
use std::collections::HashMap;
use std::vec::Vec;

use super::memo::Memo;
use super::strings::Strings;
use crate::coder::adaptive::context::{BYTE, Fields, Width};
use crate::coder::adaptive::mixer::mix;
use crate::coder::adaptive::range::Coder;

const FOUND_SLOTS: usize = 1 << 12;

/// The width of a bit's level in an id, in a context.
const LEVEL: Width = Width(5);

/// An id is coded from its high bit down, as a way through a binary tree. This names the fork at
/// `level`, below the bits `high`.
pub(super) fn fork(high: u32, level: u32) -> u64 {
    high.then(LEVEL, level)
}

pub(in crate::archive) struct StringList {
    /// Each string's place in the history of [`Strings`].
    entries: Vec<Range<usize>>,
    /// For an encoder: the first entry with each hash, among the first `indexed`.
    by_hash: HashMap<u64, u32>,
    indexed: usize,
    /// For an encoder: the entries that were found lately.
    found: Memo<(Ends, u32)>,
}

impl Default for StringList {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            by_hash: HashMap::new(),
            indexed: 0,
            found: Memo::new(FOUND_SLOTS),
        }
    }
}

impl StringList {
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
    pub fn get<'a, S>(&self, id: u32, strings: &'a Strings<S>) -> &'a [u8] {
        &strings.history()[self.entries[id as usize].clone()]
    }

    /// The first entry that is `string`. Entries are hashed only now, so a lone tree hashes none.
    #[inline(never)]
    pub fn find<S>(&mut self, string: &[u8], strings: &Strings<S>) -> Option<u32> {
        for id in self.indexed as u32..self.len() {
            self.by_hash.entry(hash(self.get(id, strings))).or_insert(id);
        }
        self.indexed = self.entries.len();
        self.by_hash.get(&hash(string)).copied().filter(|&id| self.get(id, strings) == string)
    }

    /// Like [`find`](Self::find), and quicker for a string that was found lately. Such a string is
    /// told by its length and its ends, which for a short one is all of it.
    #[inline(always)]
    pub fn find_again<S>(&mut self, string: &[u8], strings: &Strings<S>) -> Option<u32> {
        let ends = Ends::of(string);
        let key = mix(ends.first ^ string.len() as u64, ends.last);
        if let Some((own, id)) = self.found.get(key)
            && own == ends
            && (string.len() <= Ends::WHOLE || self.get(id, strings) == string)
        {
            return Some(id);
        }
        self.find(string, strings).inspect(|&id| self.found.set(key, (ends, id)))
    }

    /// Codes the id of a known string, with all equally likely.
    pub fn code_id(&self, coder: &mut impl Coder, given: Option<u32>) -> Option<u32> {
        let (len, given) = (self.len().into(), given.unwrap_or(0).into());
        (len > 0).then(|| coder.uniform(len, given) as u32)
    }
}

/// A string's length, and its first and last bytes.
#[derive(Clone, Copy, PartialEq)]
struct Ends {
    len: u32,
    first: u64,
    last: u64,
}

impl Ends {
    /// Up to this length they hold every byte.
    const WHOLE: usize = 16;

    #[inline]
    fn of(string: &[u8]) -> Self {
        let (first, last) = if let (Some(&first), Some(&last)) =
            (string.first_chunk(), string.last_chunk())
        {
            (u64::from_le_bytes(first), u64::from_le_bytes(last))
        } else if let (Some(&first), Some(&last)) = (string.first_chunk(), string.last_chunk()) {
            (u32::from_le_bytes(first).into(), u32::from_le_bytes(last).into())
        } else {
            let byte = |at: usize| string.get(at).copied().unwrap_or(0);
            (byte(0).then(BYTE, byte(1)), byte(2).into())
        };
        Self { len: string.len() as u32, first, last }
    }
}

fn hash(string: &[u8]) -> u64 {
    let (words, rest) = string.as_chunks();
    let rest = rest.iter().fold(1, |high: u64, &byte| high.then(BYTE, byte));
    words.iter().map(|word| u64::from_le_bytes(*word)).fold(mix(rest, 0), mix)
}
