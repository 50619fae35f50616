//! Predicts a label's next unit, bit by bit, from the units before it, from the match, and from the
//! label's place in the tree.

use super::place::Place;
use crate::coder::adaptive::mixer::{Mixer, mix};
use crate::coder::adaptive::range::Coder;
use crate::error::Result;
use crate::pack::flat::no_row;
use crate::pack::spelling::{STOP, Speller, UNITS, Unit, UnitModel};
use crate::pack::walk::pair;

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

impl<C: Coder> UnitModel for Units<'_, C> {
    fn unit(&mut self, speller: &Speller, given: Unit) -> Result<Unit> {
        let (predicted, matched) = (speller.predicted(), speller.matched);
        let match_class = (matched + 1).ilog2();
        let contexts = self.contexts(speller);
        let mut ask = |question: Question, about: Unit, hint: u64, bit: bool| {
            let mut contexts = contexts.map(|context| mix(context, about.into()));
            contexts[0] = hint;
            self.mixer.0.bit(self.coder, question as usize, contexts, 0, bit)
        };

        let is_offered = matched >= TRUSTED_MATCH;
        let unit = if is_offered
            && ask(Question::IsPredicted, predicted, matched as u64, given == predicted)
        {
            predicted
        } else {
            let predicts_byte = predicted < STOP;
            let hint = pair(match_class, predicts_byte.into());
            let is_byte = ask(Question::IsByte, 0, hint, given < STOP);
            let (question, base, bits) = match (is_byte, speller.position) {
                (true, 0) => (Question::FirstByteBit, 0, u8::BITS),
                (true, _) => (Question::LaterByteBit, 0, u8::BITS),
                (false, 0) => (Question::HeadBit, STOP, HEAD_BITS),
                (false, _) => (Question::HeadBit, STOP, 0),
            };
            // The bits so far and those of the match's unit, each after a 1.
            let (mut so_far, expected): (Unit, Unit) =
                (1, predicted.wrapping_sub(base) | 1 << bits);
            for level in (0..bits).rev() {
                let hint = match predicts_byte == is_byte && expected >> (level + 1) == so_far {
                    true => pair(match_class, 2 * level + u32::from(expected >> level & 1)),
                    false => pair(NO_MATCH + u32::from(so_far), 0),
                };
                let bit = given.wrapping_sub(base) >> level & 1 == 1;
                so_far = so_far << 1 | Unit::from(ask(question, so_far, hint, bit));
            }
            base + so_far - (1 << bits)
        };
        if self.coder.failed() || unit >= UNITS {
            return Err(no_row());
        }
        Ok(unit)
    }

    fn raw(&mut self, given: u8) -> u8 {
        self.coder.uniform(256, given.into()) as u8
    }
}
