//! Codes the samples as an encoder would, and notes each symbol with the facts known before it.

use alloc::vec;
use alloc::vec::Vec;

use super::samples::Grouped;
use super::score::log2;
use crate::limits::{Limit, Limits};
use crate::pack::flat::Budget;
use crate::pack::frozen::facts::{STEP_FACTS, UNIT_FACTS};
use crate::pack::frozen::row::{self, Channel};
use crate::pack::frozen::vocabulary::Vocabulary;

/// The most events of each kind. The samples are shuffled, so those left out are no special ones.
const MOST_EVENTS: usize = 1 << 21;

/// Symbols in the order of their groups, in columns.
pub(super) struct Events {
    pub facts: Vec<Vec<u32>>,
    pub symbols: Vec<u32>,
    pub groups: Vec<u32>,
    /// The symbols that were coded, those past [`MOST_EVENTS`] too.
    pub coded: u64,
}

impl Events {
    fn new(facts: usize) -> Self {
        Self { facts: vec![Vec::new(); facts], symbols: Vec::new(), groups: Vec::new(), coded: 0 }
    }

    fn note(&mut self, facts: &[u32], symbol: u32, group: u32) -> Option<u32> {
        self.coded += 1;
        if self.symbols.len() < MOST_EVENTS {
            self.facts.iter_mut().zip(facts).for_each(|(column, &fact)| column.push(fact));
            self.symbols.push(symbol);
            self.groups.push(group);
        }
        Some(symbol)
    }
}

pub(super) struct Recorder {
    pub steps: Events,
    pub units: Events,
    /// The bits of what is coded with no model.
    pub plain_bits: f64,
    /// The words below this are known.
    sure_words: u32,
    group_len: usize,
    /// The sample's first group and its steps so far, and the group of the last of those.
    first_group: u32,
    steps_taken: usize,
    group: u32,
}

impl Channel for Recorder {
    const ENCODES: bool = true;

    fn step(&mut self, facts: &[u32; STEP_FACTS], given: u32) -> Option<u32> {
        self.group = self.first_group + (self.steps_taken / self.group_len) as u32;
        self.steps_taken += 1;
        self.steps.note(facts, given, self.group)
    }

    fn unit(&mut self, facts: &[u32; UNIT_FACTS], given: u32) -> Option<u32> {
        self.units.note(facts, given, self.group)
    }

    fn uniform(&mut self, total: u32, given: u32) -> u32 {
        self.plain_bits += log2(total.into());
        given
    }

    fn knows(&self, word: u32) -> bool {
        word < self.sure_words
    }
}

pub(super) fn record(grouped: &Grouped<'_>, vocabulary: &Vocabulary, sure_words: u32) -> Recorder {
    let mut recorder = Recorder {
        steps: Events::new(STEP_FACTS),
        units: Events::new(UNIT_FACTS),
        plain_bits: 0.0,
        sure_words,
        group_len: grouped.group_len,
        first_group: 0,
        steps_taken: 0,
        group: 0,
    };
    let unlimited = Limits::new().with(Limit::Nodes, usize::MAX);
    for &(flat, first_group) in &grouped.samples {
        (recorder.first_group, recorder.steps_taken) = (first_group, 0);
        let coded = row::code(&mut recorder, vocabulary, flat, Budget::new(unlimited));
        debug_assert!(coded.is_ok(), "a sample is far below the limits");
    }
    recorder
}
