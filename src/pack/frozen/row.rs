//! Coding a row through a dictionary. It is written once for the encoder, the decoder and the
//! trainer, which differ only in their [`Channel`].

use alloc::vec::Vec;

use super::facts::{self, STEP_FACTS, TRUSTED_MATCH, UNIT_FACTS};
use super::vocabulary::{END, RECENCY_CLASSES, Vocabulary, Way};
use crate::error::Result;
use crate::pack::flat::{Budget, Flat, Step, no_row};
use crate::pack::labels::LabelIndex;
use crate::pack::spelling::{Speller, UNITS, Unit, UnitModel};
use crate::pack::walk::Walk;

/// The symbol for the unit that the speller's match predicts. Each unit is its own symbol.
pub(in crate::pack) const MATCHED: u32 = UNITS as u32;
pub(in crate::pack) const UNIT_SYMBOLS: u32 = MATCHED + 1;

const MOST_RECENT: usize = RECENCY_CLASSES[RECENCY_CLASSES.len() - 1] as usize;

/// Where a row's symbols go, or come from. Each method takes the symbol to write, which a decoder
/// ignores, and returns the symbol coded. `None` says that the bytes are no row.
pub(in crate::pack) trait Channel {
    const ENCODES: bool;

    fn step(&mut self, facts: &[u32; STEP_FACTS], given: u32) -> Option<u32>;
    fn unit(&mut self, facts: &[u32; UNIT_FACTS], given: u32) -> Option<u32>;
    fn uniform(&mut self, total: u32, given: u32) -> u32;

    /// Hears, after each step, whether the walk had guessed it.
    #[inline]
    fn note_guess(&mut self, _was_right: bool) {}

    /// Whether an encoder may use this word.
    fn knows(&self, _word: u32) -> bool {
        true
    }
}

struct Units<'a, C> {
    channel: &'a mut C,
    walk: &'a Walk,
    listed: u32,
}

impl<C: Channel> UnitModel for Units<'_, C> {
    #[inline(always)]
    fn unit(&mut self, speller: &Speller, given: Unit) -> Result<Unit> {
        let is_matched = speller.matched >= TRUSTED_MATCH && given == speller.predicted();
        let facts = facts::of_unit(speller, self.walk, self.listed);
        match self.channel.unit(&facts, if is_matched { MATCHED } else { given.into() }) {
            Some(MATCHED) => Ok(speller.predicted()),
            Some(unit) => Ok(unit as Unit),
            None => Err(no_row()),
        }
    }

    fn raw(&mut self, given: u8) -> u8 {
        self.channel.uniform(256, given.into()) as u8
    }
}

/// A row as far as it has been coded.
struct Row<'d> {
    vocabulary: &'d Vocabulary,
    flat: Flat<'d>,
    walk: Walk,
    speller: Speller,
    /// The labels that are not common, in the order in which they last stood, the latest last.
    recent: Vec<u32>,
    /// For an encoder: the labels that it has spelled.
    spelled: LabelIndex,
    budget: Budget,
}

impl Row<'_> {
    /// An encoder's way to tell a label, and the number that follows its symbol.
    #[inline]
    fn choose(&self, channel: &impl Channel, label: &[u8]) -> (Way, u32) {
        let Vocabulary { common, listed, .. } = *self.vocabulary;
        let word = self.vocabulary.find(label).filter(|&word| channel.knows(word));
        if let Some(word) = word.filter(|&word| word < common) {
            return (Way::Listed(word), 0);
        }
        let own = || Some(self.flat.words.len() + self.spelled.find(&self.flat.own, label)?);
        if let Some(number) = word.or_else(own) {
            if self.guess() == Some(number) {
                return (Way::Guessed, 0);
            } else if let Some(place) = self.place(number) {
                let class = RECENCY_CLASSES.partition_point(|&first| first <= place as u32) - 1;
                return (Way::Recent(class as u32), place as u32 - RECENCY_CLASSES[class]);
            }
        }
        match word {
            Some(word) if word < listed => (Way::Listed(word), 0),
            Some(word) => (Way::Rare, word - listed),
            None => (Way::Spelled, 0),
        }
    }

    #[inline]
    fn guess(&self) -> Option<u32> {
        self.walk.guesses.best()?.label()
    }

    /// How many other labels that are not common have stood since this one.
    #[inline]
    fn place(&self, label: u32) -> Option<usize> {
        self.recent.iter().rev().position(|&other| other == label)
    }

    /// Codes what follows the symbol of a label, and returns the label's number.
    #[inline]
    fn label<C: Channel>(
        &mut self,
        channel: &mut C,
        way: Way,
        number: u32,
        given: &[u8],
    ) -> Result<u32> {
        let (words, listed) = (self.flat.words.len(), self.vocabulary.listed);
        let label = match way {
            Way::Listed(word) => Some(word),
            Way::Guessed => self.guess(),
            Way::Rare => (words > listed).then(|| listed + channel.uniform(words - listed, number)),
            Way::Recent(class) => {
                let first = RECENCY_CLASSES[class as usize];
                let end = RECENCY_CLASSES[class as usize + 1].min(self.recent.len() as u32);
                let place = (end > first).then(|| first + channel.uniform(end - first, number));
                place.map(|place| self.recent[self.recent.len() - 1 - place as usize])
            }
            Way::Spelled => {
                let like = self.guess().and_then(|label| label.checked_sub(words));
                let mut model = Units { channel, walk: &self.walk, listed };
                let own = self.speller.spell(
                    &mut model,
                    like,
                    given,
                    &mut self.flat.own,
                    &self.budget,
                )?;
                if C::ENCODES {
                    self.spelled.insert(&self.flat.own, own);
                }
                Some(words + own)
            }
        };
        let label = label.ok_or_else(no_row)?;
        if label >= self.vocabulary.common {
            // A label that has just been spelled is new, so it need not be looked for.
            let place = if matches!(way, Way::Spelled) { None } else { self.place(label) };
            match place {
                Some(place) => _ = self.recent.remove(self.recent.len() - 1 - place),
                None if self.recent.len() == MOST_RECENT => _ = self.recent.remove(0),
                None => {}
            }
            self.recent.push(label);
        }
        self.budget.spend(self.flat.label(label).len()).map(|()| label)
    }
}

/// Codes a tree. An encoder has it in `given`, and stops where its steps do.
pub(in crate::pack) fn code<'d, C: Channel>(
    channel: &mut C,
    vocabulary: &'d Vocabulary,
    given: &Flat<'_>,
    budget: Budget,
) -> Result<Flat<'d>> {
    let mut row = Row {
        vocabulary,
        flat: Flat::over(&vocabulary.words),
        walk: Walk::new(),
        speller: Speller::new(),
        recent: Vec::with_capacity(MOST_RECENT),
        spelled: LabelIndex::default(),
        budget,
    };
    loop {
        let (mut wanted, mut number, mut wanted_label) = (END, 0, &[][..]);
        if C::ENCODES {
            let Some(&step) = given.steps.get(row.flat.steps.len()) else { return Ok(row.flat) };
            if let Some(label) = given.label_of(step) {
                let way;
                (way, number) = row.choose(channel, label);
                (wanted, wanted_label) = (way.symbol(step.is_inner()), label);
            }
        }
        let facts = facts::of_step(&row.walk, vocabulary.listed);
        let (step, sign) = match Way::of(channel.step(&facts, wanted).ok_or_else(no_row)?) {
            Some((way, inner)) => {
                let label = row.label(channel, way, number, wanted_label)?;
                (Step::child(label, inner), label + 1)
            }
            None if row.walk.depth() == 0 => return Err(no_row()),
            None => (Step::END, 0),
        };
        row.flat.steps.push(step);
        channel.note_guess(row.walk.guesses.best() == Some(step));
        row.walk.advance(step, sign);
        if row.walk.depth() == 0 {
            return Ok(row.flat);
        }
    }
}
