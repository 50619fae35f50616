//! A decimal number together with its spelling (SPEC.md §9, "Numbers"). Nothing is predicted here.
//!
//! Unlike `base::decimal`, which takes any length that a file may have, this grammar takes only the
//! spellings that a magnitude, a form and digits give back byte for byte.

use std::vec::Vec;

use super::append::{AT_ONCE, append};
use crate::coder::adaptive::context::{BYTE, Fields};
use crate::coder::adaptive::mixer::mix;

/// A number in units of 10^−[`POINT`], in which lengths are added up.
pub(in crate::archive) type Fixed = u128;

const POINT: i32 = 24;
/// A number with a greater power of ten has no fixed value.
const MOST_FIXED_POWER: i32 = 12;
/// The magnitude that stands for 10⁰.
const UNITS: i32 = 32;
pub(in crate::archive) const MAGNITUDES: usize = 64;
/// A form is this times the style, plus the number of digits.
const COUNTS: u8 = 32;
pub(in crate::archive) const FORMS: u8 = 7 * COUNTS;
/// Any number of this many digits fits 64 bits.
const SHORT: usize = 19;
/// The most places that a number has after its point.
const MOST_PLACES: usize = UNITS as usize + COUNTS as usize;

pub(in crate::archive) static TENS: [u128; 39] = {
    let (mut tens, mut at) = ([1; 39], 1);
    while at < tens.len() {
        tens[at] = 10 * tens[at - 1];
        at += 1;
    }
    tens
};

/// How an exponent writes the power 7.
#[derive(Clone, Copy, PartialEq)]
enum Power {
    /// `+07`
    Padded,
    /// `7`
    Bare,
    /// `+7`
    Signed,
}

/// The letter and the power of the styles from 1 on. Style 0 has no exponent.
const EXPONENTS: [(u8, Power); 6] = [
    (b'e', Power::Padded),
    (b'E', Power::Padded),
    (b'e', Power::Bare),
    (b'E', Power::Bare),
    (b'e', Power::Signed),
    (b'E', Power::Signed),
];

#[derive(Clone, Copy, Default, PartialEq)]
#[repr(Rust, packed(4))]
pub(in crate::archive) struct Decimal {
    /// All digits from the first that is not 0.
    pub digits: u128,
    /// 0 for zero, and otherwise the power of ten of the first digit, plus [`UNITS`].
    pub magnitude: u8,
    /// The style and the number of digits, as [`COUNTS`] says.
    pub form: u8,
}

/// The magnitude of a positive number.
pub(in crate::archive) fn magnitude_of(fixed: Fixed) -> u8 {
    // 1233/4096 is just under log₁₀ 2, so this is the number of digits, or one less.
    let guess = (((fixed | 1).ilog2() + 1) * 1233) >> 12;
    let digits = guess as i32 + i32::from(fixed >= TENS[guess as usize]);
    (digits - 1 - POINT + UNITS) as u8
}

/// The quotient and remainder by 10^`places`. Dividing 128 bits is slow, and seldom needed.
#[inline]
pub(in crate::archive) fn split_digits(value: u128, places: usize) -> (u128, u128) {
    let quotient = match u64::try_from(value) {
        Ok(value) if places <= SHORT => (value / TENS[places] as u64).into(),
        _ => value / TENS[places],
    };
    (quotient, value - quotient * TENS[places])
}

impl Decimal {
    /// The number that is written exactly as `text`, if there is one.
    pub fn parse(text: &[u8]) -> Option<Self> {
        Self::parse_start(text).filter(|found| found.1 == text.len()).map(|found| found.0)
    }

    /// The number that `text` begins with, and its length.
    #[inline(always)]
    pub fn parse_start(text: &[u8]) -> Option<(Self, usize)> {
        let (whole, places) = match *text {
            [digit @ b'0'..=b'9', b'.', ..] => ((digit - b'0').into(), 1),
            _ => read_digits(0, text),
        };
        if places == 0 || (places > 1 && text[0] == b'0') {
            return None;
        }
        let (digits, decimals) = match &text[places..] {
            [b'.', rest @ ..] => read_digits(whole, rest),
            _ => (whole, 0),
        };
        let len = places + usize::from(decimals > 0) + decimals;
        let (mut count, mut power) = (places + decimals, i32::try_from(places).ok()? - 1);
        let zeros = text[..len].iter().take_while(|&&byte| byte <= b'0').count();
        let is_zero = zeros == len;
        if zeros > 0 && !is_zero {
            // They are `0.` and the 0s after it.
            (count, power) = (len - zeros, 1 - i32::try_from(zeros).ok()?);
        }
        let exponent = read_exponent(&text[len..])
            .filter(|&(_, exponent, _)| power == 0 && (!is_zero || exponent == 0));
        let (style, power, exponent_len) = exponent.unwrap_or((0, power, 0));
        let magnitude = if is_zero { 0 } else { power.saturating_add(UNITS) };
        if count >= COUNTS.into() || !(is_zero || (1..MAGNITUDES as i32).contains(&magnitude)) {
            return None;
        }
        let form = style * COUNTS + count as u8;
        Some((Self { digits, magnitude: magnitude as u8, form }, len + exponent_len))
    }

    /// The number of digits.
    pub fn count(self) -> usize {
        usize::from(self.form % COUNTS)
    }

    fn style(self) -> usize {
        usize::from(self.form / COUNTS)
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
        self.count() > 0 && self.form < FORMS && (self.style() > 0 || self.unit() <= 0)
    }

    /// Whether `digits` are as many as this valid form says.
    pub fn has_room_for(self, digits: u128) -> bool {
        (TENS[self.count() - 1]..TENS[self.count()]).contains(&digits)
    }

    pub fn is_valid(self) -> bool {
        self.has_valid_form() && (self.magnitude == 0 || self.has_room_for(self.digits))
    }

    /// The last digit's worth, if the number is neither too fine nor too large.
    #[inline]
    pub fn fixed_unit(self) -> Option<Fixed> {
        let places = usize::try_from(self.unit() + POINT).ok()?;
        (self.power() <= MOST_FIXED_POWER).then(|| TENS[places])
    }

    #[inline]
    pub fn fixed(self) -> Fixed {
        self.fixed_unit().map_or(0, |unit| self.digits * unit)
    }

    /// The digits that a fixed value would have in this magnitude and form.
    #[inline]
    pub fn round(self, fixed: Fixed) -> Option<u128> {
        self.fixed_unit().map(|unit| fixed.saturating_add(unit / 2) / unit)
    }

    pub fn first_digit(self) -> u8 {
        split_digits(self.digits, self.count().max(1) - 1).0 as u8
    }

    #[inline]
    pub fn hash(self) -> u64 {
        mix(self.digits as u64, self.magnitude.then(BYTE, self.form))
    }

    /// The digits in ASCII among `0`s. They end at [`MOST_PLACES`].
    #[inline]
    fn padded(self) -> [u8; MOST_PLACES + AT_ONCE] {
        let mut text = [b'0'; MOST_PLACES + AT_ONCE];
        let mut rest = self.digits;
        for group in text[..MOST_PLACES].rchunks_exact_mut(8).take(self.count().div_ceil(8)) {
            let low;
            (rest, low) = split_digits(rest, 8);
            group.copy_from_slice(&eight_digits(low as u64));
        }
        text
    }

    /// Appends the spelling of a valid number.
    #[inline]
    pub fn write(self, out: &mut Vec<u8>) {
        let (padded, power) = (self.padded(), self.power());
        let first_power = if self.style() == 0 { power } else { 0 };
        let whole = first_power.max(0) as usize + 1;
        let decimals = (self.count() as i32 - 1 - first_power) as usize;
        append(out, &padded[MOST_PLACES - decimals - whole..], whole);
        if decimals > 0 {
            out.push(b'.');
            append(out, &padded[MOST_PLACES - decimals..], decimals);
        }
        if let Some(&(letter, way)) = EXPONENTS.get(self.style().wrapping_sub(1)) {
            out.push(letter);
            if power < 0 || way != Power::Bare {
                out.push(if power < 0 { b'-' } else { b'+' });
            }
            let size = power.unsigned_abs() as u8;
            if size >= 10 || way == Power::Padded {
                out.push(b'0' + size / 10);
            }
            out.push(b'0' + size % 10);
        }
    }
}

/// The first style that writes the exponent that `text` begins with, its power, and its length.
#[inline]
fn read_exponent(text: &[u8]) -> Option<(u8, i32, usize)> {
    let (&letter, rest) = text.split_first().filter(|found| matches!(found.0, b'e' | b'E'))?;
    let sign = rest.first().copied().filter(|sign| matches!(sign, b'+' | b'-'));
    let digits = &rest[usize::from(sign.is_some())..];
    let (size, places) = read_digits(0, digits);
    let is_shortest = places == 1 + usize::from(size >= 10);
    let way = match sign {
        _ if places > 2 => return None,
        Some(b'-') if size == 0 => return None,
        Some(_) if places == 2 => Power::Padded,
        Some(b'+') if is_shortest => Power::Signed,
        _ if is_shortest => Power::Bare,
        _ => return None,
    };
    let style = 1 + EXPONENTS.iter().position(|&style| style == (letter, way))? as u8;
    let power = if sign == Some(b'-') { -(size as i32) } else { size as i32 };
    Some((style, power, text.len() - digits.len() + places))
}

/// A byte in each of the eight lanes of a word.
const fn lanes(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Appends the digits that `text` begins with to `value`, modulo 2¹²⁸, and counts them. It takes
/// eight a step, since a loop over single digits ends at a place that no processor can predict.
#[inline(always)]
fn read_digits(mut value: u128, text: &[u8]) -> (u128, usize) {
    let mut len = 0;
    loop {
        let word = text[len..]
            .first_chunk()
            .copied()
            .unwrap_or_else(|| core::array::from_fn(|at| text.get(len + at).copied().unwrap_or(0)));
        let digits = u64::from_le_bytes(word) ^ lanes(b'0');
        // A carry can mark a lane wrongly, but only after one that is marked rightly.
        let others = (digits | digits.wrapping_add(lanes(0x80 - 10))) & lanes(0x80);
        let places = others.trailing_zeros() / 8;
        let digits = digits.unbounded_shl(64 - 8 * places);
        let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        let eight = (fours & 0xffff) * 10_000 + (fours >> 32);
        value = value.wrapping_mul(TENS[places as usize]).wrapping_add(eight.into());
        len += places as usize;
        if places < 8 {
            return (value, len);
        }
    }
}

/// A number below 10⁸ in ASCII. Each step halves the digits of all lanes at once, and divides by
/// multiplying with a reciprocal.
#[inline]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | ((pairs - 10 * tens) << 8) | lanes(b'0')).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;
    use std::format;

    use super::*;

    /// The encoder must find the first form that spells a text, and only such texts.
    #[test]
    fn parsing_is_the_inverse_of_writing() {
        let mut spelled = HashMap::new();
        for (magnitude, form) in
            (0..64).flat_map(|magnitude| (0..FORMS).map(move |f| (magnitude, f)))
        {
            let outline = Decimal { digits: 0, magnitude, form };
            for lead in [10u128.pow(31), 98_765_432_109_876_543_210_987_654_321_098] {
                let digits = if magnitude == 0 { 0 } else { lead / TENS[32 - outline.count()] };
                let (number, mut text) = (Decimal { digits, ..outline }, Vec::new());
                if number.is_valid() {
                    number.write(&mut text);
                    let value: f64 = str::from_utf8(&text).unwrap().parse().unwrap();
                    assert_eq!(Ok(value), format!("{digits}e{}", number.unit()).parse());
                    spelled.entry(text).or_insert(number);
                }
            }
        }
        assert!(spelled.iter().all(|(text, &number)| Decimal::parse(text) == Some(number)));
        let alphabet = b"01.e+-";
        for (len, code) in (0..=6).flat_map(|len| (0..6usize.pow(len)).map(move |code| (len, code)))
        {
            let text: Vec<_> = (0..len).map(|at| alphabet[code / 6usize.pow(at) % 6]).collect();
            if let Some(number) = Decimal::parse(&text) {
                let mut written = Vec::new();
                number.write(&mut written);
                assert!(number.is_valid() && written == text, "{}", text.escape_ascii());
            }
        }
    }

    #[test]
    fn a_magnitude_counts_digits() {
        for fixed in (0..128).map(|bits| 1 << bits).chain(TENS).flat_map(|at| [at, (at - 1).max(1)])
        {
            assert_eq!(usize::from(magnitude_of(fixed)), format!("{fixed}").len() + 7);
        }
    }
}
