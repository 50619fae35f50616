//! Mixed-radix numbers whose radices depend on n alone.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_integer::Integer;

use super::numbering::Numbering;
use super::product::Product;

/// No kind has this many sizes whose count fits 128 bits.
const SIZES: usize = 36;

/// A kind of digit string. The first digit is the most significant.
#[derive(Clone, Copy)]
pub(crate) enum Digits {
    /// n, n − 1, …, 1.
    Falling,
    /// n − 1 times n.
    Equal,
    /// 1, 3, …, 2n − 3.
    Odd,
}

/// 0 stands for a count that does not fit.
static COUNTS: [[u128; SIZES]; 3] =
    [Digits::Falling.counts(), Digits::Equal.counts(), Digits::Odd.counts()];

impl Digits {
    const fn len(self, n: usize) -> usize {
        match self {
            Self::Falling => n,
            Self::Equal | Self::Odd => n.saturating_sub(1),
        }
    }

    const fn radix(self, n: usize, at: usize) -> u64 {
        match self {
            Self::Falling => (n - at) as u64,
            Self::Equal => n as u64,
            Self::Odd => 2 * at as u64 + 1,
        }
    }

    pub fn radices(self, n: usize) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        (0..self.len(n)).map(move |at| self.radix(n, at))
    }

    const fn counts(self) -> [u128; SIZES] {
        let mut counts = [1u128; SIZES];
        let (mut n, mut at) = (2, 0);
        while n < SIZES {
            counts[n] = match counts[n].checked_mul(self.radix(n, at) as u128) {
                Some(count) => count,
                None => 0,
            };
            (n, at) = if at + 1 < self.len(n) { (n, at + 1) } else { (n + 1, 0) };
        }
        counts
    }

    /// Cuts the digits into runs whose radices multiply to less than 2⁶⁴: each run's end and product.
    fn runs(self, n: usize) -> Vec<(usize, u64)> {
        let mut runs = vec![(0, 1u64)];
        for (at, radix) in self.radices(n).enumerate() {
            match runs.last_mut().and_then(|run| Some((run.1.checked_mul(radix)?, run))) {
                Some((product, run)) => *run = (at + 1, product),
                None => runs.push((at + 1, radix)),
            }
        }
        runs
    }
}

/// The products of neighbours, then of their neighbours, and so on while there are two or more.
/// Nothing is multiplied or divided by the first of a level, so it is left at 0, which costs nothing.
fn product_levels(runs: &[(usize, u64)]) -> Vec<Vec<BigUint>> {
    let mut levels = vec![runs.iter().map(|run| BigUint::from(run.1)).collect::<Vec<_>>()];
    levels[0][0] = BigUint::ZERO;
    while let Some(level) = levels.last().filter(|level| level.len() > 2) {
        levels.push(level.chunks(2).map(|pair| pair.iter().product()).collect());
    }
    levels
}

impl Numbering for Digits {
    type Item = Vec<u32>;

    #[cfg(feature = "rand")]
    fn sample<R: rand_core::Rng + ?Sized>(&self, n: usize, rng: &mut R) -> Vec<u32> {
        self.radices(n).map(|radix| super::sample::below(radix, rng) as u32).collect()
    }

    fn small_count(&self, n: usize) -> Option<u128> {
        COUNTS[*self as usize].get(n).copied().filter(|&count| count > 0)
    }

    fn small_rank(&self, n: usize, digits: &Vec<u32>) -> u128 {
        let push = |rank, (radix, &digit)| rank * u128::from(radix) + u128::from(digit);
        self.radices(n).zip(digits).fold(0, push)
    }

    fn small_unrank(&self, n: usize, mut rank: u128) -> Vec<u32> {
        let mut digits = vec![0; self.len(n)];
        for (digit, radix) in digits.iter_mut().zip(self.radices(n)).rev() {
            let (rest, last) = rank.div_rem(&radix.into());
            (rank, *digit) = (rest, last as u32);
        }
        digits
    }

    fn count(&self, n: usize) -> BigUint {
        Product::default().times(self.radices(n)).value()
    }

    fn rank(&self, n: usize, digits: &Vec<u32>) -> BigUint {
        let runs = self.runs(n);
        let mut start = 0;
        let value = |&(end, _): &(usize, u64)| {
            let run = core::mem::replace(&mut start, end)..end;
            run.fold(0, |value, at| value * self.radix(n, at) + u64::from(digits[at])).into()
        };
        let mut values: Vec<BigUint> = runs.iter().map(value).collect();
        for level in product_levels(&runs) {
            let join = |pair: (&[BigUint], &[BigUint])| match pair {
                ([high, low], [_, radix]) => high * radix + low,
                (alone, _) => alone[0].clone(),
            };
            values = values.chunks(2).zip(level.chunks(2)).map(join).collect();
        }
        values.swap_remove(0)
    }

    fn unrank_below(&self, n: usize, rank: BigUint, _: &BigUint) -> Vec<u32> {
        self.unrank(n, rank).expect("the rank is below the count")
    }

    fn list(&self, n: usize) -> impl Iterator<Item = Vec<u32>> {
        core::iter::successors(Some(vec![0; self.len(n)]), move |digits: &Vec<u32>| {
            let has_room = |(&digit, radix): (&u32, u64)| u64::from(digit) + 1 < radix;
            let raised = digits.iter().zip(self.radices(n)).rposition(has_room)?;
            let mut next = digits.clone();
            next[raised] += 1;
            next[raised + 1..].fill(0);
            Some(next)
        })
    }

    fn unrank(&self, n: usize, rank: BigUint) -> Option<Vec<u32>> {
        let runs = self.runs(n);
        // The count is never formed. A rank past it leaves too much in the first run, and one far
        // past it is not worth dividing.
        if rank.bits() > 64 * runs.len() as u64 {
            return None;
        }
        let mut values = vec![rank];
        for level in product_levels(&runs).iter().rev() {
            let mut halves = Vec::with_capacity(level.len());
            for (value, radices) in values.into_iter().zip(level.chunks(2)) {
                match radices.get(1) {
                    Some(radix) => halves.extend(<[BigUint; 2]>::from(value.div_rem(radix))),
                    None => halves.push(value),
                }
            }
            values = halves;
        }
        let mut digits = vec![0; self.len(n)];
        let mut start = 0;
        for (value, &(end, product)) in values.iter().zip(&runs) {
            let mut value = u64::try_from(value).ok().filter(|&value| value < product)?;
            for at in (core::mem::replace(&mut start, end)..end).rev() {
                digits[at] = (value % self.radix(n, at)) as u32;
                value /= self.radix(n, at);
            }
        }
        Some(digits)
    }
}
