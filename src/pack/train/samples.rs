//! The samples that a trainer keeps: all of them while they are few, and then an even share.

use alloc::vec::Vec;

use crate::coder::adaptive::mixer::mix;
use crate::pack::flat::{Flat, Step};
use crate::pack::labels::Labels;

/// What all samples that are kept may weigh. A step weighs 1, and so do this many bytes of labels.
const MOST_WEIGHT: usize = 1 << 22;
const BYTES_A_STEP: usize = 4;
/// What a sample weighs beside its steps and labels.
const OWN_WEIGHT: usize = 4;
/// Of a larger sample only the start is kept.
const MOST_SAMPLE_WEIGHT: usize = MOST_WEIGHT / 8;

/// Fewer samples than this are cut into this many pieces, to have some to predict from others.
const LEAST_GROUPS: usize = 32;

struct Sample {
    /// Its place in a shuffle of all samples, which depends only on its number.
    lot: u64,
    flat: Flat<'static>,
}

pub(super) struct Samples {
    kept: Vec<Sample>,
    offered: u64,
    weight: usize,
    /// Only samples with a lot up to this are kept.
    last_lot: u64,
}

fn weight(flat: &Flat<'_>) -> usize {
    OWN_WEIGHT + flat.steps.len() + flat.own.byte_len() / BYTES_A_STEP
}

/// The start of a sample, with no spare room.
fn start_of(flat: &Flat<'_>) -> Flat<'static> {
    let mut start = Flat::EMPTY;
    for &step in &flat.steps {
        let room = MOST_SAMPLE_WEIGHT.saturating_sub(weight(&start)) * BYTES_A_STEP;
        start.steps.push(match flat.label_of(step) {
            _ if room == 0 => break,
            Some(label) => {
                Step::child(start.own.push(&label[..label.len().min(room)]), step.is_inner())
            }
            None => step,
        });
    }
    Flat { own: Labels::clone(&start.own), steps: start.steps.clone(), ..Flat::EMPTY }
}

impl Samples {
    pub fn new() -> Self {
        Self { kept: Vec::new(), offered: 0, weight: 0, last_lot: u64::MAX }
    }

    pub fn offer(&mut self, flat: &Flat<'_>) {
        let lot = mix(mix(self.offered, 0), 0);
        self.offered += 1;
        if lot > self.last_lot {
            return;
        }
        let flat = start_of(flat);
        self.weight += weight(&flat);
        self.kept.push(Sample { lot, flat });
        while self.weight > MOST_WEIGHT {
            self.last_lot -= self.last_lot / 8;
            self.kept.retain(|sample| sample.lot <= self.last_lot);
            self.weight = self.kept.iter().map(|sample| weight(&sample.flat)).sum();
        }
    }

    pub fn offered(&self) -> u64 {
        self.offered
    }

    /// The samples, shuffled, with the groups of their steps.
    pub fn grouped(&self) -> Grouped<'_> {
        let mut samples: Vec<_> = self.kept.iter().collect();
        samples.sort_by_key(|sample| sample.lot);
        let steps: usize = samples.iter().map(|sample| sample.flat.steps.len()).sum();
        let are_few = samples.len() < LEAST_GROUPS;
        let group_len = if are_few { steps.div_ceil(LEAST_GROUPS) } else { MOST_SAMPLE_WEIGHT };
        let mut groups = 0;
        let with_first_group = |sample: &'_ Sample| {
            let first = groups;
            groups += sample.flat.steps.len().div_ceil(group_len) as u32;
            first
        };
        let firsts: Vec<_> = samples.iter().copied().map(with_first_group).collect();
        let samples = samples.into_iter().map(|sample| &sample.flat).zip(firsts).collect();
        Grouped { samples, group_len, groups, are_few }
    }
}

/// What is learned must hold across *groups*, or a sample that repeats itself would fool the
/// trainer. A group is a sample or, where those are few, a piece of one.
pub(super) struct Grouped<'a> {
    /// Each with the number of its first group.
    pub samples: Vec<(&'a Flat<'static>, u32)>,
    /// The most steps in a group.
    pub group_len: usize,
    pub groups: u32,
    pub are_few: bool,
}
