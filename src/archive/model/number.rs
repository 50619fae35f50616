//! A decimal number together with its spelling.

use std::vec::Vec;

use crate::code::adaptive::mixer::mix;

/// The magnitude that stands for 10⁰.
const UNITS: i32 = 32;
/// Heights are sums of lengths in units of 10^−`POINT`.
const POINT: i32 = 24;
const MOST_DIGITS: usize = 31;

pub(super) static TENS: [u128; 39] = {
    let (mut tens, mut at) = ([1; 39], 1);
    while at < tens.len() {
        tens[at] = 10 * tens[at - 1];
        at += 1;
    }
    tens
};

#[derive(Clone, Copy, Default, PartialEq)]
#[repr(Rust, packed(4))]
pub(in crate::archive) struct Number {
    /// All digits from the first that is not 0.
    pub digits: u128,
    /// 0 for zero, and otherwise the power of ten of the first digit, plus [`UNITS`].
    pub magnitude: u8,
    /// 32 times the style, plus the number of digits. Style 0 has no exponent. The others have `e`
    /// if they are odd and `E` if not, and write 7 as `+07` (1, 2), `7` (3, 4) or `+7` (5, 6).
    pub form: u8,
}

/// The magnitude of a positive number in fixed point.
pub(super) fn magnitude_of(fixed: u128) -> u8 {
    (TENS.partition_point(|&ten| ten <= fixed) as i32 - 1 - POINT + UNITS) as u8
}

impl Number {
    /// The number that is written exactly as `text`, if there is one.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let letter = text.iter().position(|byte| matches!(byte, b'e' | b'E'));
        let (mantissa, exponent) = text.split_at(letter.unwrap_or(text.len()));
        let (mut digits, mut count, mut point) = (0u128, 0, None);
        for (at, &byte) in mantissa.iter().enumerate() {
            match byte {
                b'0'..=b'9' if count < MOST_DIGITS => {
                    digits = 10 * digits + u128::from(byte - b'0')
                }
                b'.' if point.is_none() => point = Some(at),
                _ => return None,
            }
            count += usize::from(digits > 0 && byte != b'.');
        }
        let decimals = i32::from(u8::try_from(point.map_or(0, |at| mantissa.len() - at - 1)).ok()?);
        let (power, styles) = match exponent {
            [] => (0, 0..1),
            [_, rest @ ..] => (core::str::from_utf8(rest).ok()?.parse::<i8>().ok()?.into(), 1..7),
        };
        let (magnitude, count) = match count as i32 {
            0 => (0, decimals + 1),
            count => {
                (Some(count - 1 - decimals + power + UNITS).filter(|m| (1..64).contains(m))?, count)
            }
        };
        let count = Some(count as u8).filter(|_| count as usize <= MOST_DIGITS)?;
        let mut all = styles.map(|style| Self {
            digits,
            magnitude: magnitude as u8,
            form: style << 5 | count,
        });
        all.find(|number| number.is_valid() && number.spell(&mut [0; 64]) == text)
    }

    pub fn count(self) -> usize {
        usize::from(self.form % 32)
    }

    /// The power of ten of the first digit.
    fn power(self) -> i32 {
        if self.magnitude == 0 { 0 } else { i32::from(self.magnitude) - UNITS }
    }

    /// The power of ten of the last digit.
    pub fn unit(self) -> i32 {
        self.power() + 1 - self.count() as i32
    }

    /// Whether the magnitude and form can be written.
    pub fn has_valid_form(self) -> bool {
        self.count() > 0 && self.form >> 5 < 7 && (self.form >> 5 > 0 || self.unit() <= 0)
    }

    pub fn is_valid(self) -> bool {
        let range = || TENS[self.count() - 1]..TENS[self.count()];
        self.has_valid_form() && (self.magnitude == 0 || range().contains(&{ self.digits }))
    }

    /// The last digit's worth in fixed point, if the number is neither too fine nor too large.
    pub fn fixed_unit(self) -> Option<u128> {
        usize::try_from(self.unit() + POINT)
            .ok()
            .filter(|_| self.power() <= 12)
            .map(|power| TENS[power])
    }

    pub fn fixed_point(self) -> u128 {
        self.fixed_unit().map_or(0, |unit| self.digits * unit)
    }

    /// The first digit.
    pub fn lead(self) -> u8 {
        let unit = TENS[self.count().max(1) - 1];
        match (u64::try_from(self.digits), u64::try_from(unit)) {
            (Ok(digits), Ok(unit)) => (digits / unit) as u8,
            _ => (self.digits / unit) as u8,
        }
    }

    pub fn hash(self) -> u64 {
        mix(self.digits as u64, u64::from(self.magnitude) << 8 | u64::from(self.form))
    }

    /// The digits, each from 0 to 9, with 0s after the last.
    pub fn decimal(self) -> [u8; 32] {
        let (mut decimal, count) = ([0; 32], self.count());
        // Dividing 128 bits is slow, so it is done at most once.
        let (mut low, mut high) = match u64::try_from(self.digits) {
            Ok(low) if low < TENS[19] as u64 => (low, 0),
            _ => ((self.digits % TENS[19]) as u64, (self.digits / TENS[19]) as u64),
        };
        for (place, digit) in decimal[..count].iter_mut().rev().enumerate() {
            let part = if place < 19 { &mut low } else { &mut high };
            (*digit, *part) = ((*part % 10) as u8, *part / 10);
        }
        decimal
    }

    pub fn write(self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.spell(&mut [0; 64]));
    }

    fn spell(self, room: &mut [u8; 64]) -> &[u8] {
        let mut len = 0;
        let mut put = |bytes: &[u8]| {
            room[len..len + bytes.len()].copy_from_slice(bytes);
            len += bytes.len();
        };
        let (digits, style, power) =
            (self.decimal().map(|digit| b'0' + digit), self.form >> 5, self.power());
        let whole = if style == 0 { power + 1 } else { 1 };
        let (whole_digits, decimals) = digits[..self.count()].split_at(whole.max(0) as usize);
        put(if whole > 0 { whole_digits } else { b"0" });
        if !decimals.is_empty() {
            put(b".");
            put(&[b'0'; 32][..(-whole).max(0) as usize]);
            put(decimals);
        }
        if style > 0 {
            put(if style % 2 == 1 { b"e" } else { b"E" });
            put(if power < 0 {
                b"-"
            } else if matches!(style, 3 | 4) {
                b""
            } else {
                b"+"
            });
            let two = [power.abs() / 10, power.abs() % 10].map(|digit| b'0' + digit as u8);
            put(&two[usize::from(style > 2 && power.abs() < 10)..]);
        }
        &room[..len]
    }
}
