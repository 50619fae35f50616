//! §6, "The mixer".

use super::hashing::mix;
use super::range::RangeDecoder;
use std::sync::LazyLock;

/// Enough for every use: numbers have the most sets, and §12's units the most contexts.
const SETS: usize = 36;
const CONTEXTS: usize = 12;

const KNOTS: [i64; 33] = [
    1, 2, 4, 6, 10, 17, 27, 45, 74, 120, 194, 311, 488, 747, 1102, 1546, 2048, 2550, 2994, 3349,
    3608, 3785, 3902, 3976, 4022, 4051, 4069, 4079, 4086, 4090, 4092, 4094, 4095,
];

fn squash(x: i64) -> i64 {
    let (i, f) = ((x + 2048) as usize / 128, (x + 2048) % 128);
    (KNOTS[i] * (128 - f) + KNOTS[i + 1] * f + 64) / 128
}

/// The least logit x with squash(x) ≥ p, for p below 4096.
pub fn stretch(p: usize) -> i64 {
    static TABLE: LazyLock<Vec<i64>> = LazyLock::new(|| {
        let mut table = Vec::new();
        for x in -2047..=2047 {
            // squash never falls, so x is the least logit for each p that is new here.
            table.resize(squash(x) as usize + 1, x);
        }
        table
    });
    TABLE[p]
}

#[derive(Clone, Copy, Default)]
struct Slot {
    p: i64,
    count: i64,
    check: u64,
}

impl Slot {
    fn class(&self) -> usize {
        match self.count {
            0 | 1 => 0,
            2 => 1,
            3 => 2,
            count => (count.ilog2() as usize + 1).min(7),
        }
    }

    fn logit(&self) -> i64 {
        stretch(self.p as usize >> 4)
    }
}

#[derive(Clone)]
struct Set {
    weight: [[i32; 8]; CONTEXTS],
    prior_weight: i32,
    updates: i64,
    last: bool,
    run: u64,
}

pub struct Mixer {
    slots: Vec<Slot>,
    claims: usize,
    sets: Vec<Set>,
}

impl Mixer {
    pub fn new() -> Self {
        let weight = [[16384; 8]; CONTEXTS];
        let set = Set { weight, prior_weight: 65536, updates: 0, last: false, run: 0 };
        Mixer { slots: vec![Slot::default(); 1024], claims: 0, sets: vec![set; SETS] }
    }

    pub fn mixed(
        &mut self,
        stream: &mut RangeDecoder,
        set: usize,
        contexts: &[u64],
        prior: i64,
    ) -> Option<bool> {
        let Set { weight, prior_weight, updates, .. } = &mut self.sets[set];
        let mut sum = i64::from(*prior_weight) * prior;
        let mut seen = Vec::with_capacity(contexts.len());
        for (i, &context) in contexts.iter().enumerate() {
            let key = mix(context, (16 * set + i) as u64);
            let place = (key % self.slots.len() as u64) as usize;
            let mut slot = self.slots[place];
            if slot.count == 0 || slot.check != key >> 56 {
                slot = Slot { p: 32768, count: 0, check: key >> 56 };
                self.claims += 1;
            }
            sum += i64::from(weight[i][slot.class()]) * slot.logit();
            seen.push((place, slot));
        }
        let one = squash((sum >> 16).clamp(-2047, 2047));
        let b = stream.bit(one as u64)?;

        let error = 4096 * i64::from(b) - one;
        if error.abs() > 4 {
            let step = error * (6 + 8192 / (*updates + 256));
            *updates = (*updates + 1).min(65536);
            let train = |weight: &mut i32, input: i64| {
                *weight = weight.wrapping_add(((input * step + 8192) >> 14) as i32);
            };
            train(prior_weight, prior);
            for (i, (_, slot)) in seen.iter().enumerate() {
                train(&mut weight[i][slot.class()], slot.logit());
            }
        }
        for (place, mut slot) in seen {
            slot.p += ((65535 * i64::from(b) - slot.p) * (131072 / (2 * slot.count + 3))) >> 16;
            slot.count = (slot.count + 1).min(255);
            self.slots[place] = slot;
        }
        if self.claims >= self.slots.len() / 4 && self.slots.len() < 1 << 19 {
            self.slots.extend_from_within(..);
        }
        Some(b)
    }

    pub fn flag(
        &mut self,
        stream: &mut RangeDecoder,
        set: usize,
        contexts: &[u64],
        prior: i64,
    ) -> Option<bool> {
        let Set { last, run, .. } = self.sets[set];
        let b = if run >= 128 {
            last ^ stream.bit((2048 / run).max(1))?
        } else {
            self.mixed(stream, set, contexts, prior)?
        };
        self.sets[set].run = if b == last { run + 1 } else { 1 };
        self.sets[set].last = b;
        Some(b)
    }
}
