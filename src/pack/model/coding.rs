//! The one interface to all models: an [`Encoding`] takes trees, and a [`Decoding`] gives steps.

use alloc::boxed::Box;

use super::log::{Log, Logbook};
use super::trained::Model;
use super::words::NO_WORDS;
use super::{adaptive, frozen, phrases};
use crate::coder::adaptive::range::{Coder, Decoder, Encoder};
use crate::error::Result;
use crate::limits::Limits;
use crate::pack::budget::Budget;
use crate::pack::flat::Steps;
use crate::pack::spare::Spare;

/// The chance, in 4,096ths, that a code which has a dictionary does without it.
const UNLIKE_SAMPLES: u32 = 16;
const SMALL_ROW_BYTES: usize = 128;

enum EncoderState<'d> {
    Adaptive(Box<adaptive::Row>),
    Frozen(&'d frozen::Model, Spare<frozen::Row>),
    Phrases(&'d phrases::Model, Spare<phrases::Chooser>),
}

/// The code of one or more trees, as far as it has been written.
pub(in crate::pack) struct Encoding<'d> {
    pub coder: Encoder,
    state: EncoderState<'d>,
    log: Logbook<'d>,
}

impl<'d> Encoding<'d> {
    /// With `does_without`, the adaptive model writes though there is a dictionary.
    pub fn new(dictionary: Option<&'d Model>, does_without: bool) -> Self {
        let mut coder = Encoder::with_capacity(SMALL_ROW_BYTES);
        if dictionary.is_some() {
            coder.bit(UNLIKE_SAMPLES, does_without);
        }
        let dictionary = dictionary.filter(|_| !does_without);
        let state = match dictionary {
            None => EncoderState::Adaptive(adaptive::Row::new().into()),
            Some(Model::Frozen(model)) => EncoderState::Frozen(model, Spare::take()),
            Some(Model::Phrases(model)) => EncoderState::Phrases(model, Spare::take()),
        };
        let words = dictionary.map_or(&NO_WORDS, |model| &model.vocabulary().words);
        Self { coder, state, log: Logbook::new(words, Budget::unlimited()) }
    }

    /// Codes a tree, which has been checked against the limits.
    pub fn add(&mut self, tree: &Steps) -> Result<()> {
        let (coder, log) = (&mut self.coder, &mut self.log.open());
        let mut steps = tree
            .steps
            .iter()
            .map(|&step| tree.label_of(step).map(|label| (label, step.is_inner())));
        match &mut self.state {
            EncoderState::Adaptive(row) => {
                row.walk.restart();
                steps.try_for_each(|step| row.step(coder, log, step))
            }
            EncoderState::Frozen(model, row) => {
                row.walk.restart();
                steps.try_for_each(|step| row.step(coder, model, log, step))
            }
            EncoderState::Phrases(model, chooser) => chooser.code(coder, model, log, tree),
        }
    }

    /// Whether a dictionary of version 1 has done so badly that it calls for the adaptive model.
    pub fn is_unusual(&self) -> bool {
        let len = self.coder.sealed_len() as u64;
        matches!(&self.state, EncoderState::Frozen(model, row) if !row.suits(model, len))
    }
}

enum DecoderState<'d> {
    Adaptive(Box<adaptive::Row>),
    Frozen(&'d frozen::Model, Spare<frozen::Row>),
    Phrases(&'d phrases::Model, Spare<phrases::Row>),
}

/// A code, as far as it has been read.
pub(in crate::pack) struct Decoding<'a> {
    pub coder: Decoder<'a>,
    state: DecoderState<'a>,
    is_between_trees: bool,
}

/// Takes steps until the log has `until`, or `step` gives the depth 0. Returns whether it did.
#[inline(always)]
fn take_steps(
    log: &mut Log<'_>,
    until: usize,
    mut step: impl FnMut(&mut Log<'_>) -> Result<usize>,
) -> Result<bool> {
    loop {
        let is_complete = step(log)? == 0;
        if is_complete || log.len() >= until {
            return Ok(is_complete);
        }
    }
}

impl<'a> Decoding<'a> {
    /// The decoding of `code`, and the empty log that it appends to.
    #[inline]
    pub fn new(
        dictionary: Option<&'a Model>,
        code: &'a [u8],
        limits: Limits,
    ) -> (Self, Logbook<'a>) {
        let mut coder = Decoder::new(code);
        let dictionary = dictionary.filter(|_| !coder.bit(UNLIKE_SAMPLES, false));
        let state = match dictionary {
            None => DecoderState::Adaptive(adaptive::Row::new().into()),
            Some(Model::Frozen(model)) => DecoderState::Frozen(model, Spare::take()),
            Some(Model::Phrases(model)) => DecoderState::Phrases(model, Spare::take()),
        };
        let words = dictionary.map_or(&NO_WORDS, |model| &model.vocabulary().words);
        (Self { coder, state, is_between_trees: true }, Logbook::new(words, Budget::new(limits)))
    }

    /// Appends a step, and more until the log has `until` or a tree is complete. Returns whether one is.
    pub fn decode(&mut self, log: &mut Log<'_>, until: usize) -> Result<bool> {
        let (coder, begins) = (&mut self.coder, self.is_between_trees);
        self.is_between_trees = match &mut self.state {
            DecoderState::Adaptive(row) => {
                if begins {
                    row.walk.restart();
                }
                take_steps(log, until, |log| row.step(coder, log, None).map(|()| row.walk.depth()))
            }
            DecoderState::Frozen(model, row) => {
                let row = &mut **row;
                if begins {
                    row.walk.restart();
                }
                take_steps(log, until, |log| {
                    row.step(coder, model, log, None).map(|()| row.walk.depth())
                })
            }
            DecoderState::Phrases(model, row) => {
                let (row, nothing) = (&mut **row, phrases::Choice::default());
                if begins {
                    row.restart(model);
                }
                take_steps(log, until, |log| {
                    row.step(coder, model, log, &nothing).map(|()| row.depth())
                })
            }
        }?;
        Ok(self.is_between_trees)
    }
}
