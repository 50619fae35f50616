//! What has been coded of a row or a page. Each model appends to it, and readers take from it.

use super::words::Words;
use crate::error::{Error, Result};
use crate::pack::budget::Budget;
use crate::pack::flat::Steps;
use crate::pack::spare::Spare;
use crate::pack::step::Step;

pub(in crate::pack) fn no_row() -> Error {
    Error::non_canonical("no tree packs to these bytes")
}

/// The steps so far. Labels are numbered through the dictionary's words, and then the row's own.
pub(in crate::pack) struct Log<'a> {
    pub words: &'a Words,
    pub own: &'a mut Steps,
    pub budget: &'a mut Budget,
}

/// What a [`Log`] borrows.
pub(in crate::pack) struct Logbook<'d> {
    pub words: &'d Words,
    pub own: Spare<Steps>,
    pub budget: Budget,
}

#[inline(always)]
fn label<'a>(words: &'a Words, own: &'a Steps, number: u32) -> &'a [u8] {
    match number.checked_sub(words.len()) {
        Some(number) => own.labels.get(number),
        None => words.labels.get(number),
    }
}

impl<'d> Logbook<'d> {
    #[inline]
    pub fn new(words: &'d Words, budget: Budget) -> Self {
        Self { words, own: Spare::take(), budget }
    }

    #[inline]
    pub fn open(&mut self) -> Log<'_> {
        Log { words: self.words, own: &mut self.own, budget: &mut self.budget }
    }

    #[inline(always)]
    pub fn label(&self, number: u32) -> &[u8] {
        label(self.words, &self.own, number)
    }
}

impl Log<'_> {
    #[inline(always)]
    pub fn label(&self, number: u32) -> &[u8] {
        label(self.words, self.own, number)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.own.steps.len()
    }

    /// Adds a label of the row's own, and returns its number.
    #[inline]
    pub fn add_label(&mut self, label: &[u8]) -> u32 {
        self.words.len() + self.own.labels.push(label)
    }

    /// Counts a child against the limits, and appends it.
    #[inline(always)]
    pub fn add_child(&mut self, label: u32, inner: bool) -> Result<Step> {
        self.budget.spend(self.label(label).len())?;
        let step = Step::child(label, inner);
        self.own.steps.push(step);
        Ok(step)
    }

    #[inline]
    pub fn add_end(&mut self) -> Step {
        self.own.steps.push(Step::END);
        Step::END
    }
}
