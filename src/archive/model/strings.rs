//! The text model, which spells new names and templates, and the dictionaries that keep them.

use core::ops::Range;
use std::collections::HashMap;
use std::vec;
use std::vec::Vec;

use super::bytes;
use super::memo::slots;
use crate::code::adaptive::mixer::{Mixer, mix};
use crate::code::adaptive::range::Coder;
use crate::code::adaptive::softmax::Softmax;

/// Templates, leaves' names and other names.
const KINDS: usize = 3;
/// A match is measured up to this length.
const LONGEST: usize = 32;
/// A match this long is trusted: its byte is offered with one flag, and no other is looked for.
const LONG: usize = 6;

pub(super) struct Strings {
    flags: Mixer<3>,
    halves: Softmax<{ bytes::CONTEXTS }>,
    /// All strings so far, each ended by a 0.
    history: Vec<u8>,
    most: usize,
    /// Where the history went on after the last 5 bytes with each hash.
    matches: Vec<u32>,
    /// Where the last string of each kind begins.
    last: [usize; KINDS],
}

impl Strings {
    pub fn new(text_len: usize) -> Self {
        Self {
            flags: Mixer::new(KINDS),
            halves: Softmax::new(3 * KINDS),
            history: vec![0; LONGEST],
            most: text_len.saturating_mul(8).saturating_add(256),
            matches: vec![0; slots(text_len, 16)],
            last: [LONGEST - 1; KINDS],
        }
    }

    pub fn history(&self) -> &[u8] {
        &self.history
    }

    /// Adds a string that both sides know.
    pub fn preset(&mut self, string: &[u8]) -> Range<usize> {
        self.history.extend(string.iter().chain(&[0]));
        self.history.len() - 1 - string.len()..self.history.len() - 1
    }

    /// Codes a string with no 0 in it, and returns its place in the history.
    pub fn code(
        &mut self,
        coder: &mut impl Coder,
        kind: usize,
        given: &[u8],
    ) -> Option<Range<usize>> {
        self.warm(given);
        let start = self.history.len();
        let last = core::mem::replace(&mut self.last[kind], start);
        // The match starts out as the last string of the kind. Each of the two stops at its 0.
        let (mut column, mut pointer, mut matched) = (last, last, 0);
        let (mut word, mut form) = (0, 0);
        loop {
            let end = self.history.len();
            let given = given.get(end - start).copied().unwrap_or(0);
            let (recent, above, predicted) =
                (before(&self.history, end), self.history[column], self.history[pointer]);
            let long = matched >= LONG;
            let contexts = [
                (matched as u64) << 8 | u64::from(predicted),
                recent & 0xffff,
                recent & 0xffff_ffff_ffff,
            ];
            let mut byte = predicted;
            if !long || !self.flags.bit(coder, kind, contexts, 256, given == predicted) {
                let class = if long { 7 } else { u64::from((matched + 1).ilog2()) };
                let place = ((end - start).min(32) as u64) << 9
                    | u64::from(above) << 1
                    | u64::from(matched == end - start);
                let contexts = [
                    class << 8 | u64::from(predicted),
                    (form & 0xff) << 8 | recent & 0xff,
                    recent & 0xff_ffff,
                    if word == 0 { recent & 0xffff } else { word },
                    place,
                ];
                byte = bytes::code(
                    &mut self.halves,
                    coder,
                    bytes::SETS * kind,
                    contexts,
                    [recent as u8, predicted, given],
                );
            }
            self.history.push(byte);
            if coder.failed() || self.history.len() > self.most {
                return None;
            } else if byte == 0 {
                return Some(start..end);
            }
            word = if byte.is_ascii_alphanumeric() { mix(word, byte.into()) } else { 0 };
            form = form << 2
                | match byte {
                    b'0'..=b'9' => 1,
                    b'a'..=b'z' => 2,
                    b'A'..=b'Z' => 3,
                    _ => 0,
                };
            column += usize::from(above != 0);
            pointer += usize::from(predicted != 0);
            matched = if byte == predicted { (matched + 1).min(LONGEST) } else { 0 };
            (pointer, matched) = self.rematch(pointer, matched);
        }
    }

    fn slot(&self, recent: u64) -> usize {
        mix(recent & 0xff_ffff_ffff, 0) as usize & (self.matches.len() - 1)
    }

    /// An encoder knows what `rematch` will load, and so can let the cache misses overlap.
    fn warm(&self, given: &[u8]) {
        let (mut recent, mut loaded) = (before(&self.history, self.history.len()), 0);
        for &byte in given.iter().take(64) {
            recent = recent << 8 | u64::from(byte);
            loaded ^= self.history[(self.matches[self.slot(recent)] as usize).saturating_sub(1)];
        }
        core::hint::black_box(loaded);
    }

    /// Notes where the history stands, and gives the better of this match and the table's.
    fn rematch(&mut self, pointer: usize, matched: usize) -> (usize, usize) {
        let end = self.history.len();
        let slot = self.slot(before(&self.history, end));
        let other = if matched < LONG { self.matches[slot] as usize } else { pointer };
        self.matches[slot] = end as u32;
        if other == pointer || other < LONGEST {
            return (pointer, matched);
        }
        let mut len = 0;
        for back in (0..LONGEST).step_by(8) {
            let unlike = before(&self.history, other - back) ^ before(&self.history, end - back);
            len += unlike.trailing_zeros() as usize / 8;
            if unlike != 0 {
                break;
            }
        }
        if len > matched.max(3) { (other, len) } else { (pointer, matched) }
    }
}

/// The eight bytes before `end`, the last in the lowest place.
fn before(history: &[u8], end: usize) -> u64 {
    history[..end].last_chunk().map_or(0, |bytes| u64::from_be_bytes(*bytes))
}

/// Strings in the history, numbered as they came.
#[derive(Default)]
pub(super) struct Dictionary {
    pub entries: Vec<Range<usize>>,
    /// For an encoder: the first entry with each hash, among the first `indexed`.
    by_hash: HashMap<u64, u32>,
    indexed: usize,
}

impl Dictionary {
    /// Makes the entries so far known to `find`.
    pub fn index(&mut self, strings: &Strings) {
        for id in core::mem::replace(&mut self.indexed, self.entries.len())..self.entries.len() {
            self.by_hash
                .entry(hash(&strings.history[self.entries[id].clone()]))
                .or_insert(id as u32);
        }
    }

    pub fn is(&self, id: u32, strings: &Strings, string: &[u8]) -> bool {
        strings.history[self.entries[id as usize].clone()] == *string
    }

    pub fn find(&self, strings: &Strings, string: &[u8]) -> Option<u32> {
        self.by_hash.get(&hash(string)).copied().filter(|&id| self.is(id, strings, string))
    }

    pub fn add(&mut self, entry: Range<usize>) -> u32 {
        self.entries.push(entry);
        self.entries.len() as u32 - 1
    }
}

fn hash(string: &[u8]) -> u64 {
    let (words, rest) = string.as_chunks();
    let rest = rest.iter().fold(1, |high, &byte| high << 8 | u64::from(byte));
    words.iter().map(|word| u64::from_le_bytes(*word)).fold(mix(rest, 0), mix)
}
