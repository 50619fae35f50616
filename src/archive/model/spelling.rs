//! Spells a number. Only its form and first digits can be learned. The rest cost their full price
//! in one step, unless they have been seen or follow from the tree.

use super::grid::{Grid, PREFIX};
use super::number::{Number, TENS, magnitude_of};
use super::numbers::{Around, Numbers, OFFERS, Refused};
use crate::code::adaptive::mixer::mix;
use crate::code::adaptive::range::Coder;
use crate::code::adaptive::softmax::Softmax;

/// The 14 magnitudes from this one on are one symbol each.
const USUAL: u8 = 23;

// The sets of flags of one class. Repeats have three.
const REPEAT: usize = OFFERS;
const SAME_FORM: usize = 6;
const NEAR: usize = 7;
const GRID: usize = 8;
pub(super) const FLAGS: usize = 9;

// The sets of symbols. A byte has two, and digits have three.
const MAGNITUDE: usize = 0;
const RARE_MAGNITUDE: usize = 1;
const FORM: usize = 3;
const RESIDUE: usize = 5;
const DIGIT: usize = 6;
pub(super) const SYMBOLS: usize = 9;

// How a number was coded, after the three offers.
const AS_ZERO: u64 = 3;
const AS_NEAR: u64 = 4;
const AS_REPEAT: u64 = 5;
const IN_FULL: u64 = 6;

pub(super) struct Spelling<'a> {
    pub numbers: &'a mut Numbers,
    pub at: &'a Around,
    pub ways: u64,
    pub refused: Refused,
    pub given: Number,
}

/// Stands for the magnitude and the first digit, or for no number.
fn rough(number: Option<Number>) -> u64 {
    number.map_or(0, |number| 1 + 16 * u64::from(number.magnitude) + u64::from(number.lead()))
}

/// Codes a byte as a high half below `size` and a low half, with the sets from `set` on.
fn byte<const K: usize>(
    symbols: &mut Softmax<5>,
    coder: &mut impl Coder,
    set: usize,
    contexts: [u64; K],
    size: usize,
    given: u8,
) -> u8 {
    let high = symbols.symbol(coder, set, contexts, size, usize::from(given >> 4));
    let contexts = contexts.map(|context| context << 4 | high as u64);
    (high << 4 | symbols.symbol(coder, set + 1, contexts, 16, usize::from(given & 15))) as u8
}

impl Spelling<'_> {
    /// The number, and how it was coded. `earlier` is the one that this clade had before.
    pub fn code(
        mut self,
        coder: &mut impl Coder,
        earlier: Option<Number>,
    ) -> Option<(Number, u64)> {
        let (Numbers { flags, symbols, forms, previous, .. }, at) = (&mut *self.numbers, self.at);
        let (kind, given) = (at.kind(), self.given.magnitude);
        let expected =
            kind << 8 | if at.expected > 0 { magnitude_of(at.expected).into() } else { 0 };
        let cues = [rough(earlier), rough(at.sibling), rough(Some(*previous)), at.clade]
            .map(|cue| cue << 9 | kind);
        let [a, b, c, d] = cues;
        let symbol = if given == 0 { 0 } else { 1 + given.wrapping_sub(USUAL).min(14) };
        let magnitude =
            match symbols.symbol(coder, MAGNITUDE, [expected, a, b, c, d], 16, symbol.into()) {
                0 => 0,
                15 => byte(symbols, coder, RARE_MAGNITUDE, [kind, expected], 4, given),
                symbol => USUAL + symbol as u8 - 1,
            };
        let (sized, form) =
            (kind << 8 | u64::from(magnitude), &mut forms[at.class()][usize::from(magnitude)]);
        let contexts =
            [sized, sized << 8 | u64::from(*form), sized << 8 | u64::from(previous.form), kind];
        if !flags.flag(coder, at.flags() + SAME_FORM, || contexts, 0, self.given.form == *form) {
            *form = byte(symbols, coder, FORM, contexts, 14, self.given.form);
        }
        let number =
            Some(Number { digits: 0, magnitude, form: *form }).filter(|n| n.has_valid_form())?;
        if magnitude == 0 {
            return Some((number, AS_ZERO));
        }
        Some(match self.near(coder, number) {
            Some(digits) => (Number { digits, ..number }, AS_NEAR),
            None => self.digits(coder, number, cues),
        })
    }

    /// In a time tree, the digits differ from those expected by a little rounding.
    fn near(&mut self, coder: &mut impl Coder, number: Number) -> Option<u128> {
        let unit = number.fixed_unit().filter(|_| self.at.expected > 0)?;
        let expected = self.at.expected.saturating_add(unit / 2) / unit;
        if !(TENS[number.count() - 1]..TENS[number.count()]).contains(&expected) {
            return None;
        }
        let (Numbers { flags, symbols, .. }, given) = (&mut *self.numbers, self.given.digits);
        let gap = given.abs_diff(expected);
        // How far the last digit lies below the first of the height, whose rounding it shows.
        let depth = (i32::from(magnitude_of(self.at.height)) - number.unit()) as u64;
        let contexts = || [self.at.kind() << 9 | self.ways, depth];
        if !flags.flag(
            coder,
            self.at.flags() + NEAR,
            contexts,
            0,
            gap >> 15 == 0 && gap <= expected >> 8,
        ) {
            return None;
        }
        let len = (u128::BITS - gap.leading_zeros()) as usize;
        let len = symbols.symbol(
            coder,
            RESIDUE,
            [0, depth, depth << 8 | u64::from(number.form)],
            16,
            len,
        );
        if len == 0 {
            return Some(expected);
        }
        let low = 1 << (len - 1);
        let rest = coder.uniform(2 * low, (gap as u64 % low) << 1 | u64::from(given < expected));
        let gap = u128::from(low + rest / 2);
        Some(if rest % 2 == 1 { expected.saturating_sub(gap) } else { expected + gap })
    }

    fn digits(&mut self, coder: &mut impl Coder, number: Number, cues: [u64; 4]) -> (Number, u64) {
        let Numbers { flags, symbols, memo, .. } = &mut *self.numbers;
        let (count, given, kind) = (number.count(), self.given.decimal(), self.at.kind());
        let (mut prefix, mut keys, mut found) = (0, [None; PREFIX / 2], None);
        for place in 0..count.min(PREFIX) {
            let (so_far, digit) =
                (prefix << 6 | u64::from(number.magnitude), usize::from(given[place]));
            let own = so_far << 17 | kind << 8 | u64::from(number.form);
            let [a, b, c, d] = cues.map(|cue| cue << 16 | so_far);
            let digit = match place {
                0 => {
                    1 + symbols.symbol(coder, DIGIT, [own, a, b, c, d], 9, digit.saturating_sub(1))
                }
                1 => symbols.symbol(coder, DIGIT + 1, [own, a, d], 10, digit),
                2 if count <= 5 => symbols.symbol(coder, DIGIT + 2, [own, count as u64], 10, digit),
                _ => coder.uniform(10, digit as u64) as usize,
            };
            prefix = 10 * prefix + digit as u64;
            let left = count - place - 1;
            if place % 2 == 0 || left < 2 {
                continue;
            }
            let key = mix(
                Number { digits: prefix.into(), ..number }.hash(),
                u64::from(self.at.field) + 1024,
            );
            keys[place / 2] = Some(key);
            let seen = memo.get(key);
            let offer =
                seen.unwrap_or(Number { digits: u128::from(prefix) * TENS[left], ..number });
            let own = (kind << 5 | left as u64) << 1 | u64::from(seen.is_some());
            let contexts = || {
                [
                    own << 6 | u64::from(number.magnitude),
                    own << 9 | self.ways,
                    mix(own, offer.hash()),
                ]
            };
            let set = self.at.flags() + REPEAT + place / 2;
            if self.refused.add(offer)
                && flags.flag(coder, set, contexts, -256, self.given == offer)
            {
                found = Some((offer, AS_REPEAT));
                break;
            }
        }
        let found = found.unwrap_or_else(|| {
            (Number { digits: self.tail(coder, number, prefix), ..number }, IN_FULL)
        });
        keys.into_iter().flatten().for_each(|key| self.numbers.memo.set(key, found.0));
        found
    }

    /// All the digits, from the first [`PREFIX`].
    fn tail(&mut self, coder: &mut impl Coder, number: Number, prefix: u64) -> u128 {
        let (mut left, given) = (number.count().saturating_sub(PREFIX), self.given.digits);
        if let Some(grid) = Grid::new(number, prefix) {
            let (step, contexts) =
                (grid.nearest(given), || [self.at.kind() << 8 | u64::from(number.form)]);
            let fits = step < grid.steps && grid.digits(step) == given;
            if self.numbers.flags.flag(coder, self.at.flags() + GRID, contexts, 0, fits) {
                return grid.digits(coder.uniform(grid.steps, step));
            }
        }
        let mut digits = u128::from(prefix);
        while left > 0 {
            let len = left.min(12);
            left -= len;
            let part = coder.uniform(TENS[len] as u64, (given / TENS[left] % TENS[len]) as u64);
            digits = digits * TENS[len] + u128::from(part);
        }
        digits
    }
}
