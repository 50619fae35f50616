//! The model of numbers. A number is first offered whole from where it has been seen, and is
//! spelled if it is none of the offers.

use super::LENGTH;
use super::grid::PREFIX;
use super::memo::{Memo, slots};
use super::number::Number;
use super::spelling::{self, Spelling};
use crate::code::adaptive::mixer::{Mixer, mix};
use crate::code::adaptive::range::Coder;
use crate::code::adaptive::softmax::Softmax;

/// The first offers, each with its set of flags. The spelling's sets follow them.
pub(super) const OFFERS: usize = 3;
const CLASSES: usize = 4;

/// Where a number stands.
pub(super) struct Around {
    pub field: u8,
    pub leaf: bool,
    pub clade: u64,
    /// For a length: the elder sibling's, the parent's height by the siblings, and the length that
    /// would give this node's leaves the same age as theirs. 0 for none.
    pub sibling: Option<Number>,
    pub height: u128,
    pub expected: u128,
}

impl Around {
    /// Lengths of inner nodes, lengths of leaves, supports, and the rest.
    pub fn class(&self) -> usize {
        if self.field == LENGTH { self.leaf.into() } else { self.field.min(3).into() }
    }

    /// The class's first set of flags.
    pub fn flags(&self) -> usize {
        spelling::FLAGS * self.class()
    }

    pub fn kind(&self) -> u64 {
        u64::from(self.field) << 1 | u64::from(self.leaf)
    }
}

pub(super) struct Numbers {
    pub flags: Mixer<4>,
    pub symbols: Softmax<5>,
    /// The last form of each class and magnitude.
    pub forms: [[u8; 64]; CLASSES],
    /// The last number of each clade, after each number, and with each prefix.
    pub memo: Memo<Number>,
    pub previous: Number,
    /// For each field, three bits for how each of its last three numbers was coded.
    ways: [u64; 256],
}

impl Numbers {
    pub fn new(text_len: usize) -> Self {
        Self {
            flags: Mixer::new(CLASSES * spelling::FLAGS),
            symbols: Softmax::new(spelling::SYMBOLS),
            forms: [[0; 64]; CLASSES],
            memo: Memo::new(slots(text_len, 15)),
            previous: Number::default(),
            ways: [0; 256],
        }
    }

    pub fn code(&mut self, coder: &mut impl Coder, at: &Around, given: Number) -> Option<Number> {
        let (ways, kind, previous) =
            (self.ways[usize::from(at.field)], at.kind(), self.previous.hash());
        let keys = [mix(at.clade, kind), mix(previous, kind + 512)];
        let offers = [self.memo.get(keys[0]), at.sibling, self.memo.get(keys[1])];
        let (mut refused, mut accepted) = (Refused::default(), None);
        for (way, offer) in offers.into_iter().enumerate() {
            let Some(offer) = offer.filter(|&offer| refused.add(offer)) else { continue };
            let contexts = || {
                let fixed = offer.fixed_point();
                let fits = if at.expected == 0 {
                    0
                } else {
                    1 + u64::from(fixed.abs_diff(at.expected) <= fixed >> 12)
                };
                let votes = offers
                    .iter()
                    .fold(0, |votes, other| votes << 1 | u64::from(*other == Some(offer)));
                let own = kind << 5 | fits << 3 | votes;
                [own << 9 | ways, mix(own, offer.hash()), mix(own, at.clade), mix(own, previous)]
            };
            if self.flags.flag(coder, at.flags() + way, contexts, 0, given == offer) {
                accepted = Some((offer, way as u64));
                break;
            }
        }
        let spell = || Spelling { numbers: self, at, ways, refused, given }.code(coder, offers[0]);
        let (number, way) = accepted.or_else(spell).filter(|found| found.0.is_valid())?;
        keys.into_iter().for_each(|key| self.memo.set(key, number));
        self.ways[usize::from(at.field)] = (ways << 3 | way) & 0x1ff;
        self.previous = number;
        (!coder.failed()).then_some(number)
    }
}

/// The offers made so far, none of which is made again.
#[derive(Default)]
pub(super) struct Refused([Number; OFFERS + PREFIX / 2], usize);

impl Refused {
    /// Whether the offer is a new one.
    pub fn add(&mut self, offer: Number) -> bool {
        let new = !self.0[..self.1].contains(&offer);
        if new {
            self.0[self.1] = offer;
            self.1 += 1;
        }
        new
    }
}
