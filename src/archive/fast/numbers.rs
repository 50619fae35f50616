//! Predicts a number from its role (SPEC.md §9.1, "Numbers"). It is the guessed one, or one seen
//! lately, or the length that a time tree would have. Otherwise its magnitude, form and first digit
//! are a symbol each, and the other digits cost their full price in one step.

use std::boxed::Box;
use std::vec::Vec;

use super::ring::Ring;
use super::step::{Trust, role};
use crate::archive::model::decimal::{Decimal, Fixed, MAGNITUDES, magnitude_of, split_digits};
use crate::archive::model::digits::{self, MOST_DISTANCE_BITS};
use crate::archive::model::heights::Expectation;
use crate::archive::model::memo::{Memo, slots};
use crate::coder::adaptive::mixer::mix;
use crate::coder::adaptive::range::ShareCoder;
use crate::coder::adaptive::table::{SYMBOLS, Table};

/// The numbers of one role that can be looked back on. A symbol tells the bits of the distance.
const REMEMBERED: usize = 1 << SYMBOLS;
const SIGHTING_BITS: u32 = 14;
/// All the digits of a number with at most this many are predicted.
const FEW_DIGITS: usize = 3;
const PREFIXES: usize = 10usize.pow(FEW_DIGITS as u32 - 1);
/// For those digits, magnitudes that are alike modulo this share their tables.
const NEARBY_MAGNITUDES: usize = 4;
/// The first centers: of magnitudes 10⁻², and of forms eight digits with no exponent.
const USUAL_MAGNITUDE: u8 = 30;
const USUAL_FORM: u8 = 8;

/// How a number is coded.
#[derive(Clone, Copy, Default, PartialEq)]
enum Way {
    #[default]
    Guessed,
    AsLast,
    NearExpected,
    Recent,
    Zero,
    Spelled,
}

const WAYS: [Way; 6] =
    [Way::Guessed, Way::AsLast, Way::NearExpected, Way::Recent, Way::Zero, Way::Spelled];

/// Codes a byte in one symbol if it is near the center. Any other becomes the center.
#[derive(Clone, Copy)]
struct Window {
    center: u8,
    table: Table,
}

impl Window {
    const REACH: u8 = 7;
    const OUTSIDE: u8 = 2 * Self::REACH + 1;

    fn around(center: u8) -> Self {
        Self { center, table: Table::default() }
    }

    #[inline(always)]
    fn code(&mut self, coder: &mut impl ShareCoder, is_steady: bool, given: u8) -> u8 {
        let least = self.center.wrapping_sub(Self::REACH);
        let given_symbol = given.wrapping_sub(least).min(Self::OUTSIDE).into();
        let symbol = match is_steady {
            true => self.table.code_steady(coder, given_symbol),
            false => self.table.code(coder, given_symbol),
        };
        match symbol as u8 {
            Self::OUTSIDE => {
                self.center = coder.uniform(1 << u8::BITS, given.into()) as u8;
                self.center
            }
            inside => least.wrapping_add(inside),
        }
    }
}

/// Where a number stands.
pub(super) struct Site {
    pub role: u8,
    pub guess: Option<Decimal>,
    pub trust: Trust,
    /// Empty but for a length.
    pub expectation: Expectation,
}

/// What has been learned of the numbers of one role.
struct Column {
    recent: Ring<Decimal, REMEMBERED>,
    last_way: Way,
    /// By whether a length is expected, by the trust, and by the last way.
    ways: [[[Table; WAYS.len()]; Trust::COUNT]; 2],
    recency_bits: Table,
    /// By how far the last digit lies below the first of the parent's height, modulo 32.
    distance_bits: [Table; 32],
    magnitudes: Window,
    /// These three are by magnitude, and the last also by the digits so far.
    forms: [Window; MAGNITUDES],
    first_digits: [Table; MAGNITUDES],
    later_digits: [[Table; PREFIXES]; NEARBY_MAGNITUDES],
}

impl Column {
    #[cold]
    fn new() -> Box<Self> {
        Box::new(Self {
            recent: Ring::default(),
            last_way: Way::default(),
            ways: Default::default(),
            recency_bits: Table::default(),
            distance_bits: Default::default(),
            magnitudes: Window::around(USUAL_MAGNITUDE),
            forms: [Window::around(USUAL_FORM); MAGNITUDES],
            first_digits: [Table::default(); MAGNITUDES],
            later_digits: [[Table::default(); PREFIXES]; NEARBY_MAGNITUDES],
        })
    }

    /// All of a number but its digits.
    #[inline(always)]
    fn outline(
        &mut self,
        coder: &mut impl ShareCoder,
        magnitude: u8,
        given: Decimal,
    ) -> Option<Decimal> {
        let form = self.forms.get_mut(usize::from(magnitude))?.code(coder, true, given.form);
        Some(Decimal { digits: 0, magnitude, form }).filter(|outline| outline.has_valid_form())
    }

    #[inline]
    fn recent(&mut self, coder: &mut impl ShareCoder, given: usize) -> Option<Decimal> {
        let least = 1 << self.recency_bits.code(coder, (given | 1).ilog2() as usize);
        self.recent.back((least + coder.uniform(least, given as u64 & (least - 1))) as usize)
    }

    #[inline]
    fn near(
        &mut self,
        coder: &mut impl ShareCoder,
        expectation: Expectation,
        given: Decimal,
    ) -> Option<Decimal> {
        let magnitude = (expectation.expected > 0).then(|| magnitude_of(expectation.expected))?;
        let outline = self.outline(coder, magnitude, given)?;
        let expected = outline.round(expectation.expected)?;
        let depth = expectation.digits_below_height(outline) as usize % self.distance_bits.len();
        let bits = digits::distance_bits(expected, given.digits);
        let bits = self.distance_bits[depth].code(coder, bits.into()) as u8;
        let digits = digits::near(coder, expected, bits, given.digits);
        Some(Decimal { digits, ..outline }).filter(|number| number.is_valid())
    }

    #[inline]
    fn spelled<C: ShareCoder>(&mut self, coder: &mut C, given: Decimal) -> Option<Decimal> {
        let magnitude =
            Some(self.magnitudes.code(coder, false, given.magnitude)).filter(|&own| own > 0)?;
        let outline = self.outline(coder, magnitude, given)?;
        let (count, magnitude) = (outline.count(), usize::from(magnitude));
        let (mut prefix, mut rest, mut left) = (0, given.digits, count);
        while left == count || (left > 0 && count <= FEW_DIGITS) {
            left -= 1;
            let mut digit = 0;
            if C::ENCODES {
                (digit, rest) = split_digits(rest, left);
            }
            let table = match prefix {
                0 => &mut self.first_digits[magnitude],
                _ => &mut self.later_digits[magnitude % NEARBY_MAGNITUDES][prefix],
            };
            let digit = Some(table.code(coder, digit as usize)).filter(|&digit| digit < 10)?;
            prefix = Some(10 * prefix + digit).filter(|&prefix| prefix > 0)?;
        }
        Some(Decimal { digits: digits::uniform(coder, prefix as u64, left, rest), ..outline })
    }
}

pub(super) struct Numbers {
    /// One for each role, made on first use.
    columns: Vec<Option<Box<Column>>>,
    /// For an encoder: each number's last place in its column.
    sightings: Memo<u32>,
}

impl Numbers {
    pub fn new(text_len: usize) -> Self {
        let columns = (0..role::COUNT).map(|_| None).collect();
        Self { columns, sightings: Memo::new(slots(text_len / 8, SIGHTING_BITS)) }
    }

    #[inline(always)]
    pub fn code<C: ShareCoder>(
        &mut self,
        coder: &mut C,
        site: &Site,
        given: Decimal,
    ) -> Option<Decimal> {
        let column = self.columns[usize::from(site.role)].get_or_insert_with(Column::new);
        let (way, distance) = match C::ENCODES {
            true => choose(column, &mut self.sightings, site, given),
            false => Default::default(),
        };
        let tables =
            &mut column.ways[usize::from(site.expectation.expected > 0)][site.trust as usize];
        column.last_way =
            *WAYS.get(tables[column.last_way as usize].code_steady(coder, way as usize))?;
        let number = match column.last_way {
            Way::Guessed => site.guess,
            Way::AsLast => column.recent.back(1),
            Way::NearExpected => column.near(coder, site.expectation, given),
            Way::Recent => column.recent(coder, distance),
            Way::Zero => column.outline(coder, 0, given),
            Way::Spelled => column.spelled(coder, given),
        }?;
        column.recent.push(number);
        Some(number)
    }
}

/// The encoder's choice of a way, and for [`Way::Recent`] the distance.
#[inline]
fn choose(column: &Column, sightings: &mut Memo<u32>, site: &Site, given: Decimal) -> (Way, usize) {
    let (key, place) = (mix(given.hash(), site.role.into()), column.recent.len() as u32);
    let distance = sightings.get(key).map_or(0, |earlier| place.wrapping_sub(earlier) as usize);
    sightings.set(key, place);
    // A short number often equals the guess by chance, and its own way tells more about it.
    let is_short = given.magnitude == 0 || given.count() <= FEW_DIGITS;
    let way = if site.guess == Some(given) && (!is_short || site.trust >= Trust::ShortRun) {
        Way::Guessed
    } else if given.magnitude == 0 {
        Way::Zero
    } else if is_near(given, site.expectation.expected) {
        Way::NearExpected
    } else if column.recent.back(1) == Some(given) {
        Way::AsLast
    } else if !is_short && is_worth(distance, given) && column.recent.back(distance) == Some(given)
    {
        Way::Recent
    } else {
        Way::Spelled
    };
    (way, distance)
}

/// Whether a distance is cheaper than the digits, at about three bits each after the first.
#[inline]
fn is_worth(distance: usize, number: Decimal) -> bool {
    (1..REMEMBERED).contains(&distance) && (distance.ilog2() as usize) < 3 * (number.count() - 1)
}

/// Whether a number is the expected one, but for more rounding than chance would give.
#[inline]
fn is_near(number: Decimal, expected: Fixed) -> bool {
    const LEAST_SAVED_BITS: u32 = 7;
    let Some(unit) = number.fixed_unit().filter(|_| expected > 0) else { return false };
    let distance = (number.digits * unit).abs_diff(expected);
    distance <= (expected >> LEAST_SAVED_BITS).max(unit)
        && distance >> (MOST_DISTANCE_BITS - 1) < unit
        && magnitude_of(expected) == number.magnitude
}
