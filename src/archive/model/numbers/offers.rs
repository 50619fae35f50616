//! Predicts a whole number from where it has been seen: at this clade, at the elder sibling, or
//! after the number before (SPEC.md §9, `number`). It is spelled if it is none of these.

use super::spelling::Spelling;
use super::state::{Flag, Key, Learned, OFFERS, Offered, Site, WAY, WAYS, Way};
use crate::archive::model::decimal::{Decimal, Fixed};
use crate::coder::adaptive::context::{BIT, Fields, Width};
use crate::coder::adaptive::mixer::mix;
use crate::coder::adaptive::range::Coder;

/// The question about each offer, and what a yes means.
const QUESTIONS: [(Flag, Way); OFFERS] = [
    (Flag::IsAsCladeBefore, Way::AsCladeBefore),
    (Flag::IsAsSibling, Way::AsSibling),
    (Flag::IsAsFollower, Way::AsFollower),
];

/// Whether an offer is the length that a time tree would have.
enum Fit {
    Unknown,
    Off,
    Close,
}

const FIT: Width = Width(2);

impl Fit {
    /// A close offer agrees with the expected length in this many bits.
    const CLOSE_BITS: u32 = 12;

    fn of(offer: Decimal, expected: Fixed) -> Self {
        let offer = offer.fixed();
        match expected {
            0 => Self::Unknown,
            _ if offer.abs_diff(expected) <= offer >> Self::CLOSE_BITS => Self::Close,
            _ => Self::Off,
        }
    }
}

pub(in crate::archive::model) struct Numbers {
    learned: Learned,
    /// For each field, the ways of its last three numbers.
    ways: [u64; 256],
}

impl Numbers {
    pub fn new(text_len: usize) -> Self {
        Self { learned: Learned::new(text_len), ways: [0; 256] }
    }

    pub fn code(&mut self, coder: &mut impl Coder, site: &Site, given: Decimal) -> Option<Decimal> {
        let (learned, ways) = (&mut self.learned, self.ways[usize::from(site.field)]);
        let (kind, previous) = (site.kind(), learned.previous.hash());
        let clade_key = mix(site.clade, Key::Clade.salt(kind));
        let follower_key = mix(previous, Key::NumberBefore.salt(kind));
        let clade_before = learned.memo.get(clade_key);
        let offers = [clade_before, site.expectation.sibling, learned.memo.get(follower_key)];

        let (mut offered, mut accepted) = (Offered::default(), None);
        for (offer, (flag, way)) in offers.into_iter().zip(QUESTIONS) {
            let Some(offer) = offer.filter(|&offer| offered.add(offer)) else { continue };
            let contexts = || {
                let fit = kind.then(FIT, Fit::of(offer, site.expectation.expected) as u8);
                // Each of the three sources votes for the offer or against it.
                let case =
                    offers.iter().fold(fit, |case, &other| case.then(BIT, other == Some(offer)));
                [
                    case.then(WAYS, ways),
                    mix(case, offer.hash()),
                    mix(case, site.clade),
                    mix(case, previous),
                ]
            };
            if learned.flags.flag(coder, site.set(flag), contexts, 0, given == offer) {
                accepted = Some((offer, way));
                break;
            }
        }
        let spell = || Spelling { learned, site, ways, offered, given }.code(coder, clade_before);
        let (number, way) = accepted.or_else(spell).filter(|(number, _)| number.is_valid())?;

        self.learned.memo.set(clade_key, number);
        self.learned.memo.set(follower_key, number);
        self.learned.previous = number;
        self.ways[usize::from(site.field)] = ways.then(WAY, way as u8).newest(WAYS);
        (!coder.failed()).then_some(number)
    }
}
