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
}

/// Below the top, one map in so many gains or loses a key.
const ONE_MAP_IN: u64 = 8;

enum Task {
    /// The subtree at this step.
    Subtree(usize),
    NewEntry,
    End,
}

struct Disturber<'a> {
    sample: &'a Steps,
    ends: Vec<u32>,
    state: u64,
}

impl Disturber<'_> {
    fn random_below(&mut self, end: usize) -> usize {
        self.state = mix(self.state, 0);
        (self.state % end as u64) as usize
    }

    fn label(&self, at: usize) -> &[u8] {
        self.sample.label_of(self.sample.steps[at]).unwrap_or_default()
    }

    fn children(&self, node: usize) -> Vec<usize> {
        let next = |&child: &usize| Some(self.ends[child] as usize);
        let Range { start, end } = node + 1..self.ends[node] as usize - 1;
        core::iter::successors(Some(start), next).take_while(|&child| child < end).collect()
    }

    /// A key of two halves of the sample's own strings, and a small value.
    fn add_entry(&mut self, out: &mut Steps) {
        let mut half = |len: usize| {
            let at = self.random_below(self.sample.steps.len());
            let letters = self.label(at).iter().filter(|byte| byte.is_ascii_lowercase());
            letters.take(len).copied().collect::<Vec<u8>>()
        };
        let (key, text) = ([half(3), half(4), half(2)].concat(), half(8));
        out.push(&key, b"", false);
        match self.random_below(3) {
            0 => out.push(&[NATURAL], &[1 + self.random_below(4) as u8], false),
            1 => out.push(&[BOOL], &[1], false),
            _ => out.push(&text, b"", false),
        }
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
        match change {
            Change::Sort => entries.sort_by_key(key),
            // One writer puts the same keys in the same order everywhere.
            Change::Shuffle => entries.sort_by_cached_key(|entry| {
                key(entry).iter().fold(salt, |hash, &byte| mix(hash, byte.into()))
            }),
            _ if !is_top && self.random_below(ONE_MAP_IN as usize) > 0 => {}
            Change::Add => {
                let places = [0, entries.len(), self.random_below(entries.len())];
                entries.insert(places[self.random_below(places.len())], None);
            }
            Change::Drop if entries.len() > 1 => {
                _ = entries.remove(self.random_below(entries.len()))
            }
            Change::Drop => {}
        }
        let tasks = |entry: Option<&[usize]>| match entry {
            Some(entry) => entry.iter().map(|&child| Task::Subtree(child)).collect(),
            None => alloc::vec![Task::NewEntry],
        };
        entries.into_iter().flat_map(tasks).collect()
    }
}

/// The sample after a change, if it has a map. The same `seed` gives the same result.
pub(super) fn disturb(sample: &Steps, change: Change, seed: u64) -> Option<Steps> {
    let mut disturber = Disturber { sample, ends: Vec::new(), state: seed };
    find_ends(&sample.steps, &mut disturber.ends);
    let (mut out, mut tasks, mut maps) = (Steps::default(), alloc::vec![Task::Subtree(0)], 0);
    while let Some(task) = tasks.pop() {
        match task {
            Task::End => out.steps.push(Step::END),
            Task::NewEntry => disturber.add_entry(&mut out),
            Task::Subtree(node) if !sample.steps[node].is_inner() => {
                out.push(disturber.label(node), b"", false);
            }
            Task::Subtree(node) => {
                out.push(disturber.label(node), b"", true);
                let children = disturber.children(node);
                let is_map = label::is_map(disturber.label(node)) && children.len() >= 2;
                let within = match is_map {
                    true => disturber.entries(&children, change, maps == 0, seed),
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
