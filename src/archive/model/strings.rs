//! Predicts the bytes of a new name or template (SPEC.md §9, "Strings"): from the bytes before it,
//! from the same column of the last string of its kind, and from the longest earlier match.

use core::ops::Range;
use std::vec;
use std::vec::Vec;

use super::bytes::{self, Bytes};
use super::memo::slots;
use crate::code::adaptive::context::{BIT, BYTE, Pack, Width};
use crate::code::adaptive::mixer::{Mixer, mix};
use crate::code::adaptive::range::Coder;

/// A match is measured up to this length.
const LONGEST: usize = 32;
/// A match this long is trusted: its byte is offered with one flag, and no other is looked for.
const LONG: usize = 6;
/// A match from the table must be longer than this.
const SHORT: usize = 3;
/// The logit that a long match goes on, before anything is learned.
const MATCH_PRIOR: i32 = 256;
/// Matches are found by this many bytes, in a table of at most 2^`MATCH_BITS` places.
const MATCH_KEY: Width = BYTE.times(5);
const MATCH_BITS: u32 = 16;
/// Columns from this one on are alike.
const LAST_COLUMN: usize = 32;

/// Each kind of string has sets of its own.
#[derive(Clone, Copy)]
pub(in crate::archive) enum Kind {
    Template,
    LeafName,
    InnerName,
}

const KINDS: usize = Kind::InnerName as usize + 1;

#[derive(Clone, Copy, PartialEq)]
enum ByteType {
    Other,
    Digit,
    Lower,
    Upper,
}

const BYTE_TYPE: Width = Width(2);

impl ByteType {
    fn of(byte: u8) -> Self {
        match byte {
            b'0'..=b'9' => Self::Digit,
            b'a'..=b'z' => Self::Lower,
            b'A'..=b'Z' => Self::Upper,
            _ => Self::Other,
        }
    }
}

/// An earlier place in the history, and how many bytes before it agree with the latest.
#[derive(Clone, Copy)]
struct Match {
    next: usize,
    len: usize,
}

/// How far a string has come.
struct Progress {
    done: usize,
    /// Where the last string of this kind has the same column, or its end.
    column: usize,
    best: Match,
    /// The hash of the letters and digits just before. 0 if there are none.
    word: u64,
    /// A [`BYTE_TYPE`] for each byte so far.
    types: u64,
}

/// The bytes that the history suggests.
#[derive(Clone, Copy)]
struct Guesses {
    /// The last eight bytes, the newest in the lowest place.
    recent: u64,
    /// The byte at the column, and the byte after the match.
    above: u8,
    predicted: u8,
}

impl Progress {
    /// What says whether a long match goes on.
    #[inline]
    fn match_contexts(&self, Guesses { recent, predicted, .. }: Guesses) -> [u64; 3] {
        let length_and_byte = (self.best.len as u64).then(BYTE, predicted);
        [length_and_byte, recent.newest(BYTE.times(2)), recent.newest(BYTE.times(6))]
    }

    #[inline]
    fn byte_contexts(&self, guesses: Guesses) -> [u64; bytes::CONTEXTS] {
        const BROKEN_LONG_MATCH: u32 = 7;
        let (Guesses { recent, above, predicted }, matched) = (guesses, self.best.len);
        let trust = if matched >= LONG { BROKEN_LONG_MATCH } else { (matched + 1).ilog2() };
        let by_match = trust.then(BYTE, predicted);
        let by_types = self.types.newest(BYTE_TYPE.times(4)).then(BYTE, recent as u8);
        let by_three_bytes = recent.newest(BYTE.times(3));
        let by_word = if self.word == 0 { recent.newest(BYTE.times(2)) } else { self.word };
        let column = self.done.min(LAST_COLUMN) as u64;
        let by_column = column.then(BYTE, above).then(BIT, matched == self.done);
        [by_match, by_types, by_three_bytes, by_word, by_column]
    }

    #[inline]
    fn advance(&mut self, guesses: Guesses, byte: u8) {
        let byte_type = ByteType::of(byte);
        self.done += 1;
        self.word = if byte_type == ByteType::Other { 0 } else { mix(self.word, byte.into()) };
        self.types = self.types.then(BYTE_TYPE, byte_type as u8);
        // Each of the two stops at the 0 that ends its string.
        self.column += usize::from(guesses.above != 0);
        self.best.next += usize::from(guesses.predicted != 0);
        self.best.len =
            if byte == guesses.predicted { (self.best.len + 1).min(LONGEST) } else { 0 };
    }
}

pub(in crate::archive) struct Strings {
    /// Whether a long match goes on, with a set for each kind.
    flags: Mixer<3>,
    bytes: Bytes,
    /// All strings so far, each ended by a 0.
    history: Vec<u8>,
    most_history: usize,
    /// Where the history went on after the last [`MATCH_KEY`] with each hash.
    matches: Vec<u32>,
    /// Where the last string of each kind begins.
    last: [usize; KINDS],
}

impl Strings {
    pub fn new(text_len: usize) -> Self {
        Self {
            flags: Mixer::new(KINDS),
            bytes: Bytes::new(KINDS),
            history: vec![0; LONGEST],
            most_history: text_len.saturating_mul(8).saturating_add(256),
            matches: vec![0; slots(text_len, MATCH_BITS)],
            last: [LONGEST - 1; KINDS],
        }
    }

    pub fn history(&self) -> &[u8] {
        &self.history
    }

    /// Adds a string that both sides know.
    pub fn preset(&mut self, string: &[u8]) -> Range<usize> {
        let start = self.history.len();
        self.history.extend(string.iter().chain(&[0]));
        start..start + string.len()
    }

    /// Codes a string with no 0 in it, and returns its place in the history.
    pub fn code(
        &mut self,
        coder: &mut impl Coder,
        kind: Kind,
        given: &[u8],
    ) -> Option<Range<usize>> {
        self.warm(given);
        let (start, kind) = (self.history.len(), kind as usize);
        let last = core::mem::replace(&mut self.last[kind], start);
        let best = Match { next: last, len: 0 };
        let mut at = Progress { done: 0, column: last, best, word: 0, types: 0 };
        loop {
            let given = given.get(at.done).copied().unwrap_or(0);
            let (above, predicted) = (self.history[at.column], self.history[at.best.next]);
            let guesses = Guesses { recent: self.recent(), above, predicted };
            let goes_on = at.best.len >= LONG && {
                let contexts = at.match_contexts(guesses);
                self.flags.bit(coder, kind, contexts, MATCH_PRIOR, given == predicted)
            };
            let byte = if goes_on {
                predicted
            } else {
                let (contexts, previous) = (at.byte_contexts(guesses), guesses.recent as u8);
                self.bytes.code(coder, bytes::Site { kind, contexts, previous, predicted }, given)
            };
            self.history.push(byte);
            if coder.failed() || self.history.len() > self.most_history {
                return None;
            } else if byte == 0 {
                return Some(start..start + at.done);
            }
            at.advance(guesses, byte);
            at.best = self.rematch(at.best);
        }
    }

    #[inline]
    fn recent(&self) -> u64 {
        self.before(self.history.len())
    }

    /// The eight bytes before `end`, the last in the lowest place.
    #[inline]
    fn before(&self, end: usize) -> u64 {
        self.history[..end].last_chunk().map_or(0, |bytes| u64::from_be_bytes(*bytes))
    }

    fn slot(&self, recent: u64) -> usize {
        mix(recent.newest(MATCH_KEY), 0) as usize & (self.matches.len() - 1)
    }

    /// An encoder knows what `rematch` will load, and so can let the cache misses overlap.
    fn warm(&self, given: &[u8]) {
        let (mut recent, mut loaded) = (self.recent(), 0);
        for &byte in given.iter().take(64) {
            recent = recent.then(BYTE, byte);
            loaded ^= self.history[(self.matches[self.slot(recent)] as usize).saturating_sub(1)];
        }
        core::hint::black_box(loaded);
    }

    /// Notes where the history stands, and gives the better of this match and the table's.
    fn rematch(&mut self, best: Match) -> Match {
        let (end, slot) = (self.history.len(), self.slot(self.recent()));
        let other = if best.len < LONG { self.matches[slot] as usize } else { best.next };
        self.matches[slot] = end as u32;
        if other == best.next || other < LONGEST {
            return best;
        }
        let mut len = 0;
        for back in (0..LONGEST).step_by(8) {
            let unlike = self.before(other - back) ^ self.before(end - back);
            len += unlike.trailing_zeros() as usize / 8;
            if unlike != 0 {
                break;
            }
        }
        if len > best.len.max(SHORT) { Match { next: other, len } } else { best }
    }
}
