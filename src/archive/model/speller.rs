//! Predicts the bytes of a new name or template by mixing five contexts: the longest earlier match,
//! the bytes before in three ways, and the same column of the last string (SPEC.md §9, "Strings").

use super::alphabet::{Alphabet, FIRST_PATH, HINT, PATH, SYMBOLS};
use super::strings::{Facts, Kind, Speller, Strings};
use crate::coder::adaptive::context::{BIT, BYTE, Fields};
use crate::coder::adaptive::mixer::Mixer;
use crate::coder::adaptive::range::Coder;
use crate::coder::adaptive::softmax::Softmax;

/// The logit that a long match goes on, before anything is learned.
const MATCH_PRIOR: i32 = 256;
/// Columns from this one on are alike.
const LAST_COLUMN: usize = 32;

pub(super) type FullStrings = Strings<Mixing>;

/// The softmax's sets for one kind of string.
enum Step {
    First,
    FirstAfterDigit,
    Later,
}

const STEPS: usize = Step::Later as usize + 1;

pub(super) struct Mixing {
    /// Whether a long match goes on, with a set for each kind.
    flags: Mixer<3>,
    symbols: Softmax<5>,
}

impl Mixing {
    pub fn new() -> Self {
        Self { flags: Mixer::new(Kind::COUNT), symbols: Softmax::new(STEPS * Kind::COUNT) }
    }
}

impl<C: Coder> Speller<C> for Mixing {
    #[inline]
    fn match_goes_on(&mut self, coder: &mut C, kind: Kind, facts: &Facts, given: bool) -> bool {
        let [two_bytes, six_bytes] = [2, 6].map(|count| facts.recent.newest(BYTE.times(count)));
        let contexts = [facts.match_and_byte(), two_bytes, six_bytes];
        self.flags.bit(coder, kind as usize, contexts, MATCH_PRIOR, given)
    }

    #[inline]
    fn byte(&mut self, coder: &mut C, kind: Kind, facts: &Facts, given: u8) -> u8 {
        let after_digit = facts.previous().is_ascii_digit();
        let by_types = facts.types.then(BYTE, facts.previous());
        let by_three_bytes = facts.recent.newest(BYTE.times(3));
        let by_word = if facts.word == 0 { facts.recent.newest(BYTE.times(2)) } else { facts.word };
        let column = facts.done.min(LAST_COLUMN) as u64;
        let by_column = column.then(BYTE, facts.above).then(BIT, facts.matched == facts.done);
        Alphabet::of(after_digit).code(given, facts.predicted, |symbol| {
            let by_match = facts.trust_and_byte().then(HINT, symbol.hint);
            let contexts = [by_match, by_types, by_three_bytes, by_word, by_column]
                .map(|context| context.then(PATH, symbol.path).then(BIT, after_digit));
            let step = match symbol.path {
                FIRST_PATH if after_digit => Step::FirstAfterDigit,
                FIRST_PATH => Step::First,
                _ => Step::Later,
            };
            let set = STEPS * kind as usize + step as usize;
            self.symbols.symbol(coder, set, contexts, SYMBOLS.into(), symbol.given.into()) as u8
        })
    }
}
