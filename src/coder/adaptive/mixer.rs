//! Predicts a bit from several contexts (SPEC.md §6, "The mixer"). Each context has a learned
//! probability, and a learned weighted sum of their logits codes the bit. The scheme follows Matt
//! Mahoney's PAQ compressors.

use alloc::vec;
use alloc::vec::Vec;

use super::range::{Coder, PRECISION};

/// Logits are in units of 1/256, from −`MOST_LOGIT` to `MOST_LOGIT`.
const MOST_LOGIT: i32 = 2047;
const FIRST_SLOTS: usize = 1 << 10;
const MOST_SLOTS: usize = 1 << 19;
/// A context has one weight for each of these classes of its count.
const CLASSES: usize = 8;
/// Weights are in units of 2^−`WEIGHT_BITS`.
const WEIGHT_BITS: u32 = 16;
const UNIT: i32 = 1 << WEIGHT_BITS;
/// A prediction that is this close, in units of probability, changes no weight.
const SMALL_ERROR: i32 = 4;
/// A set's contexts are told apart by their place, which is below this.
const MOST_CONTEXTS: usize = 16;
/// After this many equal flags in a row, no context is asked.
#[cfg(feature = "archive")]
const LONG_RUN: u32 = 128;

/// 4096 / (1 + e^−x) at x = −8, −7.5, …, 8.
const KNOTS: [i32; 33] = [
    1, 2, 4, 6, 10, 17, 27, 45, 74, 120, 194, 311, 488, 747, 1102, 1546, 2048, 2550, 2994, 3349,
    3608, 3785, 3902, 3976, 4022, 4051, 4069, 4079, 4086, 4090, 4092, 4094, 4095,
];

const fn interpolate(logit: i32) -> i32 {
    let (knot, part) = ((logit + 2048) as usize / 128, (logit + 2048) % 128);
    (KNOTS[knot] * (128 - part) + KNOTS[knot + 1] * part + 64) / 128
}

struct Curves {
    /// The probability of each logit, from −2048 on.
    squash: [i16; 4096],
    /// The least logit that reaches each probability.
    stretch: [i16; 4096],
}

static CURVES: Curves = {
    let (mut squash, mut stretch) = ([0; 4096], [0; 4096]);
    let (mut logit, mut probability) = (-MOST_LOGIT, 0);
    while logit <= MOST_LOGIT {
        squash[(logit + 2048) as usize] = interpolate(logit) as i16;
        while probability <= interpolate(logit) {
            stretch[probability as usize] = logit as i16;
            probability += 1;
        }
        logit += 1;
    }
    Curves { squash, stretch }
};

/// What follows from how often a slot has been used.
#[derive(Clone, Copy)]
struct Age {
    /// 2¹⁶ / (count + 1.5): the share of the way to the next bit that its probability moves.
    rate: u16,
    class: u8,
}

static AGES: [Age; 256] = {
    let mut table = [Age { rate: 0, class: 0 }; 256];
    let mut count = 0u32;
    while count < 256 {
        let class = match count {
            0..=1 => 0,
            2..=3 => count - 1,
            4..=127 => count.ilog2() + 1,
            _ => 7,
        };
        table[count as usize] =
            Age { rate: ((1u32 << 17) / (2 * count + 3)) as u16, class: class as u8 };
        count += 1;
    }
    table
};

/// The logit of a probability below 1.
#[inline]
pub(crate) fn stretch(probability: u32) -> i32 {
    CURVES.stretch[probability as usize % 4096].into()
}

/// Hashes two numbers into one.
#[inline]
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    let sum = a.wrapping_mul(0x2545_f491_4f6c_dd1d).wrapping_add(b).wrapping_add(1);
    let product = sum.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 32
}

/// The weights for one kind of decision.
#[derive(Clone)]
struct Set<const N: usize> {
    contexts: [[i32; CLASSES]; N],
    prior: i32,
    updates: i32,
    /// The last flag, and how many in a row have had its value.
    #[cfg(feature = "archive")]
    last: bool,
    #[cfg(feature = "archive")]
    run: u32,
}

/// Predicts bits from up to `N` contexts each.
pub(crate) struct Mixer<const N: usize> {
    slots: Vec<Slot>,
    /// How often a context has found no slot of its own. The table grows with this.
    claims: usize,
    sets: Vec<Set<N>>,
}

impl<const N: usize> Mixer<N> {
    pub fn new(sets: usize) -> Self {
        let set = Set {
            contexts: [[UNIT / 4; CLASSES]; N],
            prior: UNIT,
            updates: 0,
            #[cfg(feature = "archive")]
            last: false,
            #[cfg(feature = "archive")]
            run: 0,
        };
        Self { slots: vec![Slot(0); FIRST_SLOTS], claims: 0, sets: vec![set; sets] }
    }

    /// Like [`bit`](Self::bit), but once a set has had a long run of one value it asks no context,
    /// which makes a question that never matters nearly free.
    #[cfg(feature = "archive")]
    #[inline]
    pub fn flag<const K: usize>(
        &mut self,
        coder: &mut impl Coder,
        set: usize,
        contexts: impl FnOnce() -> [u64; K],
        prior: i32,
        bit: bool,
    ) -> bool {
        let Set { last, run, .. } = self.sets[set];
        let bit = match run >= LONG_RUN {
            true => coder.bit((2048 / run).max(1), bit != last) != last,
            false => self.bit(coder, set, contexts(), prior, bit),
        };
        self.sets[set].last = bit;
        self.sets[set].run = if bit == last { run.saturating_add(1) } else { 1 };
        bit
    }

    /// Codes a bit with the weights of `set`. `prior` is a logit known from elsewhere, or 0.
    #[inline]
    pub fn bit<const K: usize>(
        &mut self,
        coder: &mut impl Coder,
        set: usize,
        contexts: [u64; K],
        prior: i32,
        bit: bool,
    ) -> bool {
        let keys = keys(set, contexts);
        let (set, mask) = (&mut self.sets[set], self.slots.len() - 1);
        let slots = &mut self.slots[..=mask];
        let (mut seen, mut logits) = ([Slot(0); K], [0; K]);
        let mut sum = i64::from(set.prior) * i64::from(prior);
        for at in 0..K {
            let (slot, check) = (slots[keys[at] as usize & mask], check(keys[at]));
            let known = (slot.check() == check) & (slot.count() != 0);
            seen[at] = core::hint::select_unpredictable(known, slot, Slot::unused(check));
            self.claims += usize::from(!known);
            logits[at] = seen[at].logit();
            sum += i64::from(set.contexts[at][seen[at].class()]) * i64::from(logits[at]);
        }
        let logit = (sum >> WEIGHT_BITS).clamp((-MOST_LOGIT).into(), MOST_LOGIT.into());
        let one = i32::from(CURVES.squash[(logit + 2048) as usize]);
        let bit = coder.bit(one as u32, bit);

        let error = (i32::from(bit) << PRECISION) - one;
        if error.abs() > SMALL_ERROR {
            // Learning starts fast and settles.
            let step = error * (6 + 8192 / (set.updates + 256));
            set.updates = (set.updates + 1).min(1 << 16);
            let learn = |weight: &mut i32, logit: i32| {
                *weight = weight.wrapping_add((logit * step + (1 << 13)) >> 14);
            };
            learn(&mut set.prior, prior);
            (0..K).for_each(|at| learn(&mut set.contexts[at][seen[at].class()], logits[at]));
        }
        for at in 0..K {
            slots[keys[at] as usize & mask] = seen[at].after(bit);
        }
        if self.claims > mask / 4 && mask < MOST_SLOTS - 1 {
            // With both halves alike, each key still finds its slot.
            self.slots.extend_from_within(..);
        }
        bit
    }
}

/// Where each of a set's contexts is looked up.
#[inline]
pub(super) fn keys<const K: usize>(set: usize, contexts: [u64; K]) -> [u64; K] {
    core::array::from_fn(|at| mix(contexts[at], (MOST_CONTEXTS * set + at) as u64))
}

/// The part of a key that tells whether a place in a table is still its own.
#[inline]
pub(crate) fn check(key: u64) -> u8 {
    (key >> 56) as u8
}

/// What one context has learned: a probability of 16 bits, then a count, then its key's check.
#[derive(Clone, Copy)]
struct Slot(u32);

impl Slot {
    const PROBABILITY_BITS: u32 = 16;

    #[inline]
    fn new(probability: u16, count: u8, check: u8) -> Self {
        Self(u32::from(probability) << 16 | u32::from(count) << 8 | u32::from(check))
    }

    #[inline]
    fn unused(check: u8) -> Self {
        Self::new(1 << (Self::PROBABILITY_BITS - 1), 0, check)
    }

    #[inline]
    fn probability(self) -> u16 {
        (self.0 >> 16) as u16
    }

    #[inline]
    fn count(self) -> u8 {
        (self.0 >> 8) as u8
    }

    #[inline]
    fn check(self) -> u8 {
        self.0 as u8
    }

    #[inline]
    fn logit(self) -> i32 {
        stretch(u32::from(self.probability()) >> (Self::PROBABILITY_BITS - PRECISION))
    }

    #[inline]
    fn class(self) -> usize {
        // The remainder changes nothing, and spares a bounds check.
        usize::from(AGES[usize::from(self.count())].class) % CLASSES
    }

    /// The slot after it has seen `bit`: a running mean of about the last 256.
    #[inline]
    fn after(self, bit: bool) -> Self {
        let probability = i64::from(self.probability());
        let gap = i64::from(bit) * i64::from(u16::MAX) - probability;
        let step = (gap * i64::from(AGES[usize::from(self.count())].rate)) >> 16;
        Self::new((probability + step) as u16, self.count().saturating_add(1), self.check())
    }
}
