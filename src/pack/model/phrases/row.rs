//! Coding a step (SPEC.md §16, "A step"). It is written once for the encoder, the decoder and the
//! trainer, which differ only in their [`Channel`].

use alloc::vec::Vec;

use super::guesses::Item;
use super::numbers::{
    self, DIFFERENCE, DISTANCE, DigitBuffer, RARE_CLASS, RARE_TREE, STEP_TREE, Scale,
};
use super::parts::Planned;
use super::place::{AFTER_ELDER, Due, LIKE, Place};
use super::spelling::Speller;
use super::stored::Model;
use super::ways::Way;
use crate::error::Result;
use crate::pack::label::{self, IntegerLabel};
use crate::pack::model::context_tree::Channel;
use crate::pack::model::log::{Log, no_row};
use crate::pack::spare::{Workspace, pooled};
use crate::pack::step::Step;

/// How an encoder has chosen to tell a step. A decoder passes in the default.
#[derive(Clone, Copy, Default)]
pub(in crate::pack) struct Choice<'a> {
    /// Whether [`Way::Resort`] comes first.
    pub(super) resorts: bool,
    pub(super) way: Way,
    /// The distance, difference or rare word that follows the way.
    pub(super) number: u64,
    /// The text that is spelled, and its parts.
    pub(super) text: &'a [u8],
    pub(super) plan: &'a [Planned],
}

/// What the model remembers of a row or a page.
#[derive(Default)]
pub(in crate::pack) struct Row {
    pub(super) place: Place,
    /// The labels that are not common, as they have been told other than by a guess.
    pub(super) recent: Vec<u32>,
    /// The last integer that was spelled or told by a difference.
    pub(super) last_integer: i128,
    text: Vec<u8>,
}

pooled!(Row);

impl Workspace for Row {
    #[inline]
    fn clear(&mut self) {
        self.place.clear();
        self.recent.clear();
        self.last_integer = 0;
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.place.capacity() + size_of::<u32>() * self.recent.capacity() + self.text.capacity()
    }
}

impl Row {
    /// Begins a tree.
    #[inline]
    pub fn restart(&mut self, model: &Model) {
        self.place.restart(model.vocabulary.listed);
        self.place.guess();
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.place.depth()
    }

    /// The label of a guess, if it has one.
    #[inline]
    fn guessed_label(&self, guess: usize) -> Option<u32> {
        match self.place.guesses[guess].item() {
            Item::None | Item::End => None,
            Item::Leaf(label) => Some(label),
            Item::Subtree(subtree) => Some(self.place.subtrees[subtree as usize].label()),
        }
    }

    /// The label that copies come from at first.
    #[inline]
    pub(super) fn first_source(&self) -> Option<u32> {
        self.guessed_label(AFTER_ELDER).or_else(|| self.guessed_label(LIKE))
    }

    /// The integer that last stood in this place, if one did.
    #[inline]
    pub(super) fn like_integer(&self, log: &Log<'_>) -> Option<i128> {
        label::small_integer(log.label(self.guessed_label(LIKE)?))
    }

    /// Codes the next step, and appends it with the keys and ends that forms then call for.
    #[inline(always)]
    pub fn step<C: Channel>(
        &mut self,
        channel: &mut C,
        model: &Model,
        log: &mut Log<'_>,
        given: &Choice<'_>,
    ) -> Result<()> {
        let listed = model.vocabulary.listed;
        let symbol =
            self.symbol(channel, model, if given.resorts { Way::Resort } else { given.way })?;
        // A child is added in one place, which keeps the decoder's loop small.
        let child = match Way::of(symbol, listed) {
            Way::Listed { word, inner } => {
                if word >= model.vocabulary.common {
                    self.recent.push(word);
                }
                Some((word, inner))
            }
            Way::Form(form) => self.add_form(model, log, form).map(|()| None)?,
            Way::End if !self.place.may_end() => return Err(no_row()),
            Way::End => {
                self.place.note_end();
                self.leave(log);
                None
            }
            Way::Guessed(guess) => match self.place.guesses[guess as usize].item() {
                Item::Leaf(label) => Some((label, false)),
                Item::Subtree(subtree) => self.add_subtree(log, subtree).map(|()| None)?,
                Item::None | Item::End => return Err(no_row()),
            },
            _ => self.longer_step(channel, model, log, symbol, given)?,
        };
        if let Some((label, inner)) = child {
            self.add_child(log, label, inner)?;
        }
        self.follow_forms(model, log);
        self.place.guess();
        Ok(())
    }

    #[inline(always)]
    fn symbol<C: Channel>(&self, channel: &mut C, model: &Model, given: Way) -> Result<u32> {
        let given = if C::ENCODES { given.symbol(model.vocabulary.listed) } else { 0 };
        channel.decide(&model.trees, STEP_TREE, self.place.facts(), given).ok_or_else(no_row)
    }

    /// Goes on from the symbol of a way that more symbols follow. Returns the label of the child to add
    /// and whether it is inner, unless the step has been added whole.
    #[inline(never)]
    fn longer_step<C: Channel>(
        &mut self,
        channel: &mut C,
        model: &Model,
        log: &mut Log<'_>,
        symbol: u32,
        given: &Choice<'_>,
    ) -> Result<Option<(u32, bool)>> {
        let listed = model.vocabulary.listed;
        let way = Way::of(symbol, listed);
        let number = |channel: &mut C, scale: Scale, bound: u64| {
            let mut facts = self.place.detail_facts(symbol);
            scale.code(channel, &model.trees, &mut facts, bound, given.number)
        };
        let (label, inner) = match way {
            Way::Subtree => {
                let count = self.place.subtrees.len() as u64;
                let subtree = count - number(channel, DISTANCE, count)? - 1;
                return self.add_subtree(log, subtree as u32).map(|()| None);
            }
            Way::Repeat { inner } => {
                let distance = number(channel, DISTANCE, self.recent.len() as u64)? as usize;
                (self.recent[self.recent.len() - 1 - distance], inner)
            }
            Way::Rare { inner } => {
                let (facts, class) =
                    (self.place.detail_facts(symbol), given.number as u32 / RARE_CLASS);
                let class = channel.decide(&model.trees, RARE_TREE, &facts, class);
                let first = class.ok_or_else(no_row)? * RARE_CLASS;
                let end = (first + RARE_CLASS).min(log.words.len() - listed);
                let rare = numbers::within(channel, first.into(), end.into(), given.number)?;
                (listed + rare as u32, inner)
            }
            Way::Difference { from_last, is_down } => {
                let base = if from_last { Some(self.last_integer) } else { self.like_integer(log) };
                let base = base.ok_or_else(no_row)?;
                let size = 1 + i128::from(number(channel, DIFFERENCE, DIFFERENCE.end)?);
                (
                    self.add_integer(log, Some(if is_down { base - size } else { base + size }))?,
                    false,
                )
            }
            Way::Digits { inner } => {
                self.spell(channel, model, log, (way, symbol), given)?;
                (self.add_integer(log, numbers::integer_of(&self.text))?, inner)
            }
            Way::Spelled { inner } => {
                self.spell(channel, model, log, (way, symbol), given)?;
                (log.add_label(&self.text), inner)
            }
            _ => {
                debug_assert_eq!(way, Way::Resort);
                self.place.sorted ^= true;
                self.place.guess();
                return match Way::of(self.symbol(channel, model, given.way)?, listed) {
                    Way::Form(form) => self.add_form(model, log, form).map(|()| None),
                    _ => Err(no_row()),
                };
            }
        };
        if channel.failed() {
            return Err(no_row());
        }
        self.recent.push(label);
        Ok(Some((label, inner)))
    }

    #[inline(never)]
    fn spell<C: Channel>(
        &mut self,
        channel: &mut C,
        model: &Model,
        log: &Log<'_>,
        (way, symbol): (Way, u32),
        given: &Choice<'_>,
    ) -> Result<()> {
        let (source, facts) = (self.first_source(), self.place.detail_facts(symbol));
        let (recent, text, is_digits) =
            (&self.recent, &mut self.text, matches!(way, Way::Digits { .. }));
        let room = if is_digits { size_of::<DigitBuffer>() } else { log.budget.room() };
        Speller { channel, model, log, recent, facts, room, is_digits, text, source, shift: 0 }
            .spell(given.text, given.plan)
    }

    /// Makes a new label of an integer that has 64 bits.
    fn add_integer(&mut self, log: &mut Log<'_>, integer: Option<i128>) -> Result<u32> {
        self.last_integer = integer.filter(|n| label::SMALL.contains(n)).ok_or_else(no_row)?;
        Ok(log.add_label(IntegerLabel::of(self.last_integer).as_bytes()))
    }

    #[inline(always)]
    fn add_child(&mut self, log: &mut Log<'_>, label: u32, inner: bool) -> Result<()> {
        let start = log.len() as u32;
        log.add_child(label, inner)?;
        match inner {
            true => self.place.enter(start, label, label::is_map(log.label(label)), None),
            false => self.place.add_leaf(label),
        }
        Ok(())
    }

    #[inline(always)]
    fn add_form(&mut self, model: &Model, log: &mut Log<'_>, number: u32) -> Result<()> {
        let form = &model.forms.forms[number as usize];
        let keys = form.keys(self.place.sorted);
        log.budget.spend_all(1 + keys.len() as u64, form.bytes)?;
        self.place.enter(log.len() as u32, form.label, true, Some((number, keys)));
        log.own.steps.push(Step::child(form.label, true));
        Ok(())
    }

    fn add_subtree(&mut self, log: &mut Log<'_>, subtree: u32) -> Result<()> {
        let steps = &self.place.subtrees[subtree as usize].steps;
        let steps = steps.start as usize..steps.end as usize;
        let labels = log.own.steps[steps.clone()].iter().filter_map(|step| step.label());
        let count = |(nodes, bytes), label| (nodes + 1, bytes + log.label(label).len() as u64);
        let (nodes, bytes) = labels.fold((0, 0), count);
        log.budget.spend_all(nodes, bytes)?;
        log.own.steps.extend_from_within(steps);
        self.place.add_subtree(subtree);
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self, log: &mut Log<'_>) {
        log.add_end();
        self.place.leave(log.len() as u32);
    }

    /// Ends each open map whose form has run out, and gives the next key of one that has not.
    #[inline(always)]
    fn follow_forms(&mut self, model: &Model, log: &mut Log<'_>) {
        loop {
            match self.place.follow_form(&model.forms.keys) {
                Due::Nothing => return,
                Due::Key(key) => return log.own.steps.push(Step::child(key, false)),
                Due::End => self.leave(log),
            }
        }
    }
}
