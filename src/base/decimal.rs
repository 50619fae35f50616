//! Decimal numbers as text: the one grammar of a branch length, and exact sums.
//!
//! The archive's `Decimal` has another job. It takes only the spellings that it can write back from
//! a few fields, and its grammar is part of a stored format.

use alloc::format;
use alloc::string::{String, ToString};
use core::ops::{AddAssign, Neg};

use num_bigint::{BigInt, Sign};

/// The most digits, and the largest exponent, in a number that is to be added.
pub(crate) const MOST_DIGITS: usize = 1000;

/// A number as it is spelled, such as `-1.50e+3`, `.5` or `7.`.
pub(crate) struct Spelling<'a> {
    pub sign: &'a str,
    pub whole: &'a str,
    pub fraction: &'a str,
    /// With its letter, or empty.
    pub exponent: &'a str,
}

impl<'a> Spelling<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let unsigned = |text: &'a str| text.strip_prefix(['+', '-']).unwrap_or(text);
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let (sign, rest) = text.split_at(text.len() - unsigned(text).len());
        let (mantissa, exponent) = rest.split_at(rest.find(['e', 'E']).unwrap_or(rest.len()));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let power = exponent.get(1..).map_or("0", unsigned);
        let is_sound = [whole, fraction, power].into_iter().all(is_digits)
            && whole.len() + fraction.len() > 0
            && !power.is_empty();
        is_sound.then_some(Self { sign, whole, fraction, exponent })
    }

    /// The exponent's value, unless it or the number of digits is beyond `most`.
    pub fn power_within(&self, most: usize) -> Option<i32> {
        let power: i32 = self.exponent.get(1..).map_or(Some(0), |power| power.parse().ok())?;
        let size = (self.whole.len() + self.fraction.len()).max(power.unsigned_abs() as usize);
        (size <= most).then_some(power)
    }
}

/// A number with nothing rounded: `digits` over ten to the power of `places`. A sum has as many
/// places as its finest term.
#[derive(Clone, Default)]
pub(crate) struct Exact {
    digits: BigInt,
    places: u32,
}

fn ten_to(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

impl Exact {
    /// The number that `text` spells, unless its digits or its exponent are beyond `most`.
    pub fn parse(text: &str, most: usize) -> Option<Self> {
        let spelling = Spelling::parse(text)?;
        let places = spelling.fraction.len() as i32 - spelling.power_within(most)?;
        let digits = [spelling.sign, spelling.whole, spelling.fraction].concat().parse().ok()?;
        Some(match u32::try_from(places) {
            Ok(places) => Self { digits, places },
            Err(_) => Self { digits: digits * ten_to(places.unsigned_abs()), places: 0 },
        })
    }

    /// The number with all its places, and no exponent.
    pub fn to_padded(&self) -> String {
        let places = self.places as usize;
        let digits = format!("{:0>1$}", self.digits.magnitude().to_string(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let sign = if self.digits.sign() == Sign::Minus { "-" } else { "" };
        [sign, whole, if places == 0 { "" } else { "." }, fraction].concat()
    }

    /// The number with no exponent, and no 0 at the end of its fraction.
    pub fn to_shortest(&self) -> String {
        let mut text = self.to_padded();
        if self.places > 0 {
            text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
        }
        text
    }
}

impl AddAssign for Exact {
    fn add_assign(&mut self, mut other: Self) {
        if other.places > self.places {
            core::mem::swap(self, &mut other);
        }
        if other.places < self.places {
            other.digits *= ten_to(self.places - other.places);
        }
        self.digits += other.digits;
    }
}

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self { digits: -self.digits, ..self }
    }
}
