//! Coding a step through a dictionary of version 1. It is written once for the encoder and the
//! decoder, which differ only in their [`Channel`].

use alloc::vec::Vec;

use super::facts::{self, TRUSTED_MATCH};
use super::stored::{MATCHED, Model, STEP_TREE, UNIT_TREE};
use super::way::{END, RECENCY_CLASSES, Way};
use crate::base::interner::Index;
use crate::error::Result;
use crate::pack::model::context_tree::Channel;
use crate::pack::model::log::{Log, no_row};
use crate::pack::model::spelling::{Speller, Unit, UnitModel};
use crate::pack::model::walk::Walk;
use crate::pack::spare::{Workspace, pooled};

const MOST_RECENT: usize = RECENCY_CLASSES[RECENCY_CLASSES.len() - 1] as usize;

/// A row is unusual if it takes this many times the bytes that were to be expected, and a few more, or
/// has this many times the steps of the longest sample.
const UNUSUAL: u64 = 2;
const UNUSUAL_SLACK: u64 = 8;

/// What has been coded of a row.
#[derive(Default)]
struct Tally {
    steps: u64,
    units: u64,
    /// The steps, units and plain numbers that the row's own past did not foretell.
    surprises: u64,
}

impl Tally {
    #[inline]
    fn pick(&mut self, channel: &mut impl Channel, total: u32, given: u32) -> u32 {
        self.surprises += 1;
        channel.pick(total.into(), given.into()) as u32
    }
}

struct Units<'a, C> {
    channel: &'a mut C,
    model: &'a Model,
    walk: &'a Walk,
    tally: &'a mut Tally,
}

impl<C: Channel> UnitModel for Units<'_, C> {
    #[inline(always)]
    fn unit(&mut self, speller: &Speller, given: Unit) -> Result<Unit> {
        let is_matched = speller.matched >= TRUSTED_MATCH && given == speller.predicted();
        if C::ENCODES {
            self.tally.units += 1;
            self.tally.surprises += u64::from(!is_matched);
        }
        let facts = facts::of_unit(speller, self.walk, self.model.vocabulary.listed);
        let given = if is_matched { MATCHED } else { given.into() };
        match self.channel.decide(&self.model.trees, UNIT_TREE, &facts, given) {
            Some(MATCHED) => Ok(speller.predicted()),
            Some(unit) => Ok(unit as Unit),
            None => Err(no_row()),
        }
    }

    fn raw(&mut self, given: u8) -> u8 {
        self.tally.pick(self.channel, 256, given.into()) as u8
    }
}

/// What the model remembers of a row.
#[derive(Default)]
pub(in crate::pack) struct Row {
    pub(in crate::pack::model) walk: Walk,
    speller: Speller,
    /// The labels that are not common, in the order in which they last stood, the latest last.
    recent: Vec<u32>,
    /// For an encoder: the labels that it has spelled, and what it has coded.
    spelled: Index,
    tally: Tally,
}

pooled!(Row);

impl Workspace for Row {
    fn clear(&mut self) {
        self.walk.clear();
        self.speller.clear();
        self.recent.clear();
        self.spelled.clear();
        self.tally = Tally::default();
    }

    fn capacity(&self) -> usize {
        self.walk.capacity() + self.speller.capacity()
    }
}

impl Row {
    /// Whether the dictionary has done so well on a row of `len` bytes that the adaptive model, which
    /// is slow, need not be tried.
    pub fn suits(&self, model: &Model, len: u64) -> bool {
        let Tally { steps, units, surprises } = self.tally;
        let is_blind =
            model.trees[STEP_TREE].is_blank() || units > 0 && model.trees[UNIT_TREE].is_blank();
        let usual_len = (steps + units) * u64::from(model.bytes_a_kibisymbol) / 1024;
        // The adaptive model takes about a byte for a surprise, and little for the rest.
        len <= UNUSUAL * usual_len.min(surprises) + UNUSUAL_SLACK
            && steps <= UNUSUAL * u64::from(model.most_steps)
            && !is_blind
    }

    /// An encoder's way to tell a label, and the number that follows its symbol.
    #[inline]
    fn choose(&self, model: &Model, log: &Log<'_>, label: &[u8]) -> (Way, u32) {
        let (common, listed) = (model.vocabulary.common, model.vocabulary.listed);
        let word = model.vocabulary.find(label);
        if let Some(word) = word.filter(|&word| word < common) {
            return (Way::Listed(word), 0);
        }
        let own = || Some(log.words.len() + self.spelled.find(&log.own.labels, label)?);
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
        model: &Model,
        log: &mut Log<'_>,
        (way, number): (Way, u32),
        given: &[u8],
    ) -> Result<u32> {
        let (words, listed) = (log.words.len(), model.vocabulary.listed);
        let mut pick = |total| self.tally.pick(channel, total, number);
        let label = match way {
            Way::Listed(word) => Some(word),
            Way::Guessed => self.guess(),
            Way::Rare => (words > listed).then(|| listed + pick(words - listed)),
            Way::Recent(class) => {
                let first = RECENCY_CLASSES[class as usize];
                let end = RECENCY_CLASSES[class as usize + 1].min(self.recent.len() as u32);
                let place = (end > first).then(|| first + pick(end - first));
                place.map(|place| self.recent[self.recent.len() - 1 - place as usize])
            }
            Way::Spelled => {
                let like = self.guess().and_then(|label| label.checked_sub(words));
                let mut units = Units { channel, model, walk: &self.walk, tally: &mut self.tally };
                let own = self.speller.spell(&mut units, like, given, log)?;
                if C::ENCODES {
                    self.spelled.insert(&log.own.labels, own);
                }
                Some(words + own)
            }
        };
        let label = label.ok_or_else(no_row)?;
        if label >= model.vocabulary.common {
            // A label that has just been spelled is new, so it need not be looked for.
            let place = if matches!(way, Way::Spelled) { None } else { self.place(label) };
            match place {
                Some(place) => _ = self.recent.remove(self.recent.len() - 1 - place),
                None if self.recent.len() == MOST_RECENT => _ = self.recent.remove(0),
                None => {}
            }
            self.recent.push(label);
        }
        Ok(label)
    }

    /// Codes a step. An encoder has a child's label and whether it is inner in `given`.
    #[inline(always)]
    pub fn step<C: Channel>(
        &mut self,
        channel: &mut C,
        model: &Model,
        log: &mut Log<'_>,
        given: Option<(&[u8], bool)>,
    ) -> Result<()> {
        let (mut wanted, mut number, mut wanted_label) = (END, 0, &[][..]);
        if let Some((label, inner)) = given {
            let way;
            (way, number) = self.choose(model, log, label);
            (wanted, wanted_label) = (way.symbol(inner), label);
        }
        let facts = facts::of_step(&self.walk, model.vocabulary.listed);
        let symbol = channel.decide(&model.trees, STEP_TREE, &facts, wanted).ok_or_else(no_row)?;
        let (step, sign) = match Way::of(symbol) {
            Some((way, inner)) => {
                let label = self.label(channel, model, log, (way, number), wanted_label)?;
                (log.add_child(label, inner)?, label + 1)
            }
            None if self.walk.depth() == 0 => return Err(no_row()),
            None => (log.add_end(), 0),
        };
        if C::ENCODES {
            self.tally.steps += 1;
            self.tally.surprises += u64::from(self.walk.guesses.best() != Some(step));
        }
        self.walk.advance(step, sign);
        Ok(())
    }
}
