//! Rounding and adding lengths in decimal, so that no digit changes but those that must.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use num_bigint::{BigInt, Sign};

/// The most digits, and the largest exponent, in numbers that are added.
const MOST_DIGITS: usize = 1000;

/// A number as it is spelled.
struct Decimal<'a> {
    sign: &'a str,
    whole: &'a str,
    fraction: &'a str,
    /// With its letter, or empty.
    exponent: &'a str,
}

impl<'a> Decimal<'a> {
    fn parse(text: &'a str) -> Option<Self> {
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

    /// The digits as a whole number, and the power of ten that they stand at.
    fn scaled(&self) -> Option<(BigInt, i32)> {
        let power: i32 = self.exponent.get(1..).map_or(Some(0), |power| power.parse().ok())?;
        if (self.whole.len() + self.fraction.len()).max(power.unsigned_abs() as usize) > MOST_DIGITS
        {
            return None;
        }
        let digits = [self.sign, self.whole, self.fraction].concat().parse().ok()?;
        Some((digits, power - self.fraction.len() as i32))
    }
}

/// The number with at most `significant` digits, a tie going to the even one. It keeps its notation.
/// `None` if it is no number, or is short enough.
pub(super) fn round(text: &str, significant: usize) -> Option<String> {
    let Decimal { sign, whole, fraction, exponent } = Decimal::parse(text)?;
    // The 0 in front takes a carry.
    let mut digits: Vec<u8> = ["0", whole, fraction].concat().into();
    let point = 1 + whole.len();
    let first = digits.iter().position(|&digit| digit != b'0').unwrap_or(point - 1);
    let mut end = first.checked_add(significant).filter(|&end| end < digits.len())?;
    let is_tie = digits[end] == b'5' && digits[end + 1..].iter().all(|&digit| digit == b'0');
    if if is_tie { digits[end - 1] % 2 == 1 } else { digits[end] >= b'5' } {
        let raised = digits[..end].iter().rposition(|&digit| digit != b'9')?;
        digits[raised] += 1;
        digits[raised + 1..end].fill(b'0');
        end -= usize::from(raised < first);
    }
    digits[end..].fill(b'0');
    digits.truncate(end.max(point));
    let digits = String::from_utf8(digits).ok()?;
    let (whole, fraction) = digits.split_at(point);
    let whole = whole.strip_prefix('0').unwrap_or(whole);
    Some([sign, whole, if fraction.is_empty() { "" } else { "." }, fraction, exponent].concat())
}

/// The exact sum of two numbers, without an exponent.
pub(super) fn add(a: &str, b: &str) -> Option<String> {
    let terms = [Decimal::parse(a)?.scaled()?, Decimal::parse(b)?.scaled()?];
    let least = terms[0].1.min(terms[1].1).min(0);
    let aligned =
        |(digits, power): (BigInt, i32)| digits * BigInt::from(10).pow((power - least) as u32);
    let sum: BigInt = terms.into_iter().map(aligned).sum();
    let places = least.unsigned_abs() as usize;
    let digits = format!("{:0>1$}", sum.magnitude().to_string(), places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if sum.sign() == Sign::Minus { "-" } else { "" };
    Some([sign, whole, if places == 0 { "" } else { "." }, fraction].concat())
}
