//! The samples that a trainer keeps: all of them while they are few, and then an even share of the
//! runs of neighbours, and the last ones.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::coder::adaptive::mixer::mix;
use crate::pack::flat::Steps;
use crate::pack::step::Step;

/// What all samples that are kept may weigh. A step weighs 1, and so do this many bytes of labels. A
/// weight of 1 is about three and a half bytes of JSON.
const MOST_WEIGHT: usize = 1 << 21;
const BYTES_A_STEP: usize = 4;
/// What a sample weighs beside its steps and labels.
const OWN_WEIGHT: usize = 4;
/// Of a larger sample only the start is kept.
const MOST_SAMPLE_WEIGHT: usize = MOST_WEIGHT / 4;
/// Neighbours are kept or dropped together, in runs of this weight.
const RUN_WEIGHT: usize = 1 << 13;
/// The last samples are all kept, up to this weight.
const LAST_WEIGHT: usize = 1 << 16;

/// A group weighs at most a run, and less where there would be fewer groups than this.
const LEAST_GROUPS: usize = 64;
/// Fewer samples than this are each cut into several groups.
const FEW_SAMPLES: usize = 32;

pub(super) fn weight(sample: &Steps) -> usize {
    OWN_WEIGHT + sample.steps.len() + sample.labels.byte_len() / BYTES_A_STEP
}

/// The start of a sample as a whole tree, with no spare room.
fn start_of(sample: &Steps) -> Steps {
    if weight(sample) <= MOST_SAMPLE_WEIGHT {
        return sample.clone();
    }
    let (mut start, mut depth) = (Steps::default(), 0);
    for &step in &sample.steps {
        let room = MOST_SAMPLE_WEIGHT.saturating_sub(weight(&start) + depth) * BYTES_A_STEP;
        match sample.label_of(step) {
            _ if room == 0 => break,
            Some(label) => start.push(&[], &label[..label.len().min(room)], step.is_inner()),
            None => start.steps.push(step),
        }
        depth = step.depth_after(depth);
    }
    start.steps.extend(core::iter::repeat_n(Step::END, depth));
    let share = weight(&start) as f64 / weight(sample) as f64;
    start.text_len = sample.text_len.map(|len| (len as f64 * share) as usize);
    start.clone()
}

/// Numbers the runs of samples that come in their order.
#[derive(Clone, Copy, Default)]
struct Runs {
    number: u64,
    weight: usize,
}

impl Runs {
    /// The *lot* of the next sample's run: its place in a shuffle, which depends only on its number.
    fn next_lot(&mut self, sample: &Steps) -> u64 {
        if self.weight >= RUN_WEIGHT {
            *self = Self { number: self.number + 1, weight: 0 };
        }
        self.weight += weight(sample);
        mix(mix(self.number, 0), 0)
    }
}

pub(super) struct Samples {
    /// Each with its lot. Only those with a lot up to `last_lot` are kept.
    kept: Vec<(u64, Steps)>,
    kept_weight: usize,
    last_lot: u64,
    runs: Runs,
    pub last: VecDeque<Steps>,
    last_weight: usize,
    pub offered: u64,
}

impl Samples {
    pub fn new() -> Self {
        let (kept, runs, last) = Default::default();
        Self { kept, kept_weight: 0, last_lot: u64::MAX, runs, last, last_weight: 0, offered: 0 }
    }

    pub fn offer(&mut self, sample: &Steps) {
        let sample = start_of(sample);
        (self.offered, self.last_weight) = (self.offered + 1, self.last_weight + weight(&sample));
        self.last.push_back(sample);
        while self.last_weight > LAST_WEIGHT && self.last.len() > 1 {
            let oldest = self.last.pop_front().expect("there are several");
            self.last_weight -= weight(&oldest);
            self.keep(oldest);
        }
    }

    fn keep(&mut self, sample: Steps) {
        let lot = self.runs.next_lot(&sample);
        if lot <= self.last_lot {
            self.kept_weight += weight(&sample);
            self.kept.push((lot, sample));
        }
        while self.kept_weight > MOST_WEIGHT {
            self.last_lot -= self.last_lot / 8;
            self.kept.retain(|(lot, _)| *lot <= self.last_lot);
            self.kept_weight = self.kept.iter().map(|(_, sample)| weight(sample)).sum();
        }
    }

    /// All samples but the last `left_out`, in shuffled runs, with their groups.
    pub fn grouped(&self, left_out: usize) -> Grouped<'_> {
        let mut runs = self.runs;
        let last = self.last.iter().take(self.last.len() - left_out);
        let kept = self.kept.iter().map(|(lot, sample)| (*lot, sample));
        let mut all: Vec<_> = kept.chain(last.map(|own| (runs.next_lot(own), own))).collect();
        all.sort_by_key(|&(lot, _)| lot);

        let total: usize = all.iter().map(|(_, sample)| weight(sample)).sum();
        let group_weight = total.div_ceil(LEAST_GROUPS).min(RUN_WEIGHT);
        let mut grouped = Grouped { runs: Vec::new(), are_few: all.len() < FEW_SAMPLES };
        let mut group = 0;
        for run in all.chunk_by(|a, b| a.0 == b.0) {
            let (mut samples, mut filled) = (Vec::new(), 0);
            for &(_, steps) in run {
                let groups = if grouped.are_few { weight(steps).div_ceil(group_weight) } else { 1 };
                let group_len = steps.steps.len().div_ceil(groups);
                samples.push(Sample { steps, first_group: group, group_len });
                filled += weight(steps);
                if grouped.are_few || filled >= group_weight {
                    (group, filled) = (group + groups as u32, 0);
                }
            }
            group += 1;
            grouped.runs.push(samples);
        }
        grouped
    }
}

/// A sample, and the groups that its steps are in.
#[derive(Clone, Copy)]
pub(super) struct Sample<'a> {
    pub steps: &'a Steps,
    first_group: u32,
    group_len: usize,
}

impl Sample<'_> {
    pub fn group_at(&self, step: usize) -> u32 {
        self.first_group + (step.min(self.steps.steps.len() - 1) / self.group_len) as u32
    }
}

/// What is learned must hold across *groups*, since neighbours are more alike than the future will be.
/// A group is some neighbouring samples or, where samples are few, a piece of one.
pub(super) struct Grouped<'a> {
    pub runs: Vec<Vec<Sample<'a>>>,
    pub are_few: bool,
}

impl<'a> Grouped<'a> {
    pub fn samples(&self) -> impl Iterator<Item = &Sample<'a>> {
        self.runs.iter().flatten()
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::{BYTES_A_STEP, MOST_SAMPLE_WEIGHT, Step, Steps, start_of, weight};

    /// A path of `depth` nodes above `leaves` leaves, from a text of one byte for each unit of weight.
    fn broom(depth: usize, leaves: usize, label: &[u8]) -> Steps {
        let mut sample = Steps::default();
        (0..depth).for_each(|_| sample.push(&[], label, true));
        (0..leaves).for_each(|_| sample.push(&[], label, false));
        sample.steps.extend(vec![Step::END; depth]);
        Steps { text_len: Some(weight(&sample)), ..sample }
    }

    #[test]
    fn the_start_of_a_large_sample_is_a_whole_tree_of_the_most_weight() {
        const MOST: usize = MOST_SAMPLE_WEIGHT;
        let long_label = vec![b'a'; 2 * BYTES_A_STEP * MOST];
        for sample in [broom(1, MOST, b"leaf"), broom(MOST, 1, b"node"), broom(0, 1, &long_label)] {
            let start = start_of(&sample);
            assert!(weight(&start).abs_diff(MOST) <= 2, "{}", weight(&start));
            assert_eq!(start.steps.iter().fold(0, |depth, step| step.depth_after(depth)), 0);
            assert!(start.text_len.unwrap().abs_diff(weight(&start)) <= 1);
        }
    }
}
