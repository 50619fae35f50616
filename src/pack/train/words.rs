//! Picks a dictionary's words and forms.

use alloc::vec::Vec;
use core::cmp::Reverse;

use hashbrown::HashMap;

use super::samples::Grouped;
use super::spread::Spread;
use crate::base::interner::Interner;
use crate::base::strings::Strings;
use crate::pack::label;
use crate::pack::model::phrases::forms::Forms;
use crate::pack::model::stored::MOST_WORDS;
use crate::pack::model::words::Vocabulary;
use crate::pack::step::{Step, find_ends};

/// A word or a form has stood in this many samples at least.
const LEAST_SAMPLES: u32 = 2;
/// A word of this many samples and groups pays for symbols of its own.
const LISTED_SAMPLES: u32 = 5;
const LISTED_GROUPS: u32 = 3;
/// A word is common if it stands in one of this many samples.
const COMMON_ONE_IN: u32 = 30;
/// One table must have room for all symbols of steps, of which each listed word has two.
const MOST_LISTED_WORDS: usize = 3000;
const MOST_FORMS: usize = 2000;
/// With fewer bytes left than this, the room is full.
const NO_ROOM: usize = 16;

/// The spread of each word or form that was picked.
///
/// In a group's samples the trainer uses only those that would have been picked without that group. So it
/// learns how often a row to come has a label that is no word, or a map that has no form.
#[derive(Default)]
pub(super) struct Picked {
    spreads: Vec<Spread>,
    /// The groups of the most widespread that there was no room for.
    refused_groups: u32,
}

impl Picked {
    pub fn is_sure(&self, number: u32, group: u32) -> bool {
        let spread = &self.spreads[number as usize];
        spread.samples_outside(group) >= LEAST_SAMPLES && spread.groups > self.refused_groups
    }

    /// Keeps the most widespread of some candidates, as far as their `bytes` fit in the room.
    fn keep<T>(
        candidates: &mut Vec<(T, Spread)>,
        (mut room, most): (usize, usize),
        bytes: impl Fn(&T) -> usize,
    ) -> Self {
        candidates.retain(|(_, spread)| spread.samples >= LEAST_SAMPLES);
        candidates.sort_by_key(|(_, spread)| Reverse((spread.groups, spread.samples)));
        let mut refused_groups = 0;
        candidates.retain(|(candidate, spread)| {
            let left = room.checked_sub(bytes(candidate));
            // One that is refused for its own length says nothing of the others.
            if left.is_none() && room < NO_ROOM {
                refused_groups = spread.groups.max(refused_groups);
            }
            room = left.unwrap_or(room);
            left.is_some()
        });
        candidates.truncate(most);
        Self { spreads: Vec::new(), refused_groups }
    }
}

/// A label that may become a word.
#[derive(Clone, Copy)]
struct Candidate {
    label: u32,
    /// The label before it where it first stood, which is its key in a map.
    after: u32,
}

/// The vocabulary, whose words take at most `room` bytes.
pub(super) fn pick_words(grouped: &Grouped<'_>, room: usize) -> (Vocabulary, Picked) {
    let (mut labels, mut candidates) = (Interner::default(), Vec::<(Candidate, Spread)>::new());
    let mut any = Spread::default();
    for (number, sample) in (0..).zip(grouped.samples()) {
        let mut after = 0;
        for (at, &step) in sample.steps.steps.iter().enumerate() {
            let Some(label) = sample.steps.label_of(step) else { continue };
            let (label, is_new) = labels.add(label);
            candidates.extend(is_new.then(|| (Candidate { label, after }, Spread::default())));
            candidates[label as usize].1.note(number, sample.group_at(at));
            any.note(number, sample.group_at(at));
            after = label;
        }
    }
    let bytes = |word: &Candidate| {
        let len = labels.get(word.label).len();
        len + 1 + len / 128
    };
    let mut picked = Picked::keep(&mut candidates, (room, MOST_WORDS as usize), bytes);

    let is_listed = |spread: &Spread| {
        grouped.are_few || spread.samples >= LISTED_SAMPLES && spread.groups >= LISTED_GROUPS
    };
    candidates.sort_by_key(|(_, spread)| Reverse((is_listed(spread), spread.samples)));
    let listed = candidates.partition_point(|(_, spread)| is_listed(spread)).min(MOST_LISTED_WORDS);
    let is_common = |spread: &Spread| spread.samples >= any.samples / COMMON_ONE_IN;
    let common = candidates[..listed].partition_point(|(_, spread)| is_common(spread));
    // Rare words share symbols with their neighbours, so those of one key stand together.
    let numbers: HashMap<_, _> =
        candidates[..listed].iter().map(|(word, _)| word.label).zip(0..).collect();
    candidates[listed..]
        .sort_by_key(|(word, _)| numbers.get(&word.after).copied().unwrap_or(u32::MAX));

    let mut words = Strings::default();
    candidates.iter().for_each(|(word, _)| _ = words.push(labels.get(word.label)));
    picked.spreads = candidates.into_iter().map(|(_, spread)| spread).collect();
    (Vocabulary::new(words, common as u32, listed as u32), picked)
}

/// The forms, which take at most `room` bytes.
pub(super) fn pick_forms(
    grouped: &Grouped<'_>,
    vocabulary: &Vocabulary,
    room: usize,
) -> (Forms, Picked) {
    let (mut numbers, mut candidates) = (HashMap::new(), Vec::<(Vec<u32>, Spread)>::new());
    let mut ends = Vec::new();
    for (number, sample) in (0..).zip(grouped.samples()) {
        let steps = &sample.steps.steps;
        find_ends(steps, &mut ends);
        let word = |step: Step| vocabulary.find(sample.steps.label_of(step)?);
        let form_at = |at: usize| {
            sample
                .steps
                .label_of(steps[at])
                .filter(|own| steps[at].is_inner() && label::is_map(own))?;
            let (mut form, mut key) = (alloc::vec![word(steps[at])?], at + 1);
            while steps[key] != Step::END {
                let is_entry = !steps[key].is_inner() && steps[key + 1] != Step::END;
                form.push(word(steps[key]).filter(|_| is_entry)?);
                key = ends[key + 1] as usize;
            }
            (form.len() > 1).then_some(form)
        };
        for (at, form) in (0..steps.len()).filter_map(|at| Some((at, form_at(at)?))) {
            let place = *numbers.entry(form).or_insert_with_key(|form: &Vec<u32>| {
                candidates.push((form.clone(), Spread::default()));
                candidates.len() - 1
            });
            candidates[place].1.note(number, sample.group_at(at));
        }
    }
    candidates.retain(|(_, spread)| spread.groups >= LEAST_SAMPLES);
    let varint_len = |&word: &u32| (word | 1).ilog2() as usize / 7 + 1;
    let bytes = |form: &Vec<u32>| form.iter().chain([&(form.len() as u32)]).map(varint_len).sum();
    let mut picked = Picked::keep(&mut candidates, (room, MOST_FORMS), bytes);
    let lists: Vec<_>;
    (lists, picked.spreads) = candidates.into_iter().unzip();
    (Forms::new(&lists, &vocabulary.words.labels), picked)
}
