//! What a step of the text is, and what is guessed about it from an earlier one (SPEC.md §9.1,
//! "Steps").

use super::ring::Ring;
use crate::archive::model::decimal::Decimal;

/// The steps that can be looked back on.
const REMEMBERED: usize = 1 << 18;
/// After this many steps as guessed, the text is taken to be a copy.
const LONG_RUN: u32 = 16;

/// A template's first byte, which says what follows its text. The others from `FIRST_NUMBER` on
/// tell numbers of different meanings apart.
pub(super) mod role {
    /// No template has this. It stands for the step before a tree.
    pub const BEGIN: u8 = 0;
    /// Nothing follows, and the gap or the tree ends.
    pub const END: u8 = 1;
    pub const LEAF_NAME: u8 = 2;
    pub const INNER_NAME: u8 = 3;
    pub const LEAF_LENGTH: u8 = 4;
    pub const INNER_LENGTH: u8 = 5;
    pub const FIRST_NUMBER: u8 = LEAF_LENGTH;

    pub const COUNT: usize = 256;
}

/// What an encoder knows of a step.
#[derive(Clone, Copy, Default)]
pub(in crate::archive) struct Given<'a> {
    pub template: &'a [u8],
    pub name: &'a [u8],
    pub number: Decimal,
}

/// A step that has been coded.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub template: u32,
    /// The role of the step before it, and its own.
    pub after: u8,
    pub role: u8,
    pub number: Decimal,
}

/// How far a guess is to be believed.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Trust {
    NoGuess,
    JustFailed,
    OneStep,
    ShortRun,
    LongRun,
}

impl Trust {
    pub const COUNT: usize = Self::LongRun as usize + 1;
}

/// The steps so far, and the earlier one that the next is guessed to repeat.
#[derive(Default)]
pub(super) struct Past {
    steps: Ring<Step, REMEMBERED>,
    /// How far back that one is. 0 for none.
    distance: usize,
    /// The steps in a row that were as guessed.
    run: u32,
}

impl Past {
    #[inline]
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    #[inline]
    pub fn guess(&self) -> Option<Step> {
        self.steps.back(self.distance)
    }

    /// The trust in a guess that there is.
    #[inline]
    pub fn trust(&self) -> Trust {
        match self.run {
            0 => Trust::JustFailed,
            1 => Trust::OneStep,
            2..LONG_RUN => Trust::ShortRun,
            LONG_RUN.. => Trust::LongRun,
        }
    }

    /// Guesses that what followed step number `earlier` follows the one being coded.
    #[inline]
    pub fn align_with(&mut self, earlier: usize) {
        self.distance = self.len() - earlier;
    }

    #[inline]
    pub fn push(&mut self, step: Step, as_guessed: bool) {
        self.steps.push(step);
        self.run = (self.run + 1).min(LONG_RUN) * u32::from(as_guessed);
    }
}
