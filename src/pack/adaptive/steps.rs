//! Predicts, from the place in the tree and the walk's guesses, whether there is another child,
//! whether its label is that of a guess, and whether it has children. Any other label is spelled.

use alloc::vec::Vec;

use super::place::{PLACE_CONTEXTS, Place};
use super::units::{UnitMixer, Units};
use crate::coder::adaptive::context::{BIT, Fields, NIBBLE, Width};
use crate::coder::adaptive::mixer::{Mixer, mix};
use crate::coder::adaptive::range::Coder;
use crate::error::Result;
use crate::pack::flat::{Budget, Flat, Step, no_row};
use crate::pack::spelling::Speller;
use crate::pack::walk::{Sign, Walk};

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

/// A row as far as it has been coded.
struct Row<'a, C> {
    coder: &'a mut C,
    steps: Mixer<CONTEXTS>,
    units: UnitMixer,
    flat: Flat<'static>,
    /// By the label's number: a hash of its bytes.
    signs: Vec<Sign>,
    walk: Walk,
    speller: Speller,
    budget: Budget,
}

impl<C: Coder> Row<'_, C> {
    /// Codes the answer to a question `about` a label. `hint` is one more fact that bears on it.
    fn ask(
        &mut self,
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
        self.steps.bit(self.coder, question as usize, contexts, 0, bit)
    }

    /// Codes a label. Returns its number, and whether it was a guess's.
    fn label(&mut self, place: &Place, given: &[u8]) -> Result<(u32, bool)> {
        let guesses = self.walk.guesses;
        let [close, loose] = [guesses.close, guesses.loose].map(|guess| guess?.label());
        let sign_of = |label: Option<u32>| label.map(|label| self.signs[label as usize]);
        let agree = sign_of(close) == sign_of(loose);
        let offers =
            [(Question::IsCloseGuess, close), (Question::IsLooseGuess, loose.filter(|_| !agree))];
        for (question, offer) in offers {
            if let Some(offer) =
                offer.filter(|&offer| self.flat.own.get(offer).len() >= SHORTEST_GUESS)
            {
                let is_right = C::ENCODES && self.flat.own.get(offer) == given;
                if self.ask(place, question, self.signs[offer as usize], agree, is_right) {
                    return Ok((offer, true));
                }
            }
        }
        let mut model = Units { coder: self.coder, mixer: &mut self.units, place };
        let like = close.or(loose);
        let label =
            self.speller.spell(&mut model, like, given, &mut self.flat.own, &self.budget)?;
        self.signs.push(self.speller.word as Sign | 1);
        Ok((label, false))
    }

    /// Codes a step, and returns it with its label's sign.
    fn step(&mut self, given: Step, given_label: &[u8]) -> Result<(Step, Sign)> {
        let place = Place::of(&self.walk);
        if self.walk.depth() > 0
            && !self.ask(&place, Question::HasNext, 0, false, given != Step::END)
        {
            return Ok((Step::END, 0));
        }
        let (label, was_guessed) = self.label(&place, given_label)?;
        self.budget.spend(self.flat.own.get(label).len())?;
        let sign = self.signs[label as usize];
        let is_inner = self.ask(&place, Question::IsInner, sign, was_guessed, given.is_inner());
        Ok((Step::child(label, is_inner), sign))
    }
}

/// Codes a tree. An encoder has it in `given`, and a decoder ignores that.
pub(in crate::pack) fn code<C: Coder>(
    coder: &mut C,
    given: &Flat<'_>,
    budget: Budget,
) -> Result<Flat<'static>> {
    let mut row = Row {
        coder,
        steps: Mixer::new(QUESTIONS),
        units: UnitMixer::new(),
        flat: Flat::new(),
        signs: Vec::new(),
        walk: Walk::new(),
        speller: Speller::new(),
        budget,
    };
    loop {
        let wanted = given.steps.get(row.flat.steps.len()).copied().unwrap_or(Step::END);
        let (step, sign) = row.step(wanted, given.label_of(wanted).unwrap_or_default())?;
        if row.coder.failed() {
            return Err(no_row());
        }
        row.flat.steps.push(step);
        row.walk.advance(step, sign);
        if row.walk.depth() == 0 {
            return Ok(row.flat);
        }
    }
}
