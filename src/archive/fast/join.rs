//! Joins the parts of the fast model: a step's template, its moves in the tree, and its name or
//! number (SPEC.md §9.1, "Steps").

use std::vec::Vec;

use super::names::{self, Names};
use super::numbers::{self, Numbers};
use super::speller::{FastStrings, TwoTables};
use super::step::{Given, Past, Step, Trust, role};
use super::templates::{Move, Templates};
use crate::archive::model::append::AT_ONCE;
use crate::archive::model::decimal::Decimal;
use crate::archive::model::heights::{Expectation, Heights};
use crate::archive::streams::{Stream, Streams};
use crate::coder::adaptive::range::ShareCoder;

/// A head's word is trusted for this much room. Beyond it the text grows as it is decoded.
const MOST_RESERVED: usize = 1 << 23;
/// A coder that has failed stays so, and its values are in range, so it need not be asked often.
const STEPS_A_CHECK: usize = 256;

/// The walk around the trees that the templates' moves make.
#[derive(Default)]
struct Walk {
    in_tree: bool,
    heights: Heights,
    nodes: u64,
    leaves: u64,
    most_nodes: u64,
}

impl Walk {
    #[inline]
    fn make(&mut self, step: Move) -> Option<()> {
        if step != Move::Open {
            (!self.heights.is_at_root()).then(|| self.heights.leave())?;
        }
        if step != Move::Close {
            self.nodes += 1;
            (self.nodes <= self.most_nodes).then(|| self.heights.enter())?;
        }
        self.leaves += u64::from(step == Move::Comma);
        self.heights.forget_length();
        Some(())
    }
}

pub(in crate::archive) struct Model<C> {
    coders: Streams<C>,
    /// What a decoder has decoded.
    text: Vec<u8>,
    most_text: usize,
    walk: Walk,
    past: Past,
    last_role: u8,
    templates: Templates,
    names: Names,
    numbers: Numbers,
    strings: FastStrings,
}

impl<C: ShareCoder> Model<C> {
    pub fn new(coders: Streams<C>, text_len: usize) -> Self {
        Self {
            coders,
            text: Vec::with_capacity(if C::ENCODES {
                0
            } else {
                text_len.min(MOST_RESERVED) + AT_ONCE
            }),
            most_text: text_len,
            walk: Walk::default(),
            past: Past::default(),
            last_role: role::END,
            templates: Templates::new(),
            names: Names::new(),
            numbers: Numbers::new(text_len),
            strings: FastStrings::with(TwoTables::new(text_len), text_len),
        }
    }

    /// The nodes and the leaves so far.
    pub fn counts(&self) -> (u64, u64) {
        (self.walk.nodes, self.walk.leaves)
    }

    /// The different names so far.
    pub fn distinct_names(&self) -> usize {
        self.names.count()
    }

    /// The bytes that a decoder has decoded so far.
    pub fn text_len(&self) -> usize {
        self.text.len()
    }

    /// The coders, and a decoder's text.
    pub fn finish(self) -> (Streams<C>, Vec<u8>) {
        (self.coders, self.text)
    }

    /// Makes the steps up to the next end those of a tree. They fail once the block has more than
    /// `most_nodes`.
    pub fn begin_tree(&mut self, most_nodes: u64) {
        let walk = &mut self.walk;
        (walk.in_tree, walk.most_nodes) = (true, most_nodes);
        (walk.nodes, walk.leaves) = (walk.nodes + 1, walk.leaves + 1);
        self.last_role = role::BEGIN;
        self.names.begin_tree();
    }

    /// Decodes the rest of a gap or a tree.
    pub fn steps_to_end(&mut self) -> Option<()> {
        while self.step(&Given::default())? {}
        Some(())
    }

    /// Codes a step, and returns whether the gap or the tree goes on.
    pub fn step(&mut self, given: &Given<'_>) -> Option<bool> {
        let (after, guess, trust) = (self.last_role, self.past.guess(), self.past.trust());
        let guessed =
            guess.filter(|guess| guess.after == after).map(|guess| (guess.template, trust));
        let template = self.templates.code(
            &mut self.coders,
            &mut self.strings,
            after,
            guessed,
            given.template,
        )?;
        let (role, moves) = self.templates.get(template);
        if !C::ENCODES {
            self.templates.write(template, &mut self.text);
        }
        if self.walk.in_tree {
            moves.iter().try_for_each(|&step| self.walk.make(step))?;
        }

        let mut step = Step { template, after, role, number: Decimal::default() };
        let as_guessed = match role {
            role::FIRST_NUMBER.. => {
                let guess = guess.filter(|guess| guess.role == role).map(|guess| guess.number);
                step.number = self.number(role, guess, given.number)?;
                guess == Some(step.number)
            }
            role::LEAF_NAME | role::INNER_NAME => self.name(role, given.name)?,
            _ => self.end().map(|()| true)?,
        };
        self.past.push(step, as_guessed & self.templates.was_guessed());
        self.last_role = role;
        let has_failed = self.text.len() > self.most_text
            || self.past.len().is_multiple_of(STEPS_A_CHECK) && self.coders.0.iter().any(C::failed);
        (!has_failed).then_some(role != role::END)
    }

    /// The trust in the guess, now that the step's template is known.
    #[inline]
    fn trust(&self) -> Trust {
        if self.templates.was_guessed() { self.past.trust() } else { Trust::NoGuess }
    }

    /// Returns whether the name followed the same one last time.
    #[inline]
    fn name(&mut self, role: u8, given: &[u8]) -> Option<bool> {
        let site = names::Site { role, step: self.past.len(), trust: self.trust() };
        let found = self.names.code(&mut self.coders, &mut self.strings, site, given)?;
        if let Some(earlier) = found.last_step {
            self.past.align_with(earlier);
        }
        if !C::ENCODES {
            self.names.write(found.id, &self.strings, &mut self.text);
        }
        Some(found.as_before)
    }

    #[inline]
    fn number(&mut self, role: u8, guess: Option<Decimal>, given: Decimal) -> Option<Decimal> {
        let is_length = self.walk.in_tree && matches!(role, role::LEAF_LENGTH | role::INNER_LENGTH);
        let expectation =
            if is_length { self.walk.heights.expectation() } else { Expectation::default() };
        let site = numbers::Site { role, guess, trust: self.trust(), expectation };
        let number = self.numbers.code(&mut self.coders[Stream::Numbers], &site, given)?;
        if is_length {
            self.walk.heights.set_length(number);
        }
        if !C::ENCODES {
            number.write(&mut self.text);
        }
        Some(number)
    }

    fn end(&mut self) -> Option<()> {
        let walk = &mut self.walk;
        (walk.heights.is_at_root() && walk.nodes <= walk.most_nodes).then(|| {
            walk.heights.leave();
            walk.heights.forget_length();
            walk.in_tree = false;
        })
    }
}
