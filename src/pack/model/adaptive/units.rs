//! Predicts a label's next unit, bit by bit, from the units before it, from the match, and from the
//! label's place in the tree.

use super::place::Place;
use crate::coder::adaptive::mixer::{Mixer, mix};
use crate::coder::adaptive::range::Coder;
use crate::error::Result;
use crate::pack::model::log::no_row;
use crate::pack::model::spelling::{STOP, Speller, UNITS, Unit, UnitModel};
use crate::pack::model::walk::pair;

/// The mixer's sets of weights.
#[derive(Clone, Copy)]
enum Question {
    IsPredicted,
    IsByte,
    HeadBit,
    FirstByteBit,
    LaterByteBit,
}
const QUESTIONS: usize = 5;
const CONTEXTS: usize = 12;

/// A match of this length offers its unit in one bit.
const TRUSTED_MATCH: usize = 4;
/// The bits of a first unit that is no byte, counted from the stop.
const HEAD_BITS: u32 = 6;
/// Positions from this one on are alike.
const FARTHEST: usize = 31;
/// Added to the bits so far, to keep that hint apart from those of a match.
const NO_MATCH: u32 = 1 << 8;

pub(super) struct UnitMixer(Mixer<CONTEXTS>);

impl UnitMixer {
    pub fn new() -> Self {
        Self(Mixer::new(QUESTIONS))
    }
}

/// The model of one label's units.
pub(super) struct Units<'a, C> {
    pub coder: &'a mut C,
    pub mixer: &'a mut UnitMixer,
    pub place: &'a Place,
}

impl<C: Coder> Units<'_, C> {
    /// The first is left for each question's hint.
    fn contexts(&self, speller: &Speller) -> [u64; CONTEXTS] {
        let with_word = |place: u64| mix(place, speller.word);
        [
            0,
            speller.last_units(1),
            speller.last_units(2),
            speller.last_units(3),
            speller.last_units(4),
            pair(speller.position.min(FARTHEST) as u32, speller.aligned().into()),
            with_word(self.place.elder_and_position),
            with_word(self.place.parent_and_elder),
            with_word(self.place.two_ancestors),
            with_word(self.place.three_ancestors),
            with_word(self.place.parents_elder_subtrees),
            with_word(0),
        ]
    }
}

/// The questions about one unit.
struct Asker<'a, C> {
    coder: &'a mut C,
    mixer: &'a mut Mixer<CONTEXTS>,
    contexts: [u64; CONTEXTS],
    /// The unit that the match predicts, and the class of the match's length.
    predicted: Unit,
    match_class: u32,
}

/// The units that are left once it is known whether the unit is a byte: `2^bits` from `base` on.
struct Candidates {
    question: Question,
    base: Unit,
    bits: u32,
}

impl Candidates {
    fn of(is_byte: bool, is_first: bool) -> Self {
        let (question, base, bits) = match (is_byte, is_first) {
            (true, true) => (Question::FirstByteBit, 0, u8::BITS),
            (true, false) => (Question::LaterByteBit, 0, u8::BITS),
            (false, true) => (Question::HeadBit, STOP, HEAD_BITS),
            // Only the stop can follow a byte.
            (false, false) => (Question::HeadBit, STOP, 0),
        };
        Self { question, base, bits }
    }
}

impl<C: Coder> Asker<'_, C> {
    #[inline]
    fn ask(&mut self, question: Question, about: Unit, hint: u64, bit: bool) -> bool {
        let mut contexts = self.contexts.map(|context| mix(context, about.into()));
        contexts[0] = hint;
        self.mixer.bit(self.coder, question as usize, contexts, 0, bit)
    }

    /// Codes whether the unit is a byte, and then its bits, the highest first. While those agree with
    /// the match's unit, that unit's next bit is the hint.
    fn bit_by_bit(&mut self, is_first: bool, given: Unit) -> Unit {
        let predicts_byte = self.predicted < STOP;
        let hint = pair(self.match_class, predicts_byte.into());
        let is_byte = self.ask(Question::IsByte, 0, hint, given < STOP);
        let Candidates { question, base, bits } = Candidates::of(is_byte, is_first);

        // Both have a 1 in front, so that their lengths show.
        let expected = self.predicted.wrapping_sub(base) | 1 << bits;
        let mut so_far: Unit = 1;
        for level in (0..bits).rev() {
            let follows_match = predicts_byte == is_byte && expected >> (level + 1) == so_far;
            let hint = match follows_match {
                true => pair(self.match_class, 2 * level + u32::from(expected >> level & 1)),
                false => pair(NO_MATCH + u32::from(so_far), 0),
            };
            let given_bit = given.wrapping_sub(base) >> level & 1 == 1;
            so_far = so_far << 1 | Unit::from(self.ask(question, so_far, hint, given_bit));
        }
        base + so_far - (1 << bits)
    }
}

impl<C: Coder> UnitModel for Units<'_, C> {
    /// A long match offers its unit in one question. Any other unit goes bit by bit.
    fn unit(&mut self, speller: &Speller, given: Unit) -> Result<Unit> {
        let (predicted, matched) = (speller.predicted(), speller.matched);
        let (contexts, match_class) = (self.contexts(speller), (matched + 1).ilog2());
        let (coder, mixer) = (&mut *self.coder, &mut self.mixer.0);
        let mut asker = Asker { coder, mixer, contexts, predicted, match_class };
        let is_predicted = matched >= TRUSTED_MATCH
            && asker.ask(Question::IsPredicted, predicted, matched as u64, given == predicted);
        let unit =
            if is_predicted { predicted } else { asker.bit_by_bit(speller.position == 0, given) };
        if self.coder.failed() || unit >= UNITS {
            return Err(no_row());
        }
        Ok(unit)
    }

    fn raw(&mut self, given: u8) -> u8 {
        self.coder.uniform(256, given.into()) as u8
    }
}
