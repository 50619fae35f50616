//! What the offers and the spelling of numbers share: where a number stands, the questions that are
//! asked about it, and what has been learned (SPEC.md §9, "Numbers").

use super::grid::PREFIX;
use crate::archive::model::decimal::{Decimal, MAGNITUDES};
use crate::archive::model::heights::Expectation;
use crate::archive::model::memo::{Memo, slots};
use crate::archive::model::piece::field;
use crate::coder::adaptive::context::{BIT, Fields, Width};
use crate::coder::adaptive::mixer::Mixer;
use crate::coder::adaptive::softmax::Softmax;

const MEMO_BITS: u32 = 15;

/// The widths of [`Site::kind`], of a [`Way`], and of a field's last three ways.
pub(super) const KIND: Width = Width(9);
pub(super) const WAY: Width = Width(3);
pub(super) const WAYS: Width = WAY.times(3);

/// Where a number stands.
pub(in crate::archive::model) struct Site {
    pub field: u8,
    pub is_leaf: bool,
    /// The hash of its node's leaves.
    pub clade: u64,
    /// Empty but for a length.
    pub expectation: Expectation,
}

impl Site {
    pub(super) fn kind(&self) -> u64 {
        self.field.then(BIT, self.is_leaf)
    }

    pub(super) fn class(&self) -> Class {
        match self.field {
            field::LENGTH if self.is_leaf => Class::LeafLength,
            field::LENGTH => Class::InnerLength,
            field::SUPPORT => Class::Support,
            _ => Class::Other,
        }
    }

    /// The mixer's set for a question about this number.
    pub(super) fn set(&self, flag: Flag) -> usize {
        FLAGS * self.class() as usize + flag as usize
    }
}

/// The numbers that share weights.
#[derive(Clone, Copy)]
pub(super) enum Class {
    InnerLength,
    LeafLength,
    Support,
    Other,
}

const CLASSES: usize = Class::Other as usize + 1;

/// How a number was coded.
#[derive(Clone, Copy)]
pub(super) enum Way {
    AsCladeBefore,
    AsSibling,
    AsFollower,
    Zero,
    NearExpected,
    /// As an earlier number with the same first digits, or as those digits and then 0s.
    Completed,
    InFull,
}

/// The mixer's sets for one class.
#[derive(Clone, Copy)]
pub(super) enum Flag {
    IsAsCladeBefore,
    IsAsSibling,
    IsAsFollower,
    CompletesTwoDigits,
    CompletesFourDigits,
    CompletesSixDigits,
    HasSameForm,
    IsNearExpected,
    IsOnGrid,
}

const FLAGS: usize = Flag::IsOnGrid as usize + 1;

/// The softmax's sets.
#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Magnitude,
    RareMagnitudeHigh,
    RareMagnitudeLow,
    FormHigh,
    FormLow,
    DistanceBits,
    FirstDigit,
    SecondDigit,
    ThirdDigit,
}

const SYMBOLS: usize = Symbol::ThirdDigit as usize + 1;

pub(super) struct Learned {
    pub flags: Mixer<4>,
    pub symbols: Softmax<5>,
    /// The last form of each class and magnitude.
    pub forms: [[u8; MAGNITUDES]; CLASSES],
    /// The last number under each [`Key`].
    pub memo: Memo<Decimal>,
    pub previous: Decimal,
}

impl Learned {
    pub fn new(text_len: usize) -> Self {
        Self {
            flags: Mixer::new(CLASSES * FLAGS),
            symbols: Softmax::new(SYMBOLS),
            forms: [[0; MAGNITUDES]; CLASSES],
            memo: Memo::new(slots(text_len, MEMO_BITS)),
            previous: Decimal::default(),
        }
    }
}

/// What the memo keeps a number under.
#[derive(Clone, Copy)]
pub(super) enum Key {
    Clade,
    NumberBefore,
    FirstDigits,
}

impl Key {
    /// Keeps the keys of one sort and kind apart from all others.
    pub fn salt(self, kind: u64) -> u64 {
        (self as u8).then(KIND, kind)
    }
}

/// The numbers that are offered whole before any is spelled.
pub(super) const OFFERS: usize = 3;

/// The offers made so far, none of which is made again.
#[derive(Default)]
pub(super) struct Offered {
    numbers: [Decimal; OFFERS + PREFIX / 2],
    len: usize,
}

impl Offered {
    /// Whether the offer is a new one.
    pub fn add(&mut self, offer: Decimal) -> bool {
        let is_new = !self.numbers[..self.len].contains(&offer);
        if is_new {
            self.numbers[self.len] = offer;
            self.len += 1;
        }
        is_new
    }
}
