//! Changes the keys of a sample as a later writer might, so that the odds of a value come to rest on
//! its key, and not on whatever stood before it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::coder::adaptive::mixer::mix;
use crate::pack::flat::Steps;
use crate::pack::label::{self, BOOL, NATURAL};
use crate::pack::step::{Step, find_ends};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Sort,
    Shuffle,
    Add,
    Drop,
    /// A key has a value of another type.
    Retype,
}

/// Below the top, one map in so many gains, loses or retypes a key.
const ONE_MAP_IN: usize = 8;

enum Task {
    /// The subtree at this step.
    Subtree(usize),
    NewKey,
    NewValue,
    End,
}

/// Numbers that look random, and are the same for the same seed.
struct Dice(u64);

impl Dice {
    fn below(&mut self, end: usize) -> usize {
        self.0 = mix(self.0, 0);
        (self.0 % end as u64) as usize
    }

    /// Up to `most` letters, about as frequent as in English names. The samples may have few of their own.
    fn word(&mut self, most: usize) -> Vec<u8> {
        const LETTERS: &[u8] = b"eeeeetttaaaiiinnnooosssrrrllccddppmmuuhgf_vbywkx";
        (0..=self.below(most)).map(|_| LETTERS[self.below(LETTERS.len())]).collect()
    }
}

/// A later writer, which changes each of its values in the same way.
pub(super) struct Writer {
    change: Change,
    seed: u64,
    /// The key that it adds, and the labels that stand under it.
    key: Vec<u8>,
    values: Vec<Vec<u8>>,
    dice: Dice,
}

impl Writer {
    pub fn new(change: Change, seed: u64) -> Self {
        let mut dice = Dice(seed);
        let key = [dice.word(6), dice.word(6)].concat();
        let (kind, count) = (dice.below(3), 1 + dice.below(3));
        let value = |at: usize| match kind {
            0 => alloc::vec![NATURAL, 1 + dice.below(4) as u8],
            1 => alloc::vec![BOOL, at as u8 % 2],
            _ => dice.word(8),
        };
        Self { change, seed, key, values: (0..count).map(value).collect(), dice }
    }

    /// The sample as it would write it, if that has a map.
    pub fn write(&mut self, sample: &Steps) -> Option<Steps> {
        let mut disturber = Disturber { sample, ends: Vec::new(), dice: Dice(self.seed) };
        find_ends(&sample.steps, &mut disturber.ends);
        let (mut out, mut tasks, mut maps) = (Steps::default(), alloc::vec![Task::Subtree(0)], 0);
        while let Some(task) = tasks.pop() {
            match task {
                Task::End => out.steps.push(Step::END),
                Task::NewKey => out.push(&self.key, b"", false),
                Task::NewValue => {
                    out.push(&self.values[self.dice.below(self.values.len())], b"", false)
                }
                Task::Subtree(node) if !sample.steps[node].is_inner() => {
                    out.push(disturber.label(node), b"", false);
                }
                Task::Subtree(node) => {
                    out.push(disturber.label(node), b"", true);
                    let children = disturber.children(node);
                    let is_map = label::is_map(disturber.label(node)) && children.len() >= 2;
                    let within = match is_map {
                        true => disturber.entries(&children, self.change, maps == 0, self.seed),
                        false => children.into_iter().map(Task::Subtree).collect(),
                    };
                    maps += usize::from(is_map);
                    tasks.push(Task::End);
                    tasks.extend(within.into_iter().rev());
                }
            }
        }
        (maps > 0).then_some(out)
    }
}

/// One sample that is being changed.
struct Disturber<'a> {
    sample: &'a Steps,
    ends: Vec<u32>,
    dice: Dice,
}

impl Disturber<'_> {
    fn label(&self, at: usize) -> &[u8] {
        self.sample.label_of(self.sample.steps[at]).unwrap_or_default()
    }

    fn children(&self, node: usize) -> Vec<usize> {
        let next = |&child: &usize| Some(self.ends[child] as usize);
        let Range { start, end } = node + 1..self.ends[node] as usize - 1;
        core::iter::successors(Some(start), next).take_while(|&child| child < end).collect()
    }

    /// The tasks that give a map's entries after the change.
    fn entries(
        &mut self,
        children: &[usize],
        change: Change,
        is_top: bool,
        salt: u64,
    ) -> Vec<Task> {
        let mut entries: Vec<_> = children.chunks(2).map(Some).collect();
        let key = |entry: &Option<&[usize]>| entry.map_or(&[][..], |entry| self.label(entry[0]));
        let mut retyped = None;
        match change {
            Change::Sort => entries.sort_by_key(key),
            // One writer puts the same keys in the same order everywhere.
            Change::Shuffle => entries.sort_by_cached_key(|entry| {
                key(entry).iter().fold(salt, |hash, &byte| mix(hash, byte.into()))
            }),
            _ if !is_top && self.dice.below(ONE_MAP_IN) > 0 => {}
            Change::Add => {
                let places = [0, entries.len(), self.dice.below(entries.len())];
                entries.insert(places[self.dice.below(places.len())], None);
            }
            Change::Drop if entries.len() > 1 => _ = entries.remove(self.dice.below(entries.len())),
            Change::Drop => {}
            Change::Retype => retyped = Some(children[2 * self.dice.below(children.len() / 2) + 1]),
        }
        let task = |&child: &usize| {
            if Some(child) == retyped { Task::NewValue } else { Task::Subtree(child) }
        };
        let tasks = |entry: Option<&[usize]>| match entry {
            Some(entry) => entry.iter().map(task).collect(),
            None => alloc::vec![Task::NewKey, Task::NewValue],
        };
        entries.into_iter().flat_map(tasks).collect()
    }
}
