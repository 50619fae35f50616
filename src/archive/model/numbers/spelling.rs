//! Predicts a number that was not offered, part by part, from the rough sizes of the numbers around
//! it (SPEC.md §9, `spelled`). Only its magnitude, form and first digits can be learned. The rest
//! cost their full price, unless they have been seen or follow from the tree.

use super::grid::{Grid, PREFIX};
use super::state::{Flag, KIND, Key, Learned, Offered, Site, Symbol, WAYS, Way};
use crate::archive::model::decimal::{
    Decimal, FORMS, MAGNITUDES, TENS, magnitude_of, split_digits,
};
use crate::archive::model::digits::{self, MOST_DISTANCE_BITS};
use crate::coder::adaptive::context::{BIT, BYTE, Fields, NIBBLE, Width};
use crate::coder::adaptive::mixer::mix;
use crate::coder::adaptive::range::Coder;

const MAGNITUDE: Width = Width(MAGNITUDES.ilog2());
/// The first digit if it is known, and the magnitude.
const KNOWN_SO_FAR: Width = Width(16);
const DIGITS_LEFT: Width = Width(5);

/// The symbols of magnitudes. Those between these two stand for the magnitudes from [`USUAL`] on.
const ZERO: u8 = 0;
const RARE: u8 = 15;
const USUAL: u8 = 23;

/// The third digit is worth predicting in a number of at most this many.
const FEW_DIGITS: usize = 5;
/// The logit that the first digits tell the rest, before anything is learned.
const COMPLETION_PRIOR: i32 = -256;
/// The questions after each pair of first digits.
const COMPLETIONS: [Flag; PREFIX / 2] =
    [Flag::CompletesTwoDigits, Flag::CompletesFourDigits, Flag::CompletesSixDigits];
/// An encoder codes a distance from the expected digits only if that saves this many bits.
const LEAST_SAVED_BITS: u32 = 8;

/// What hints at a number's size, each joined with the number's kind.
#[derive(Clone, Copy)]
struct Cues {
    clade_before: u64,
    sibling: u64,
    previous: u64,
    clade: u64,
}

/// Stands for the magnitude and the first digit, or for no number.
fn rough(number: Option<Decimal>) -> u64 {
    number.map_or(0, |number| 1 + number.magnitude.then(NIBBLE, number.first_digit()))
}

/// The coding of one number.
pub(super) struct Spelling<'a> {
    pub learned: &'a mut Learned,
    pub site: &'a Site,
    /// The last three ways of its field.
    pub ways: u64,
    pub offered: Offered,
    pub given: Decimal,
}

impl Spelling<'_> {
    /// `clade_before` is the number that this clade had before.
    pub fn code(
        mut self,
        coder: &mut impl Coder,
        clade_before: Option<Decimal>,
    ) -> Option<(Decimal, Way)> {
        let cue = |fact: u64| fact.then(KIND, self.site.kind());
        let cues = Cues {
            clade_before: cue(rough(clade_before)),
            sibling: cue(rough(self.site.expectation.sibling)),
            previous: cue(rough(Some(self.learned.previous))),
            clade: cue(self.site.clade),
        };
        let magnitude = self.magnitude(coder, cues);
        // All of the number but its digits.
        let outline = Decimal { digits: 0, magnitude, form: self.form(coder, magnitude) };
        if !outline.has_valid_form() {
            None
        } else if magnitude == 0 {
            Some((outline, Way::Zero))
        } else if let Some(digits) = self.near_expected(coder, outline) {
            Some((Decimal { digits, ..outline }, Way::NearExpected))
        } else {
            Some(self.digits(coder, outline, cues))
        }
    }

    fn magnitude(&mut self, coder: &mut impl Coder, cues: Cues) -> u8 {
        let (kind, expected) = (self.site.kind(), self.site.expectation.expected);
        let expected = kind.then(BYTE, if expected > 0 { magnitude_of(expected) } else { 0 });
        let contexts = [expected, cues.clade_before, cues.sibling, cues.previous, cues.clade];
        let given = self.given.magnitude;
        let symbol = if given == 0 { ZERO } else { 1 + given.wrapping_sub(USUAL).min(RARE - 1) };
        match self.symbol(coder, Symbol::Magnitude, contexts, RARE + 1, symbol) {
            ZERO => 0,
            RARE => {
                let sets = [Symbol::RareMagnitudeHigh, Symbol::RareMagnitudeLow];
                self.halves(coder, sets, [kind, expected], MAGNITUDES as u8, given)
            }
            usual => USUAL + usual - 1,
        }
    }

    /// The style and number of digits, which are mostly those that this magnitude had last.
    fn form(&mut self, coder: &mut impl Coder, magnitude: u8) -> u8 {
        let (site, given) = (self.site, self.given.form);
        let last = self.learned.forms[site.class() as usize][usize::from(magnitude)];
        let (kind, previous) = (site.kind(), self.learned.previous.form);
        let sized = kind.then(BYTE, magnitude);
        let contexts = [sized, sized.then(BYTE, last), sized.then(BYTE, previous), kind];
        if self.learned.flags.flag(
            coder,
            site.set(Flag::HasSameForm),
            || contexts,
            0,
            given == last,
        ) {
            return last;
        }
        let form = self.halves(coder, [Symbol::FormHigh, Symbol::FormLow], contexts, FORMS, given);
        self.learned.forms[site.class() as usize][usize::from(magnitude)] = form;
        form
    }

    /// In a time tree, the digits differ from those expected by a little rounding.
    fn near_expected(&mut self, coder: &mut impl Coder, outline: Decimal) -> Option<u128> {
        let (site, given) = (self.site, self.given.digits);
        let expected = if site.expectation.expected > 0 {
            outline.round(site.expectation.expected)?
        } else {
            return None;
        };
        if !outline.has_room_for(expected) {
            return None;
        }
        let distance = given.abs_diff(expected);
        let is_near =
            distance >> MOST_DISTANCE_BITS == 0 && distance <= expected >> LEAST_SAVED_BITS;
        let depth = site.expectation.digits_below_height(outline) as u64;
        let contexts = || [site.kind().then(WAYS, self.ways), depth];
        if !self.learned.flags.flag(coder, site.set(Flag::IsNearExpected), contexts, 0, is_near) {
            return None;
        }
        let bits = digits::distance_bits(expected, given);
        let contexts = [0, depth, depth.then(BYTE, outline.form)];
        let bits = self.symbol(coder, Symbol::DistanceBits, contexts, 16, bits);
        Some(digits::near(coder, expected, bits, given))
    }

    /// The first digits one by one, with an offer of the rest after each pair, and then the tail.
    fn digits<C: Coder>(&mut self, coder: &mut C, outline: Decimal, cues: Cues) -> (Decimal, Way) {
        let (count, places) = (outline.count(), outline.count().min(PREFIX));
        let mut given = [0; PREFIX];
        if C::ENCODES {
            let mut first = split_digits(self.given.digits, count - places).0 as u32;
            for digit in given[..places].iter_mut().rev() {
                (*digit, first) = ((first % 10) as u8, first / 10);
            }
        }
        let (mut prefix, mut keys, mut completed) = (0, [None; PREFIX / 2], None);
        for (place, &given) in given[..places].iter().enumerate() {
            prefix =
                10 * prefix + u64::from(self.digit(coder, outline, cues, (place, prefix), given));
            let left = count - place - 1;
            if place % 2 == 1 && left >= 2 {
                let start = Decimal { digits: prefix.into(), ..outline };
                let key = mix(start.hash(), Key::FirstDigits.salt(self.site.field.into()));
                keys[place / 2] = Some(key);
                completed = self.complete(coder, COMPLETIONS[place / 2], key, start, left);
                if completed.is_some() {
                    break;
                }
            }
        }
        let (number, way) = match completed {
            Some(number) => (number, Way::Completed),
            None => (Decimal { digits: self.tail(coder, outline, prefix), ..outline }, Way::InFull),
        };
        keys.into_iter().flatten().for_each(|key| self.learned.memo.set(key, number));
        (number, way)
    }

    /// The digit at `place`, after the digits `prefix`.
    #[inline]
    fn digit(
        &mut self,
        coder: &mut impl Coder,
        outline: Decimal,
        cues: Cues,
        (place, prefix): (usize, u64),
        given: u8,
    ) -> u8 {
        let so_far = prefix.then(MAGNITUDE, outline.magnitude);
        let own = so_far.then(KIND, self.site.kind()).then(BYTE, outline.form);
        let with = |cue: u64| cue.then(KNOWN_SO_FAR, so_far);
        match place {
            0 => {
                let Cues { clade_before, sibling, previous, clade } = cues;
                let contexts =
                    [own, with(clade_before), with(sibling), with(previous), with(clade)];
                1 + self.symbol(coder, Symbol::FirstDigit, contexts, 9, given.saturating_sub(1))
            }
            1 => {
                let contexts = [own, with(cues.clade_before), with(cues.clade)];
                self.symbol(coder, Symbol::SecondDigit, contexts, 10, given)
            }
            2 if outline.count() <= FEW_DIGITS => {
                self.symbol(coder, Symbol::ThirdDigit, [own, outline.count() as u64], 10, given)
            }
            _ => coder.uniform(10, given.into()) as u8,
        }
    }

    /// Offers the last number that began as `start` does, or else `left` 0s after it.
    #[inline]
    fn complete(
        &mut self,
        coder: &mut impl Coder,
        flag: Flag,
        key: u64,
        start: Decimal,
        left: usize,
    ) -> Option<Decimal> {
        let seen = self.learned.memo.get(key);
        let offer = seen.unwrap_or(Decimal { digits: start.digits * TENS[left], ..start });
        let case = self.site.kind().then(DIGITS_LEFT, left as u64).then(BIT, seen.is_some());
        let contexts = || {
            [
                case.then(MAGNITUDE, start.magnitude),
                case.then(WAYS, self.ways),
                mix(case, offer.hash()),
            ]
        };
        let (set, given) = (self.site.set(flag), self.given == offer);
        let is_taken = self.offered.add(offer)
            && self.learned.flags.flag(coder, set, contexts, COMPLETION_PRIOR, given);
        is_taken.then_some(offer)
    }

    /// All the digits, from the first [`PREFIX`].
    fn tail(&mut self, coder: &mut impl Coder, outline: Decimal, prefix: u64) -> u128 {
        let (site, given) = (self.site, self.given.digits);
        if let Some(grid) = Grid::new(outline, prefix) {
            let step = grid.nearest(given);
            let fits = step < grid.steps && grid.digits(step) == given;
            let contexts = || [site.kind().then(BYTE, outline.form)];
            if self.learned.flags.flag(coder, site.set(Flag::IsOnGrid), contexts, 0, fits) {
                return grid.digits(coder.uniform(grid.steps, step));
            }
        }
        let left = outline.count().saturating_sub(PREFIX);
        digits::uniform(coder, prefix, left, split_digits(given, left).1)
    }

    /// Codes a symbol below `size`.
    #[inline]
    fn symbol<const K: usize>(
        &mut self,
        coder: &mut impl Coder,
        set: Symbol,
        contexts: [u64; K],
        size: u8,
        given: u8,
    ) -> u8 {
        self.learned.symbols.symbol(coder, set as usize, contexts, size.into(), given.into()) as u8
    }

    /// Codes a byte below `size`, which is a multiple of 16, as its high and its low half.
    fn halves<const K: usize>(
        &mut self,
        coder: &mut impl Coder,
        [high_set, low_set]: [Symbol; 2],
        contexts: [u64; K],
        size: u8,
        given: u8,
    ) -> u8 {
        let high = self.symbol(coder, high_set, contexts, size / 16, given / 16);
        let contexts = contexts.map(|context| context.then(NIBBLE, high));
        16 * high + self.symbol(coder, low_set, contexts, 16, given % 16)
    }
}
