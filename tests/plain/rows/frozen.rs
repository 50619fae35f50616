//! §12, "The frozen model".

use super::super::Refusal;
use super::super::notation::{NON_CANONICAL, bits, require};
use super::super::range::RangeDecoder;
use super::dictionaries::{STEP_FACTS, UNIT_FACTS, Version1};
use super::speller::Speller;
use super::walk::{Model, Step, Walk};

const CLASSES: [usize; 13] = [0, 1, 2, 3, 4, 5, 6, 8, 12, 16, 32, 64, 128];

pub struct Frozen<'a> {
    dictionary: &'a Version1<'a>,
    speller: Speller,
    lately: Vec<usize>,
}

impl<'a> Frozen<'a> {
    pub fn new(dictionary: &'a Version1<'a>) -> Self {
        Frozen { dictionary, speller: Speller::new(), lately: Vec::new() }
    }

    /// Way 0.
    fn new_label(
        &mut self,
        stream: &mut RangeDecoder,
        walk: &Walk,
        guess: Option<usize>,
        max_bytes: usize,
    ) -> Result<usize, Refusal> {
        let Version1 { words, listed, units, .. } = self.dictionary;
        let like = guess.and_then(|guess| guess.checked_sub(words.len()));
        let place = self.speller.spell(stream, like, max_bytes, |stream, speller| {
            let s = units.decide(stream, &unit_facts(walk, speller, *listed as u64))?;
            Some(if s == 308 { speller.predicted() } else { s as u16 })
        })?;
        Ok(words.len() + place)
    }

    /// The ways from 1 on.
    fn old_label(
        &self,
        stream: &mut RangeDecoder,
        way: usize,
        guess: Option<usize>,
    ) -> Option<usize> {
        match way {
            1 => one_of(stream, self.dictionary.listed, self.dictionary.words.len()),
            2 => guess,
            3..=14 => {
                let end = CLASSES[way - 2].min(self.lately.len());
                Some(self.lately[one_of(stream, CLASSES[way - 3], end)?])
            }
            _ => Some(way - 15),
        }
    }
}

impl Model for Frozen<'_> {
    fn step(
        &mut self,
        stream: &mut RangeDecoder,
        walk: &Walk,
        max_bytes: usize,
    ) -> Result<Step, Refusal> {
        let facts = step_facts(walk, self.dictionary.listed as u64);
        let s = self.dictionary.steps.decide(stream, &facts).ok_or(NON_CANONICAL)?;
        if s == 0 {
            return if walk.depth() == 0 { Err(NON_CANONICAL) } else { Ok(Step::End) };
        }
        let (way, inner) = ((s - 1) / 2, (s - 1) % 2 == 1);
        let guess = walk.best().and_then(Step::label);
        let label = match way {
            0 => self.new_label(stream, walk, guess, max_bytes)?,
            _ => self.old_label(stream, way, guess).ok_or(NON_CANONICAL)?,
        };
        if label >= self.dictionary.common {
            self.lately.retain(|&other| other != label);
            self.lately.insert(0, label);
            self.lately.truncate(128);
        }
        Ok(Step::Child { label, inner })
    }

    fn bytes(&self, label: usize) -> &[u8] {
        let words = &self.dictionary.words;
        if label < words.len() { words[label] } else { &self.speller.labels[label - words.len()] }
    }

    fn sign(&self, label: usize) -> u64 {
        label as u64 + 1
    }
}

/// A number in `first..end`, all being equally likely. It fails if there is none.
fn one_of(stream: &mut RangeDecoder, first: usize, end: usize) -> Option<usize> {
    require(end > first)?;
    Some(first + stream.uniform((end - first) as u64)? as usize)
}

fn step_facts(walk: &Walk, listed: u64) -> [u64; STEP_FACTS] {
    let known = |sign: u64| sign.min(listed + 1);
    let (open, parent) = (walk.open(), walk.parent());
    let best = walk.best().map(Step::number);
    [
        known(open.sign),
        known(parent.sign),
        known(walk.grandparent().sign),
        known(open.elder),
        known(open.second_elder),
        known(parent.elder),
        known(open.second_child),
        known(parent.second_child),
        known(walk.last[0]),
        known(walk.last[1]),
        known(walk.last[2]),
        known(walk.leaves[0]),
        known(walk.leaves[1]),
        open.children.min(63),
        walk.depth().min(63),
        open.subtree % (1 << 21),
        parent.subtree % (1 << 21),
        parent.elder_subtree % (1 << 21),
        best.map_or(0, |best| 1 + best.min(2 * (listed + 1) + best % 2)),
        2 * bits(walk.hits.trailing_ones().into()) + u64::from(walk.close.is_some()),
    ]
}

fn unit_facts(walk: &Walk, speller: &Speller, listed: u64) -> [u64; UNIT_FACTS] {
    let known = |sign: u64| sign.min(listed + 1);
    let Speller { recent, word, position, matched, .. } = *speller;
    let recent_unit = |shift: u32| (recent >> shift).wrapping_add(1) % (1 << 16);
    [
        recent_unit(0),
        recent_unit(16),
        recent_unit(32),
        recent_unit(48),
        word % (1 << 21),
        position.min(63),
        speller.aligned().into(),
        speller.predicted().into(),
        u64::from((matched + 1).ilog2()) + u64::from(matched >= 2),
        known(walk.open().sign),
        known(walk.open().elder),
        known(walk.parent().elder),
        known(walk.last[1]),
    ]
}
