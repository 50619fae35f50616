//! Triples of paths that do not cross, which the Baxter numbers count.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::count::Count;
use super::numbering::Numbering;

/// Three paths of n − 1 steps, 0 or 1, with equally many 1s. After any number of steps the first
/// has at least as many 1s as the second, and the second as the third.
///
/// An item holds each step of all three in one number from 0 to 7, the first path in the high bit.
/// Items are ordered by their number of 1s, and then lexicographically.
#[derive(Clone, Copy)]
pub(crate) struct Triples;

/// Baxter(49) is the last below 2¹²⁸.
static COUNTS: [u128; 50] = {
    let mut counts = [1; 50];
    let mut n = 2;
    while n < counts.len() {
        let (last, before, below) = recurrence(n as u128);
        // Dividing first keeps the products within 128 bits.
        let whole = counts[n - 1] / below * last + counts[n - 2] / below * before;
        let rest = counts[n - 1] % below * last + counts[n - 2] % below * before;
        counts[n] = whole + rest / below;
        n += 1;
    }
    counts
};

/// For n ≥ 2, (last, before, below) such that
/// below·Baxter(n) = last·Baxter(n − 1) + before·Baxter(n − 2).
const fn recurrence(n: u128) -> (u128, u128, u128) {
    (7 * n * n + 7 * n - 2, 8 * (n - 1) * (n - 2), (n + 2) * (n + 3))
}

/// A count cut into `total` equal shares, kept so that no product overflows.
struct Shares<C> {
    whole: C,
    rest: C,
    total: C,
}

impl<C: Count> Shares<C> {
    fn new(count: &C, total: u128) -> Self {
        let (whole, rest) = count.div_rem(&total.into());
        Self { whole, rest, total: total.into() }
    }

    fn take(&self, shares: u128) -> C {
        self.whole.clone() * shares.into() + self.rest.clone() * shares.into() / self.total.clone()
    }
}

/// The state of the three paths: the steps left, and each path's 1s left plus its index.
///
/// The ways to finish are (e₁−e₀)(e₂−e₀)(e₂−e₁)·m!(m+1)!(m+2)! / Π eᵢ!(m+2−eᵢ)!, by the
/// Lindström–Gessel–Viennot lemma.
struct Walk {
    left: u128,
    ends: [u128; 3],
}

/// Whether `path` has a 1 in this step.
fn rises(step: u8, path: usize) -> bool {
    step >> (2 - path) & 1 == 1
}

impl Walk {
    fn new(steps: usize, ones: usize) -> Self {
        Self { left: steps as u128, ends: [0, 1, 2].map(|path| ones as u128 + path) }
    }

    fn after(&self, step: u8) -> [u128; 3] {
        [0, 1, 2].map(|path| self.ends[path].saturating_sub(rises(step, path).into()))
    }

    /// At each step, the shares of the ways to finish that begin with a smaller step. At 8, all.
    /// They are below n⁶, which is why n is at most 2²⁰.
    fn shares(&self) -> [u128; 9] {
        let mut below = [0; 9];
        for step in 0..8 {
            let [low, middle, high] = self.after(step);
            let factor = |path: usize| match rises(step, path) {
                true => self.ends[path],
                false => self.left + 2 - self.ends[path],
            };
            let gaps = (middle - low) * (high - low) * (high - middle);
            let share = gaps * factor(0) * factor(1) * factor(2);
            below[usize::from(step) + 1] = below[usize::from(step)] + share;
        }
        below
    }

    fn advance(&mut self, step: u8) {
        (self.ends, self.left) = (self.after(step), self.left - 1);
    }
}

/// The triples with one more 1 a path, from those with `ones`.
fn with_one_more<C: Count>(count: &C, steps: usize, ones: usize) -> C {
    let rising = |from: usize| (0..3).map(|more| from as u128 + more).product();
    Shares::new(count, rising(ones + 1)).take(rising(steps - ones))
}

fn rank<C: Count>(steps: &[u8]) -> C {
    let ones = steps.iter().filter(|&&step| step & 1 == 1).count();
    let (mut rank, mut count) = (C::zero(), C::one());
    for fewer in 0..ones {
        let more = with_one_more(&count, steps.len(), fewer);
        rank = rank + core::mem::replace(&mut count, more);
    }
    let mut walk = Walk::new(steps.len(), ones);
    for &step in steps {
        let (below, at) = (walk.shares(), usize::from(step));
        let shares = Shares::new(&count, below[8]);
        rank = rank + shares.take(below[at]);
        count = shares.take(below[at + 1] - below[at]);
        walk.advance(step);
    }
    rank
}

fn unrank<C: Count>(n: usize, mut rank: C) -> Vec<u8> {
    let steps = n.saturating_sub(1);
    let (mut ones, mut count) = (0, C::one());
    while rank >= count {
        let more = with_one_more(&count, steps, ones);
        rank = rank - core::mem::replace(&mut count, more);
        ones += 1;
    }
    let mut walk = Walk::new(steps, ones);
    let next = |_| {
        let below = walk.shares();
        let shares = Shares::new(&count, below[8]);
        let (mut step, mut offset) = (0, C::zero());
        for half in [4, 2, 1] {
            let middle = shares.take(below[step + half]);
            if middle <= rank {
                (step, offset) = (step + half, middle);
            }
        }
        rank = core::mem::replace(&mut rank, C::zero()) - offset;
        count = shares.take(below[step + 1] - below[step]);
        walk.advance(step as u8);
        step as u8
    };
    (0..steps).map(next).collect()
}

impl Numbering for Triples {
    type Item = Vec<u8>;

    fn small_count(&self, n: usize) -> Option<u128> {
        COUNTS.get(n).copied()
    }

    fn small_rank(&self, _: usize, steps: &Vec<u8>) -> u128 {
        rank(steps)
    }

    fn small_unrank(&self, n: usize, rank: u128) -> Vec<u8> {
        unrank(n, rank)
    }

    fn count(&self, n: usize) -> BigUint {
        let (mut before, mut last) = (BigUint::ONE, BigUint::ONE);
        for n in 2..=n {
            let (of_last, of_before, below) = recurrence(n as u128);
            let next = (&last * of_last as u64 + before * of_before as u64) / below as u64;
            before = core::mem::replace(&mut last, next);
        }
        last
    }

    fn rank(&self, _: usize, steps: &Vec<u8>) -> BigUint {
        rank(steps)
    }

    fn unrank_below(&self, n: usize, rank: BigUint, _: &BigUint) -> Vec<u8> {
        unrank(n, rank)
    }
}
