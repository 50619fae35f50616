//! Spelling a label unit by unit, and what both sides know before each unit (SPEC.md §12,
//! "Spelling"). The adaptive and the frozen model predict from it.

use alloc::vec::Vec;

use super::log::Log;
use super::recall::Recall;
use crate::coder::adaptive::mixer::mix;
use crate::error::{Error, Result};
use crate::pack::label::NATURAL;

/// A byte, the [`STOP`] after a label's bytes, or the head of a number.
pub(super) type Unit = u16;

pub(super) const STOP: Unit = 256;
const FIRST_HEAD: Unit = STOP + 1;
/// A label is a number if it is a byte from this one on, and then fewer than [`NUMBER_LENGTHS`]
/// bytes. Its head tells that first byte and the length.
const FIRST_NUMBER_TAG: u8 = NATURAL;
const NUMBER_LENGTHS: Unit = 17;
pub(super) const UNITS: Unit = FIRST_HEAD + (256 - FIRST_NUMBER_TAG as Unit) * NUMBER_LENGTHS;

/// A match is looked up by this many units, and measured up to the other number.
const MATCH_KEY: usize = 3;
const LONGEST_MATCH: usize = 32;
const UNIT_BITS: usize = Unit::BITS as usize;
/// In a number of at most this many bytes, the second is always predicted.
const SHORT_NUMBER: usize = 4;

/// How a model codes what [`Speller::spell`] asks. An encoder returns what it is given.
pub(super) trait UnitModel {
    fn unit(&mut self, speller: &Speller, given: Unit) -> Result<Unit>;
    /// A byte that is not predicted.
    fn raw(&mut self, given: u8) -> u8;
}

#[derive(Default)]
pub(super) struct Speller {
    /// The units of all labels spelled so far, after some stops.
    history: Vec<Unit>,
    /// Where each of those labels begins.
    starts: Vec<u32>,
    /// Where the history went on after each run of [`MATCH_KEY`] units.
    matches: Recall,
    /// The last four units of this label, the latest lowest, after 1s.
    recent: u64,
    /// A hash of this label's units so far, and their number.
    pub word: u64,
    pub position: usize,
    /// The place in the history that predicts the next unit, and how many it has had right.
    pointer: usize,
    pub matched: usize,
    /// The same position in the label before.
    column: usize,
}

impl Speller {
    pub fn clear(&mut self) {
        if !self.history.is_empty() {
            self.history.clear();
            self.starts.clear();
            self.matches.clear();
        }
    }

    /// About the bytes of memory that it holds.
    pub fn capacity(&self) -> usize {
        size_of::<Unit>() * self.history.capacity() + self.matches.capacity()
    }

    /// The unit that the match predicts.
    #[inline]
    pub fn predicted(&self) -> Unit {
        self.history[self.pointer]
    }

    /// The unit at this position of the label before.
    #[inline]
    pub fn aligned(&self) -> Unit {
        self.history[self.column]
    }

    /// The unit that came `back` before the last one.
    #[inline]
    pub fn before(&self, back: usize) -> Unit {
        (self.recent >> (UNIT_BITS * back)) as Unit
    }

    /// The last `count` units of this label, from 1 to 4.
    #[inline]
    pub fn last_units(&self, count: usize) -> u64 {
        self.recent & (u64::MAX >> (u64::BITS as usize - UNIT_BITS * count))
    }

    /// Codes a label, and adds it to the row's own, among which it returns its number. `like` is the
    /// one of them that it may resemble most.
    #[inline]
    pub fn spell(
        &mut self,
        model: &mut impl UnitModel,
        like: Option<u32>,
        given: &[u8],
        log: &mut Log<'_>,
    ) -> Result<u32> {
        let (spelled, budget) = (&mut log.own.labels, &*log.budget);
        if self.history.is_empty() {
            self.history.resize(LONGEST_MATCH, STOP);
        }
        self.begin(like);
        let given_unit = |at: usize| given.get(at).map_or(STOP, |&byte| byte.into());
        let mut unit = model.unit(self, head(given).unwrap_or(given_unit(0)))?;
        if let Some(head) = unit.checked_sub(FIRST_HEAD) {
            self.push(unit);
            spelled.extend(&[FIRST_NUMBER_TAG + (head / NUMBER_LENGTHS) as u8]);
            // Once a number has parted from the one that it follows, its low bytes are noise.
            let mut is_alike = true;
            let len = usize::from(head % NUMBER_LENGTHS);
            for at in 1..=len {
                let byte = match is_alike {
                    true => byte(model.unit(self, given_unit(at))?)?,
                    false => model.raw(given_unit(at) as u8),
                };
                is_alike &=
                    Unit::from(byte) == self.predicted() || (at == 1 && len <= SHORT_NUMBER);
                self.push(byte.into());
                spelled.extend(&[byte]);
            }
        } else {
            while unit != STOP {
                spelled.extend(&[byte(unit)?]);
                self.push(unit);
                budget.check_label(self.position)?;
                unit = model.unit(self, given_unit(self.position))?;
            }
        }
        self.push(STOP);
        Ok(spelled.finish())
    }

    #[inline]
    fn begin(&mut self, like: Option<u32>) {
        self.column = self.starts.last().map_or(0, |&start| start as usize);
        self.pointer = like.map_or(self.column, |like| self.starts[like as usize] as usize);
        self.starts.push(self.history.len() as u32);
        (self.recent, self.word, self.position, self.matched) = (u64::MAX, 0, 0, 0);
    }

    #[inline(always)]
    fn push(&mut self, unit: Unit) {
        let (predicted, aligned) = (self.predicted(), self.aligned());
        self.history.push(unit);
        self.recent = self.recent << UNIT_BITS | u64::from(unit);
        self.word = mix(self.word, unit.into());
        self.position += 1;
        // Neither runs past the end of its label.
        self.column += usize::from(aligned != STOP);
        self.pointer += usize::from(predicted != STOP);
        self.matched = if unit == predicted { (self.matched + 1).min(LONGEST_MATCH) } else { 0 };
        if unit != STOP {
            self.rematch();
        }
    }

    /// Notes where the history stands, and moves the pointer to a longer match if there is one.
    #[inline]
    fn rematch(&mut self) {
        let end = self.history.len();
        let key = mix(self.last_units(MATCH_KEY), 0);
        let other = self.matches.get(key).map(|other| other as usize);
        self.matches.set(key, end as u32);
        if let Some(other) = other.filter(|&other| other != self.pointer) {
            let is_alike = |&back: &usize| self.history[other - back] == self.history[end - back];
            let common = (1..=LONGEST_MATCH).take_while(is_alike).count();
            if common > self.matched {
                (self.pointer, self.matched) = (other, common);
            }
        }
    }
}

/// The head of a label that is a number.
fn head(label: &[u8]) -> Option<Unit> {
    let (tag, rest) = label.split_first()?;
    let len = Unit::try_from(rest.len()).ok().filter(|&len| len < NUMBER_LENGTHS)?;
    Some(FIRST_HEAD + Unit::from(tag.checked_sub(FIRST_NUMBER_TAG)?) * NUMBER_LENGTHS + len)
}

fn byte(unit: Unit) -> Result<u8> {
    u8::try_from(unit).map_err(|_| Error::non_canonical("a label has a unit out of its place"))
}
