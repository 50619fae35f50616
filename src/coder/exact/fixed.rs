//! Bit strings of the items whose count does not fit 128 bits.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::logarithm::{self, LN_2, Log, ln, ln_factorial};
use super::{ballot, wide};
use crate::rank::{
    BinaryShapes, Digits, FreeShapes, Joins, Numbering, Odds, RootedShapes, Triples, Words,
};
use crate::tree::Word;

/// A code of one width for all the items of a size, where that size has no `small_count`.
pub(crate) trait FixedCode: Numbering {
    /// The number of bits. It grows strictly with `n`.
    fn width(&self, n: usize) -> u64;

    /// Appends the bit string as a big-endian number of `width / 8 + 1` bytes.
    fn write(&self, n: usize, item: &Self::Item, width: u64, out: &mut Vec<u8>);

    /// The item whose bit string is the last `width` bits of `bytes`, if there is one.
    fn read(&self, n: usize, width: u64, bytes: &[u8]) -> Option<Self::Item>;
}

impl FixedCode for Words {
    fn width(&self, n: usize) -> u64 {
        let (n, symbols) = (n as u64, self.arity() as u64 * n as u64 + 1);
        let count = ln_factorial(symbols - 1) - ln_factorial(n) - ln_factorial(symbols - n);
        let loss = if self.arity() == 2 { ballot::loss } else { wide::loss };
        logarithm::width(count, loss(symbols))
    }

    fn write(&self, n: usize, word: &Word, width: u64, out: &mut Vec<u8>) {
        if self.arity() == 2 {
            return ballot::write(word, width, out);
        }
        let (mut coder, mut odds) = (wide::Encoder::new(width), Odds::new(self.arity(), n));
        for node in word.bits().iter() {
            let Some((leaf, total)) = odds.leaf_share() else { break };
            let (start, size) = if node { (leaf, total - leaf) } else { (0, leaf) };
            coder.put(start, size, total);
            odds.advance(node);
        }
        coder.finish(out);
    }

    fn read(&self, n: usize, width: u64, bytes: &[u8]) -> Option<Word> {
        if self.arity() == 2 {
            return ballot::read(n, width, bytes);
        }
        let mut coder = wide::Decoder::new(width, bytes);
        let word = Odds::new(self.arity(), n).word(|leaf, total| coder.is_past(leaf, total))?;
        coder.is_least().then_some(word)
    }
}

impl FixedCode for Digits {
    fn width(&self, n: usize) -> u64 {
        let n = n as u64;
        let count = match self {
            Self::Falling => ln_factorial(n),
            // These digits are plain bits, and nothing is lost.
            Self::Equal if n.is_power_of_two() => return (n - 1) * u64::from(n.ilog2()),
            Self::Equal => Log::from(n - 1) * ln(n),
            Self::Odd => ln_factorial(2 * n - 2) - ln_factorial(n - 1) - Log::from(n - 1) * LN_2,
        };
        logarithm::width(count, wide::loss(n))
    }

    fn write(&self, n: usize, digits: &Vec<u32>, width: u64, out: &mut Vec<u8>) {
        let mut coder = wide::Encoder::new(width);
        for (radix, &digit) in self.radices(n).zip(digits) {
            coder.put(digit.into(), 1, radix);
        }
        coder.finish(out);
    }

    fn read(&self, n: usize, width: u64, bytes: &[u8]) -> Option<Vec<u32>> {
        let mut coder = wide::Decoder::new(width, bytes);
        let mut digits = Vec::with_capacity(n);
        for radix in self.radices(n) {
            digits.push(coder.digit(radix)? as u32);
        }
        coder.is_least().then_some(digits)
    }
}

/// Items that have no streamed code. Their bit string is the rank itself.
pub(crate) trait CodedByRank: Numbering {}

impl CodedByRank for Triples {}
impl CodedByRank for RootedShapes {}
impl CodedByRank for FreeShapes {}
impl CodedByRank for BinaryShapes {}
impl CodedByRank for Joins {}

impl<T: CodedByRank> FixedCode for T {
    fn width(&self, n: usize) -> u64 {
        (self.count(n) - 1u8).bits()
    }

    fn write(&self, n: usize, item: &T::Item, width: u64, out: &mut Vec<u8>) {
        let rank = self.rank(n, item).to_bytes_be();
        out.resize(out.len() + (width / 8) as usize + 1 - rank.len(), 0);
        out.extend(rank);
    }

    fn read(&self, n: usize, width: u64, bytes: &[u8]) -> Option<T::Item> {
        self.unrank(n, BigUint::from_bytes_be(bytes) & ((BigUint::ONE << width) - 1u8))
    }
}

#[cfg(test)]
mod tests {
    use super::logarithm::POINT;
    use super::{ballot, wide};

    /// A loss decides a width too rarely for a test of widths to show it.
    #[test]
    fn the_losses_are_those_of_the_spec() {
        assert_eq!(ballot::loss(3 << 21), 12 << (42 + POINT - 64));
        assert_eq!(wide::loss(3 << 20), 27 << (60 - 24 + POINT - 88));
    }
}
