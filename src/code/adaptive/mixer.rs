//! Context mixing in integers: each context has a learned probability, and a learned weighted sum
//! of their logits codes the bit. The scheme follows Matt Mahoney's PAQ compressors.

use alloc::vec;
use alloc::vec::Vec;

use super::range::{Coder, PRECISION};

/// Logits are in units of 1/256, from −`MOST_LOGIT` to `MOST_LOGIT`.
const MOST_LOGIT: i32 = 2047;
const FIRST_SLOTS: usize = 1 << 10;
const MOST_SLOTS: usize = 1 << 19;
/// A context has one weight for each of these classes of its count.
const CLASSES: usize = 8;
/// A weight of 1.
const UNIT: i32 = 1 << 16;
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

/// The probability of each logit, from −2048 on; and the least logit that reaches each probability.
static CURVES: ([i16; 4096], [i16; 4096]) = {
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
    (squash, stretch)
};

/// For each count: 2¹⁶ / (count + 1.5), and the count's class.
static BY_COUNT: [(u16, u8); 256] = {
    let mut table = [(0, 0); 256];
    let mut count = 0u32;
    while count < 256 {
        let class = match count {
            0..=1 => 0,
            2..=3 => count - 1,
            4..=127 => count.ilog2() + 1,
            _ => 7,
        };
        table[count as usize] = (((1u32 << 17) / (2 * count + 3)) as u16, class as u8);
        count += 1;
    }
    table
};

/// The logit of a probability below 1.
#[inline]
pub(crate) fn stretch(probability: u32) -> i32 {
    CURVES.1[probability as usize % 4096].into()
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
    run: (bool, u32),
}

/// Predicts bits from up to `N` contexts each.
pub(crate) struct Mixer<const N: usize> {
    /// Each holds a probability in its high 16 bits, then a count, then 8 bits of its key.
    slots: Vec<u32>,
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
            run: (false, 0),
        };
        Self { slots: vec![0; FIRST_SLOTS], claims: 0, sets: vec![set; sets] }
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
        let (last, run) = self.sets[set].run;
        let bit = match run >= LONG_RUN {
            true => coder.bit((2048 / run).max(1), bit != last) != last,
            false => self.bit(coder, set, contexts(), prior, bit),
        };
        self.sets[set].run = (bit, if bit == last { run.saturating_add(1) } else { 1 });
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
        let (mut seen, mut logits) = ([0; K], [0; K]);
        let mut sum = i64::from(set.prior) * i64::from(prior);
        for at in 0..K {
            let (slot, check) = (slots[keys[at] as usize & mask], (keys[at] >> 56) as u32);
            let known = (slot & 0xff == check) & (slot & 0xff00 != 0);
            seen[at] = core::hint::select_unpredictable(known, slot, 1 << 31 | check);
            self.claims += usize::from(!known);
            logits[at] = stretch(seen[at] >> 20);
            sum += i64::from(set.contexts[at][class(seen[at])]) * i64::from(logits[at]);
        }
        let logit = (sum >> 16).clamp((-MOST_LOGIT).into(), MOST_LOGIT.into());
        let one = i32::from(CURVES.0[(logit + 2048) as usize]);
        let bit = coder.bit(one as u32, bit);

        let error = (i32::from(bit) << PRECISION) - one;
        if error.abs() > 4 {
            // Learning starts fast and settles.
            let step = error * (6 + 8192 / (set.updates + 256));
            set.updates = (set.updates + 1).min(1 << 16);
            let learn = |weight: &mut i32, logit: i32| {
                *weight = weight.wrapping_add((logit * step + (1 << 13)) >> 14);
            };
            learn(&mut set.prior, prior);
            (0..K).for_each(|at| learn(&mut set.contexts[at][class(seen[at])], logits[at]));
        }
        for at in 0..K {
            slots[keys[at] as usize & mask] = updated(seen[at], bit);
        }
        if self.claims > mask / 4 && mask < MOST_SLOTS - 1 {
            // With both halves alike, each key still finds its slot.
            self.slots.extend_from_within(..);
        }
        bit
    }
}

#[inline]
pub(super) fn keys<const K: usize>(set: usize, contexts: [u64; K]) -> [u64; K] {
    core::array::from_fn(|at| mix(contexts[at], (16 * set + at) as u64))
}

#[inline]
fn class(slot: u32) -> usize {
    usize::from(BY_COUNT[(slot >> 8) as usize % 256].1) % CLASSES
}

/// The slot after it has seen `bit`: a running mean of about the last 256.
#[inline]
fn updated(slot: u32, bit: bool) -> u32 {
    let (probability, count) = (i64::from(slot >> 16), slot >> 8 & 0xff);
    let gap = i64::from(bit) * 0xffff - probability;
    let probability = probability + ((gap * i64::from(BY_COUNT[count as usize].0)) >> 16);
    (probability as u32) << 16 | (count + 1).min(255) << 8 | slot & 0xff
}
