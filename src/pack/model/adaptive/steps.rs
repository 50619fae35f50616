//! Predicts, from the place in the tree and the walk's guesses, whether there is another child,
//! whether its label is that of a guess, and whether it has children. Any other label is spelled.

use alloc::vec::Vec;

use super::place::{PLACE_CONTEXTS, Place};
use super::units::{UnitMixer, Units};
use crate::coder::adaptive::context::{BIT, Fields, NIBBLE, Width};
use crate::coder::adaptive::mixer::{Mixer, mix};
use crate::coder::adaptive::range::Coder;
use crate::error::Result;
use crate::pack::model::log::{Log, no_row};
use crate::pack::model::spelling::Speller;
use crate::pack::model::walk::{Sign, Walk};
use crate::pack::step::Step;

/// The mixer's sets of weights.
#[derive(Clone, Copy)]
enum Question {
    HasNext,
    IsCloseGuess,
    IsLooseGuess,
    IsInner,
}
const QUESTIONS: usize = 4;
/// Those of the place, and one of the guesses.
const CONTEXTS: usize = PLACE_CONTEXTS + 1;

/// The label of a guess is offered if it has this many bytes. Spelling a shorter costs no more.
const SHORTEST_GUESS: usize = 2;

#[derive(Clone, Copy)]
enum GuessKind {
    None,
    End,
    Leaf,
    Inner,
}
const GUESS_KIND: Width = Width(2);

fn kind(guess: Option<Step>) -> u8 {
    let kind = match guess {
        None => GuessKind::None,
        Some(Step::END) => GuessKind::End,
        Some(step) if step.is_inner() => GuessKind::Inner,
        Some(_) => GuessKind::Leaf,
    };
    kind as u8
}

/// What the model has learned from a row. Its tables grow with the row, so each row has new ones.
pub(in crate::pack) struct Row {
    steps: Mixer<CONTEXTS>,
    units: UnitMixer,
    /// By the label's number: a hash of its bytes.
    signs: Vec<Sign>,
    pub(in crate::pack::model) walk: Walk,
    speller: Speller,
}

impl Row {
    pub fn new() -> Self {
        Self {
            steps: Mixer::new(QUESTIONS),
            units: UnitMixer::new(),
            signs: Vec::new(),
            walk: Walk::default(),
            speller: Speller::default(),
        }
    }

    /// Codes the answer to a question `about` a label. `hint` is one more fact that bears on it.
    fn ask(
        &mut self,
        coder: &mut impl Coder,
        place: &Place,
        question: Question,
        about: Sign,
        hint: bool,
        bit: bool,
    ) -> bool {
        let Walk { hits, guesses, .. } = self.walk;
        let of_guesses = hits
            .newest(NIBBLE)
            .then(GUESS_KIND, kind(guesses.close))
            .then(GUESS_KIND, kind(guesses.loose))
            .then(BIT, hint);
        let of_place = place.all().map(|context| mix(context, about.into()));
        let contexts: [_; CONTEXTS] =
            core::array::from_fn(|at| of_place.get(at).copied().unwrap_or(of_guesses));
        self.steps.bit(coder, question as usize, contexts, 0, bit)
    }

    /// Codes a label. Returns its number, and whether it was a guess's.
    fn label<C: Coder>(
        &mut self,
        coder: &mut C,
        log: &mut Log<'_>,
        place: &Place,
        given: &[u8],
    ) -> Result<(u32, bool)> {
        let guesses = self.walk.guesses;
        let [close, loose] = [guesses.close, guesses.loose].map(|guess| guess?.label());
        let sign_of = |label: Option<u32>| label.map(|label| self.signs[label as usize]);
        let agree = sign_of(close) == sign_of(loose);
        let offers =
            [(Question::IsCloseGuess, close), (Question::IsLooseGuess, loose.filter(|_| !agree))];
        for (question, offer) in offers {
            if let Some(offer) = offer.filter(|&offer| log.label(offer).len() >= SHORTEST_GUESS) {
                let is_right = C::ENCODES && log.label(offer) == given;
                if self.ask(coder, place, question, self.signs[offer as usize], agree, is_right) {
                    return Ok((offer, true));
                }
            }
        }
        let mut model = Units { coder, mixer: &mut self.units, place };
        let like = close.or(loose);
        let label = self.speller.spell(&mut model, like, given, log)?;
        self.signs.push(self.speller.word as Sign | 1);
        Ok((label, false))
    }

    /// Codes a step. An encoder has a child's label and whether it is inner in `given`.
    pub fn step(
        &mut self,
        coder: &mut impl Coder,
        log: &mut Log<'_>,
        given: Option<(&[u8], bool)>,
    ) -> Result<()> {
        let place = Place::of(&self.walk);
        let has_next = self.walk.depth() == 0
            || self.ask(coder, &place, Question::HasNext, 0, false, given.is_some());
        let (step, sign) = if has_next {
            let (given_label, given_inner) = given.unwrap_or_default();
            let (label, was_guessed) = self.label(coder, log, &place, given_label)?;
            let sign = self.signs[label as usize];
            let inner = self.ask(coder, &place, Question::IsInner, sign, was_guessed, given_inner);
            (log.add_child(label, inner)?, sign)
        } else {
            (log.add_end(), 0)
        };
        if coder.failed() {
            return Err(no_row());
        }
        self.walk.advance(step, sign);
        Ok(())
    }
}
