//! The text model, which spells new names and templates, and the dictionaries that keep them.

use core::ops::Range;
use std::collections::HashMap;
use std::vec;
use std::vec::Vec;

use super::memo::slots;
use crate::code::mixer::{Mixer, mix, t};
use crate::code::range::Coder;

/// Templates, leaves' names and other names.
const KINDS: usize = 3;
/// A match is measured up to this length.
const LONGEST: usize = 32;
/// Weight sets for each kind: one with no match to follow, and one for each class of length.
const SETS: usize = 8;

pub(super) struct Strings {
    mixer: Mixer<8>,
    /// All strings so far, each ended by a 0.
    history: Vec<u8>,
    most: usize,
    /// Where the history went on after the last 4 bytes, and the last 12, with each hash.
    matches: [Vec<u32>; 2],
    /// Where the last string of each kind begins.
    last: [usize; KINDS],
}

impl Strings {
    pub fn new(text_len: usize) -> Self {
        Self {
            mixer: Mixer::new(KINDS * SETS + KINDS),
            history: vec![0; LONGEST],
            most: text_len.saturating_mul(8).saturating_add(256),
            matches: [0; 2].map(|_| vec![0; slots(text_len, 20)]),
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

    /// The eight bytes before `end`, the last in the lowest place.
    fn before(&self, end: usize) -> u64 {
        self.history[..end].last_chunk().map_or(0, |bytes| u64::from_be_bytes(*bytes))
    }

    /// Codes a string with no 0 in it, and returns its place in the history.
    pub fn code(
        &mut self,
        coder: &mut impl Coder,
        kind: usize,
        given: &[u8],
    ) -> Option<Range<usize>> {
        let start = self.history.len();
        let last = core::mem::replace(&mut self.last[kind], start);
        // The match starts out as the last string of the kind. Each of the two stops at its 0.
        let (mut column, mut pointer, mut matched) = (last, last, 0);
        let (mut word, mut form) = (0, 0);
        loop {
            let end = self.history.len();
            let given = given.get(end - start).copied().unwrap_or(0);
            let (recent, above, predicted) =
                (self.before(end), self.history[column], self.history[pointer]);
            let class = (matched + 1usize).ilog2() as usize;
            let match_context = (matched as u64) << 8 | u64::from(predicted);
            let sure = matched >= t(5, 24) as usize;
            let byte = if sure
                && self.mixer.flag(
                    coder,
                    KINDS * SETS + kind,
                    [match_context, recent & 0xffff, recent & 0xffff_ffff_ffff],
                    256,
                    given == predicted,
                ) {
                predicted
            } else {
                let contexts = [
                    if sure {
                        1 << 16 | u64::from(predicted)
                    } else {
                        (class as u64) << 8 | u64::from(predicted)
                    },
                    recent & 0xff,
                    recent & 0xffff,
                    recent & 0xff_ffff,
                    recent & 0xffff_ffff,
                    word,
                    form & 0xff_ffff,
                    mix(
                        (end - start).min(32) as u64,
                        u64::from(above) << 1 | u64::from(matched == end - start),
                    ),
                ];
                let hint = (kind * SETS + if sure { 7 } else { 1 + class }, predicted.into());
                self.mixer.symbol(coder, kind * SETS, contexts, Some(hint), 8, given.into()) as u8
            };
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

    /// Notes where the history stands, and gives the longest of this match and those in the tables.
    fn rematch(&mut self, mut pointer: usize, mut matched: usize) -> (usize, usize) {
        let end = self.history.len();
        let recent = self.before(end);
        let keys = [mix(recent & 0xffff_ffff, 0), mix(recent, self.before(end - 8) & 0xffff_ffff)];
        for (table, key) in self.matches.iter_mut().zip(keys) {
            let at = key as usize & (table.len() - 1);
            let candidate = core::mem::replace(&mut table[at], end as u32) as usize;
            if matched < LONGEST && candidate != pointer {
                let pairs = self.history[..candidate].iter().rev().zip(self.history.iter().rev());
                let len = pairs.take(LONGEST).take_while(|(earlier, own)| earlier == own).count();
                if len > matched && len >= 4 {
                    (pointer, matched) = (candidate, len);
                }
            }
        }
        (pointer, matched)
    }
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
