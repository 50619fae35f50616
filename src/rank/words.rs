//! The words of d-ary trees.

use num_bigint::BigUint;

use super::big_forests::{Kind, low_bits};
use super::big_words;
use super::numbering::Numbering;
use super::small_words::SmallWords;
use crate::tree::{Bits, Word};

/// The words of one arity, ordered by the first child's size, then its rank, and so on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Words {
    small: SmallWords,
}

pub(crate) static BINARY_WORDS: Words = Words { small: SmallWords::BINARY };

impl Words {
    pub fn new(arity: usize) -> Self {
        Self { small: SmallWords::new(arity) }
    }

    pub fn arity(&self) -> usize {
        self.small.arity
    }
}

impl Numbering for Words {
    type Item = Word;

    #[cfg(feature = "rand")]
    fn sample<R: rand_core::Rng + ?Sized>(&self, n: usize, rng: &mut R) -> Word {
        let choose = |leaf, total| Some(super::sample::below(total, rng) >= leaf);
        super::odds::Odds::new(self.arity(), n).word(choose).expect("every choice is made")
    }

    #[inline]
    fn small_count(&self, n: usize) -> Option<u128> {
        self.small.count(n)
    }

    fn small_rank(&self, n: usize, word: &Word) -> u128 {
        if self.small.has(n) {
            return self.small.rank(word.bits(), 0, n);
        }
        low_bits(&self.rank(n, word))
    }

    fn small_unrank(&self, n: usize, rank: u128) -> Word {
        if !self.small.has(n) {
            return self.unrank_below(n, rank.into(), &self.count(n));
        }
        let mut bits = Bits::zeros(self.arity() * n + 1);
        self.small.unrank(&mut bits, 0, n, rank);
        Word::new(bits, self.arity())
    }

    fn count(&self, n: usize) -> BigUint {
        Kind::tree(self.arity(), n).count()
    }

    fn rank(&self, _: usize, word: &Word) -> BigUint {
        big_words::rank(&self.small, word.bits())
    }

    fn unrank_below(&self, n: usize, rank: BigUint, count: &BigUint) -> Word {
        Word::new(big_words::unrank(&self.small, n, rank, count.clone()), self.arity())
    }

    /// Leaves in front of a last child leave its rank as it is. So the first trees of a size are
    /// those of the smaller sizes at the end of a comb, and only that end need be unranked.
    fn list(&self, n: usize) -> impl Iterator<Item = Word> {
        let (mut size, mut count, mut rank) = (0, BigUint::ONE, BigUint::ZERO);
        core::iter::from_fn(move || {
            while rank == count {
                size = Some(size + 1).filter(|&size| size <= n)?;
                count = self.count(size);
            }
            let mut bits = Bits::with_capacity(self.arity() * n + 1);
            (size..n).for_each(|_| bits.push_run(self.arity() - 1));
            bits.append(self.unrank_below(size, rank.clone(), &count).bits());
            rank += 1u8;
            Some(Word::new(bits, self.arity()))
        })
    }
}
