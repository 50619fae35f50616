//! Codes new names and templates byte by byte (SPEC.md §9, "Strings"). It keeps all of them in one
//! history and finds the longest earlier match there. A model's [`Speller`] predicts from that.

use core::ops::Range;
use std::vec;
use std::vec::Vec;

use super::memo::slots;
use crate::coder::adaptive::context::{BYTE, Fields, Width};
use crate::coder::adaptive::mixer::{check, mix};
use crate::coder::adaptive::range::Coder;

/// A match is measured up to this length.
const LONGEST: usize = 32;
/// A match this long is trusted: its byte is offered with one flag, and no other is looked for.
const LONG: usize = 6;
/// A match from the table must be longer than this.
const SHORT: usize = 3;
/// Matches are found by this many bytes, in a table of at most 2^`MATCH_BITS` places.
const MATCH_KEY: Width = BYTE.times(5);
const MATCH_BITS: u32 = 16;

/// A string is first matched with the last of its kind.
#[derive(Clone, Copy)]
pub(in crate::archive) enum Kind {
    Template,
    LeafName,
    InnerName,
}

impl Kind {
    pub const COUNT: usize = Self::InnerName as usize + 1;
}

#[derive(Clone, Copy, PartialEq)]
enum ByteType {
    Other,
    Digit,
    Lower,
    Upper,
}

const BYTE_TYPE: Width = Width(2);

/// A load is quicker than branches that cannot be predicted.
static BYTE_TYPES: [ByteType; 256] = {
    let (mut types, mut byte) = ([ByteType::Other; 256], 0);
    while byte < types.len() {
        types[byte] = match byte as u8 {
            b'0'..=b'9' => ByteType::Digit,
            b'a'..=b'z' => ByteType::Lower,
            b'A'..=b'Z' => ByteType::Upper,
            _ => ByteType::Other,
        };
        byte += 1;
    }
    types
};

/// An earlier place in the history, and how many bytes before it agree with the latest.
#[derive(Clone, Copy)]
struct Match {
    next: usize,
    len: usize,
}

/// What is known before a byte.
#[derive(Default)]
pub(in crate::archive) struct Facts {
    /// The bytes of this string so far.
    pub done: usize,
    /// The last eight bytes of the history, the newest in the lowest place.
    pub recent: u64,
    /// The hash of the letters and digits just before. 0 if there are none.
    pub word: u64,
    /// A [`BYTE_TYPE`] for each of the string's last four bytes.
    pub types: u8,
    /// The byte in this column of the last string of the kind, or 0 past its end.
    pub above: u8,
    /// The byte after the best match, and that match's length.
    pub predicted: u8,
    pub matched: usize,
}

impl Facts {
    #[inline]
    pub fn previous(&self) -> u8 {
        self.recent as u8
    }

    #[inline]
    pub fn match_and_byte(&self) -> u64 {
        (self.matched as u64).then(BYTE, self.predicted)
    }

    /// The same, with the match's length only roughly.
    #[inline]
    pub fn trust_and_byte(&self) -> u64 {
        const BROKEN_LONG_MATCH: u32 = 7;
        let trust =
            if self.matched >= LONG { BROKEN_LONG_MATCH } else { (self.matched + 1).ilog2() };
        trust.then(BYTE, self.predicted)
    }

    #[inline]
    fn add(&mut self, byte: u8) {
        let byte_type = BYTE_TYPES[usize::from(byte)];
        self.done += 1;
        self.recent = self.recent.then(BYTE, byte);
        self.word = if byte_type == ByteType::Other { 0 } else { mix(self.word, byte.into()) };
        self.types = self.types.then(BYTE_TYPE, byte_type as u8) as u8;
    }
}

/// A hash of the fewest bytes that a match from the table must have.
#[inline]
fn tag(recent: u64) -> u8 {
    check(mix(recent.newest(BYTE.times(SHORT as u32 + 1)), 0))
}

/// A model's way to predict a byte.
pub(in crate::archive) trait Speller<C> {
    /// Codes whether the byte is the one after a long match.
    fn match_goes_on(&mut self, coder: &mut C, kind: Kind, facts: &Facts, given: bool) -> bool;

    fn byte(&mut self, coder: &mut C, kind: Kind, facts: &Facts, given: u8) -> u8;
}

pub(in crate::archive) struct Strings<S> {
    speller: S,
    /// All strings so far, each ended by a 0.
    history: Vec<u8>,
    most_history: usize,
    /// Where the history went on after the last [`MATCH_KEY`] with each hash.
    matches: Vec<u32>,
    /// The [`tag`] of the bytes before each of those places. It changes no bit, and spares loading a
    /// place that cannot match.
    tags: Vec<u8>,
    /// Where the last string of each kind begins.
    last: [usize; Kind::COUNT],
}

impl<S> Strings<S> {
    pub fn with(speller: S, text_len: usize) -> Self {
        Self {
            speller,
            history: vec![0; LONGEST],
            most_history: text_len.saturating_mul(8).saturating_add(256),
            matches: vec![0; slots(text_len, MATCH_BITS)],
            tags: vec![0; slots(text_len, MATCH_BITS)],
            last: [LONGEST - 1; Kind::COUNT],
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
    pub fn code<C: Coder>(
        &mut self,
        coder: &mut C,
        kind: Kind,
        given: &[u8],
    ) -> Option<Range<usize>>
    where
        S: Speller<C>,
    {
        self.warm(given);
        let start = self.history.len();
        let mut column = core::mem::replace(&mut self.last[kind as usize], start);
        let mut best = Match { next: column, len: 0 };
        let mut facts = Facts { recent: self.recent(), ..Facts::default() };
        loop {
            let given = given.get(facts.done).copied().unwrap_or(0);
            let (above, predicted) = (self.history[column], self.history[best.next]);
            (facts.above, facts.predicted, facts.matched) = (above, predicted, best.len);
            let goes_on = best.len >= LONG
                && self.speller.match_goes_on(coder, kind, &facts, given == predicted);
            let byte =
                if goes_on { predicted } else { self.speller.byte(coder, kind, &facts, given) };
            self.history.push(byte);
            if coder.failed() || self.history.len() > self.most_history {
                return None;
            } else if byte == 0 {
                return Some(start..start + facts.done);
            }
            facts.add(byte);
            // Each of the two stops at the 0 that ends its string.
            column += usize::from(above != 0);
            best.next += usize::from(predicted != 0);
            best.len = (best.len + 1).min(LONGEST) * usize::from(byte == predicted);
            best = self.rematch(best, facts.recent);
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
    #[inline(always)]
    fn rematch(&mut self, best: Match, recent: u64) -> Match {
        let (end, slot) = (self.history.len(), self.slot(recent));
        let may_match = core::mem::replace(&mut self.tags[slot], tag(recent)) == tag(recent);
        if best.len >= LONG || !may_match {
            self.matches[slot] = end as u32;
            return best;
        }
        let other = core::mem::replace(&mut self.matches[slot], end as u32) as usize;
        if other == best.next || other < LONGEST {
            return best;
        }
        let mut len = 0;
        for back in (0..LONGEST).step_by(8) {
            let latest = if back == 0 { recent } else { self.before(end - back) };
            let unlike = self.before(other - back) ^ latest;
            len += unlike.trailing_zeros() as usize / 8;
            if unlike != 0 {
                break;
            }
        }
        if len > best.len.max(SHORT) { Match { next: other, len } } else { best }
    }
}
