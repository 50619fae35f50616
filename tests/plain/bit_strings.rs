//! §4: bit strings, with the ballot coder and the wide coder.

use super::Refusal;
use super::families::{Family, Item};
use super::notation::{NON_CANONICAL, TRUNCATED, big, two_to};
use num_bigint::BigUint;

/// W, the width of the bit strings of size n.
pub fn width(family: Family, n: u64) -> u64 {
    let count = family.count(n);
    let mut w = (&count - 1u8).bits();
    if count >= two_to(128) {
        let (lost, power) = loss(family, n);
        while &count << power > (two_to(power) - &lost) << w {
            w += 1;
        }
    }
    w
}

/// The share `loss`, as its numerator and the power of two that is its denominator.
fn loss(family: Family, n: u64) -> (BigUint, u64) {
    let wide = |m: u64| (big(m).pow(3) >> 24, 88);
    match (family, family.item(n)) {
        (_, Item::Paths | Item::Itself(_)) => (big(0), 0),
        (_, Item::Word { d: 2, ones }) => {
            let m = 2 * ones + 1;
            (big(m) * (m + (1 << 21)), 64)
        }
        (_, Item::Word { d, ones }) => wide(d * ones + 1),
        (Family::Rooted, _) if n.is_power_of_two() => (big(0), 0),
        (Family::Labeled(d), _) => wide(d * n),
        (Family::Unrooted, _) => wide(n - 1),
        (_, Item::Digits { .. }) => wide(n),
    }
}

/// The tree with this bit string. The size must have passed `check_size`.
pub fn decode(family: Family, n: u64, bits: &[bool]) -> Result<String, Refusal> {
    let w = width(family, n);
    if bits.len() as u64 != w {
        return Err(if (bits.len() as u64) < w { TRUNCATED } else { NON_CANONICAL });
    }
    let mut x = big(0);
    for (place, &bit) in (0..w).rev().zip(bits) {
        x.set_bit(place, bit);
    }
    if family.count(n) < two_to(128) {
        return family.unrank(n, &x);
    }
    match family.item(n) {
        Item::Paths | Item::Itself(_) => family.unrank(n, &x).map_err(|_| NON_CANONICAL),
        Item::Word { d: 2, ones } => Ok(family.word_text(&ballot_word(x, w, ones)?)),
        Item::Word { d, ones } => Ok(family.word_text(&wide_word(x, w, d, ones)?)),
        Item::Digits { radices } => Ok(family.digits_text(&wide_digits(x, w, &radices)?)),
    }
}

/// The bit string X of W bits, and the lower end of the interval that a coder narrows.
struct Interval {
    x: BigUint,
    w: u64,
    low: BigUint,
    scale: u64,
}

impl Interval {
    fn offset(&self) -> BigUint {
        ((&self.x << self.scale) >> self.w) - &self.low
    }

    fn rescale(&mut self) {
        self.low <<= 16;
        self.scale += 16;
    }

    /// Refuses X unless it is ⌈low · 2^W / 2^scale⌉.
    fn end(&self) -> Result<(), Refusal> {
        let rounded_up = ((&self.low << self.w) + two_to(self.scale) - 1u8) >> self.scale;
        if self.x == rounded_up { Ok(()) } else { Err(NON_CANONICAL) }
    }
}

fn ballot_word(x: BigUint, w: u64, ones: u64) -> Result<Vec<bool>, Refusal> {
    let mut interval = Interval { x, w, low: big(0), scale: 63 };
    let mut v: u128 = 1 << 63;
    let (mut m, mut k) = (u128::from(2 * ones + 1), u128::from(ones));
    let mut word = Vec::new();
    while k > 0 {
        let r = u128::from(u64::MAX) / (m - 1);
        let v_leaf = (v * r * (m - k)) >> 64;
        let v_node = (v * r * k) >> 64;
        let split = BigUint::from((m - 2 * k - 1) * v_leaf);
        let symbol = interval.offset() >= split;
        word.push(symbol);
        if symbol {
            interval.low += split;
            v = v_node;
            k -= 1;
        } else {
            v = v_leaf;
        }
        m -= 1;
        while v < 1 << 48 {
            v <<= 16;
            interval.rescale();
        }
    }
    word.extend((0..m).map(|_| false));
    interval.end()?;
    Ok(word)
}

struct Wide {
    interval: Interval,
    range: u128,
}

impl Wide {
    fn new(x: BigUint, w: u64) -> Self {
        Wide { interval: Interval { x, w, low: big(0), scale: 127 }, range: 1 << 127 }
    }

    fn narrow(&mut self, start: u128, size: u128, total: u128) {
        let unit = self.range / total;
        self.interval.low += unit * start;
        self.range = unit * size;
        while self.range < 1 << 112 {
            self.range <<= 16;
            self.interval.rescale();
        }
    }
}

fn wide_digits(x: BigUint, w: u64, radices: &[u64]) -> Result<Vec<usize>, Refusal> {
    let mut coder = Wide::new(x, w);
    let mut digits = Vec::new();
    for &radix in radices {
        let radix = u128::from(radix);
        let digit = coder.interval.offset() / (coder.range / radix);
        let digit = u128::try_from(digit).ok().filter(|&d| d < radix).ok_or(NON_CANONICAL)?;
        coder.narrow(digit, 1, radix);
        digits.push(digit as usize);
    }
    coder.interval.end()?;
    Ok(digits)
}

fn wide_word(x: BigUint, w: u64, d: u64, ones: u64) -> Result<Vec<bool>, Refusal> {
    let mut coder = Wide::new(x, w);
    let (mut m, mut k) = (u128::from(d * ones + 1), u128::from(ones));
    let mut word = Vec::new();
    while k > 0 {
        let s = m - u128::from(d) * k;
        let (leaf, total) = ((s - 1) * (m - k), s * (m - 1));
        let symbol = coder.interval.offset() >= BigUint::from(coder.range / total * leaf);
        word.push(symbol);
        if symbol {
            coder.narrow(leaf, total - leaf, total);
            k -= 1;
        } else {
            coder.narrow(0, leaf, total);
        }
        m -= 1;
    }
    word.extend((0..m).map(|_| false));
    coder.interval.end()?;
    Ok(word)
}
