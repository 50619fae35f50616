//! The model of numbers. Only a number's form and first digits can be learned. The rest cost their
//! full price in one step, unless the whole number has been seen or follows from the tree.

use super::memo::{Memo, slots};
use super::number::{Number, TENS, magnitude_of};
use crate::code::mixer::{Mixer, mix};
use crate::code::range::Coder;

/// The digits that are predicted, and those after which a number is no longer offered.
const LEARNED: usize = 3;
const PREFIX: usize = 6;
/// With this many digits, the numbers that 53 bits can hold are fewer than all.
const GRID_FROM: usize = 17;

// The weight sets. Offers have three, a magnitude two, and digits two for each place.
const OFFER: usize = 0;
const MAGNITUDE: usize = 3;
const FORM: usize = 5;
const NEAR: usize = 6;
const RESIDUE: usize = 7;
const REPEAT: usize = 8;
const GRID: usize = 9;
const DIGIT: usize = 10;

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

pub(super) struct Numbers {
    mixer: Mixer<5>,
    /// The last number of each clade, after each number, and with each prefix.
    memo: Memo<Number>,
    previous: Number,
    /// For each field: its last number, and three bits for how each was coded.
    fields: [(Number, u32); 256],
}

/// How a number was coded, after the three offers.
#[derive(Clone, Copy)]
enum Way {
    Zero = 3,
    Near,
    Repeat,
    Spelled,
}

fn hash(number: Number) -> u64 {
    mix(number.digits as u64, u64::from(number.magnitude) << 8 | u64::from(number.form))
}

/// The magnitude and first digit, or 0.
fn rough(number: Option<Number>) -> u64 {
    number.map_or(0, |n| 1 + 16 * u64::from(n.magnitude) + u64::from(n.decimal()[0]))
}

impl Numbers {
    pub fn new(text_len: usize) -> Self {
        let (mixer, memo) = (Mixer::new(DIGIT + 2 * LEARNED), Memo::new(slots(text_len, 18)));
        Self { mixer, memo, previous: Number::default(), fields: [Default::default(); 256] }
    }

    pub fn code(&mut self, coder: &mut impl Coder, at: &Around, given: Number) -> Option<Number> {
        let (last, ways) = self.fields[usize::from(at.field)];
        let kind = u64::from(at.field) << 1 | u64::from(at.leaf);
        let keys = [mix(at.clade, kind), mix(hash(self.previous), kind + 512)];
        let offers = [self.memo.get(keys[0]), at.sibling, self.memo.get(keys[1])];
        let (mut refused, mut accepted) = (Refused::default(), None);
        for (way, offer) in offers.into_iter().enumerate() {
            let Some(offer) = offer.filter(|&offer| refused.add(offer)) else { continue };
            let fixed = offer.fixed_point();
            let fits = u64::from(at.expected > 0)
                + u64::from(at.expected > 0 && fixed.abs_diff(at.expected) <= fixed >> 12);
            let votes =
                offers.iter().fold(0, |votes, other| votes << 1 | u64::from(*other == Some(offer)));
            let own = kind << 5 | fits << 3 | votes;
            let contexts = [
                own,
                mix(own, (ways & 0x1ff).into()),
                mix(own, hash(offer)),
                mix(own, at.clade),
                mix(own, hash(self.previous)),
            ];
            if self.mixer.flag(coder, OFFER + way, contexts, 0, given == offer) {
                accepted = Some((offer, way as u32));
                break;
            }
        }
        let (number, way) = match accepted {
            Some(accepted) => accepted,
            None => {
                let mut spelling = Spelling {
                    numbers: self,
                    at,
                    kind,
                    ways: ways.into(),
                    last,
                    earlier: offers[0],
                    refused,
                    given,
                };
                spelling.code(coder).map(|(number, way)| (number, way as u32))?
            }
        };
        keys.into_iter().for_each(|key| self.memo.set(key, number));
        self.fields[usize::from(at.field)] = (number, ways << 3 | way);
        self.previous = number;
        (number.is_valid() && !coder.failed()).then_some(number)
    }
}

/// The offers made so far, none of which is made again.
#[derive(Default)]
struct Refused([Number; 3 + PREFIX], usize);

impl Refused {
    fn add(&mut self, offer: Number) -> bool {
        let new = !self.0[..self.1].contains(&offer);
        if new {
            self.0[self.1] = offer;
            self.1 += 1;
        }
        new
    }
}

/// The coding of a number that none of the first offers was.
struct Spelling<'a> {
    numbers: &'a mut Numbers,
    at: &'a Around,
    kind: u64,
    ways: u64,
    last: Number,
    /// The number that this clade had before.
    earlier: Option<Number>,
    refused: Refused,
    given: Number,
}

impl Spelling<'_> {
    fn code(&mut self, coder: &mut impl Coder) -> Option<(Number, Way)> {
        let (Self { at, kind, last, given, .. }, previous) = (&*self, self.numbers.previous);
        let (at, kind, last, given) = (*at, *kind, *last, *given);
        let expected = if at.expected > 0 { magnitude_of(at.expected) } else { 0 };
        let cues = [rough(self.earlier), rough(at.sibling), rough(Some(previous)), at.clade]
            .map(|cue| mix(kind, cue));
        let [a, b, c, d] = cues;
        let hint = Some((MAGNITUDE + 1, expected.into())).filter(|_| expected > 0);
        let mixer = &mut self.numbers.mixer;
        let contexts = [kind << 8 | u64::from(expected), a, b, c, d];
        let magnitude =
            mixer.symbol(coder, MAGNITUDE, contexts, hint, 6, given.magnitude.into()) as u8;
        let sized = kind << 8 | u64::from(magnitude);
        let contexts = [
            sized,
            mix(sized, u64::from(last.form) << 8 | u64::from(last.magnitude)),
            kind,
            mix(sized, previous.form.into()),
        ];
        let form = mixer.symbol(coder, FORM, contexts, None, 8, given.form.into()) as u8;
        let number = Some(Number { digits: 0, magnitude, form }).filter(|n| n.has_valid_form())?;
        if magnitude == 0 {
            return Some((number, Way::Zero));
        }
        if let Some(digits) = self.near(coder, number) {
            return Some((Number { digits, ..number }, Way::Near));
        }
        Some(self.digits(coder, number, cues))
    }

    /// In a time tree, the digits differ from those expected by a little rounding.
    fn near(&mut self, coder: &mut impl Coder, number: Number) -> Option<u128> {
        let unit = number.fixed_unit().filter(|_| self.at.expected > 0)?;
        let expected = self.at.expected.saturating_add(unit / 2) / unit;
        if !(TENS[number.count() - 1]..TENS[number.count()]).contains(&expected) {
            return None;
        }
        let (mixer, given) = (&mut self.numbers.mixer, self.given.digits);
        let gap = given.abs_diff(expected);
        // How far the last digit lies below the first of the height, whose rounding it shows.
        let depth = (i32::from(magnitude_of(self.at.height)) - number.unit()) as u64;
        let contexts = [self.kind, mix(self.kind, self.ways & 0x1ff), depth];
        if !mixer.flag(coder, NEAR, contexts, 0, gap >> 31 == 0 && gap <= expected >> 10) {
            return None;
        }
        let len = u128::BITS - gap.leading_zeros();
        let len = mixer.symbol(
            coder,
            RESIDUE,
            [0, depth, mix(depth, number.form.into())],
            None,
            5,
            len % 32,
        );
        if len == 0 {
            return Some(expected);
        }
        let low = 1 << (len - 1);
        let rest = coder.uniform(2 * low, (gap as u64 % low) << 1 | u64::from(given < expected));
        let gap = u128::from(low + rest / 2);
        Some(if rest % 2 == 1 { expected.saturating_sub(gap) } else { expected + gap })
    }

    fn digits(&mut self, coder: &mut impl Coder, number: Number, cues: [u64; 4]) -> (Number, Way) {
        let Numbers { mixer, memo, .. } = &mut *self.numbers;
        let (count, given) = (number.count(), self.given.decimal());
        let mut hint =
            self.earlier.filter(|e| e.magnitude == number.magnitude).map(Number::decimal);
        let (mut prefix, mut keys, mut found) = (0, [None; PREFIX], None);
        for place in 0..count.min(PREFIX) {
            let so_far = prefix << 6 | u64::from(number.magnitude);
            let own = mix(self.kind << 8 | u64::from(number.form), so_far);
            let digit = if place < LEARNED {
                let [a, b, c, d] = cues.map(|cue| mix(cue, so_far));
                let contexts = if place < 2 {
                    [own, a, b, c, d]
                } else {
                    [own, u64::from(count == 3), b, c, d]
                };
                let hint = hint.map(|hint| (DIGIT + 2 * place + 1, hint[place].into()));
                mixer
                    .symbol(coder, DIGIT + 2 * place, contexts, hint, 4, given[place].into())
                    .into()
            } else {
                coder.uniform(10, given[place].into())
            };
            hint = hint.filter(|hint| u64::from(hint[place]) == digit);
            prefix = 10 * prefix + digit;
            let left = count - place - 1;
            if place == 0 || left < 2 {
                continue;
            }
            let key = mix(
                hash(Number { digits: prefix.into(), ..number }),
                u64::from(self.at.field) + 1024,
            );
            keys[place] = Some(key);
            let seen = memo.get(key);
            let offer =
                seen.unwrap_or(Number { digits: u128::from(prefix) * TENS[left], ..number });
            let own = self.kind << 4 | (place as u64) << 1 | u64::from(seen.is_some());
            let contexts = [
                mix(own, number.magnitude.into()),
                mix(own, self.ways & 0x1ff),
                mix(own, hash(offer)),
            ];
            if self.refused.add(offer)
                && mixer.flag(coder, REPEAT, contexts, -256, self.given == offer)
            {
                found = Some((offer, Way::Repeat));
                break;
            }
        }
        let found = found.unwrap_or_else(|| {
            (Number { digits: self.tail(coder, number, prefix), ..number }, Way::Spelled)
        });
        keys.into_iter().flatten().for_each(|key| self.numbers.memo.set(key, found.0));
        found
    }

    /// All the digits, from the first [`PREFIX`].
    fn tail(&mut self, coder: &mut impl Coder, number: Number, prefix: u64) -> u128 {
        let (mut left, given) = (number.count().saturating_sub(PREFIX), self.given.digits);
        let mut digits = u128::from(prefix);
        if let Some(grid) = Grid::new(number, prefix) {
            let (step, contexts) = (grid.nearest(given), [self.kind << 8 | u64::from(number.form)]);
            if self.numbers.mixer.flag(
                coder,
                GRID,
                contexts,
                0,
                step < grid.steps && grid.digits(step) == given,
            ) {
                return grid.digits(coder.uniform(grid.steps, step));
            }
        }
        while left > 0 {
            let len = left.min(12);
            left -= len;
            let part = coder.uniform(TENS[len] as u64, (given / TENS[left] % TENS[len]) as u64);
            digits = digits * TENS[len] + u128::from(part);
        }
        digits
    }
}

/// The binary fractions of 53 bits that have a given prefix. A program that prints a double to 20
/// places writes one of these.
struct Grid {
    /// Their distance, in units of the last digit times 2^−`shift`.
    spacing: u128,
    shift: u32,
    first: u128,
    steps: u64,
}

impl Grid {
    fn new(number: Number, prefix: u64) -> Option<Self> {
        let possible = number.count() >= GRID_FROM && (100_000..1_000_000).contains(&prefix);
        let decimals =
            u32::try_from(-number.unit()).ok().filter(|&decimals| possible && decimals <= 30)?;
        let (fives, span) = (TENS[decimals as usize] >> decimals, TENS[number.count() - PREFIX]);
        let low = u128::from(prefix) * span;
        // ⌊log₂(low / fives)⌋
        let aligned = |value: u128| value << value.leading_zeros();
        let power =
            low.ilog2() as i32 - fives.ilog2() as i32 - i32::from(aligned(low) < aligned(fives));
        let (spacing, shift) = (fives << (power - 52).max(0), (52 - power).max(0) as u32);
        let steps = (span << shift) / spacing + 2;
        (steps < span).then(|| Self {
            spacing,
            shift,
            first: (low << shift) / spacing,
            steps: steps as u64,
        })
    }

    fn digits(&self, step: u64) -> u128 {
        ((self.first + u128::from(step)) * self.spacing + (1 << self.shift >> 1)) >> self.shift
    }

    fn nearest(&self, digits: u128) -> u64 {
        (((digits << self.shift) + self.spacing / 2) / self.spacing).saturating_sub(self.first)
            as u64
    }
}
