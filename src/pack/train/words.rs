//! Picks the labels that become a dictionary's words.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::samples::Grouped;
use crate::pack::frozen::stored::{MOST_LISTED, MOST_WORDS};
use crate::pack::frozen::vocabulary::Vocabulary;
use crate::pack::labels::{LabelIndex, Labels};

/// A word has stood in this many groups at least.
const WORD_FROM: u32 = 2;
/// A word of this many groups pays for symbols of its own.
const LISTED_FROM: u32 = 5;
/// A word is common if it stands in one of this many groups.
const COMMON_ONE_IN: u32 = 30;
/// Each listed word has two symbols, and one table must have room for all symbols.
const MOST_LISTED_WORDS: usize = MOST_LISTED as usize / 2 - 32;

/// A label, and the groups that it stands in.
struct Spread {
    label: u32,
    groups: u32,
    last_group: u32,
}

/// The vocabulary, whose words take at most `room` bytes, and how many of its words would still be
/// words without any one group. The trainer spells the others, and so learns how often a row to
/// come has a label that is no word.
pub(super) fn pick(grouped: &Grouped<'_>, mut room: usize) -> (Vocabulary, u32) {
    let (mut labels, mut index) = (Labels::default(), LabelIndex::default());
    let mut spreads: Vec<Spread> = Vec::new();
    for &(flat, first_group) in &grouped.samples {
        for (at, &step) in flat.steps.iter().enumerate() {
            let Some(label) = flat.label_of(step) else { continue };
            let group = first_group + (at / grouped.group_len) as u32;
            match index.find(&labels, label).map(|label| &mut spreads[label as usize]) {
                Some(spread) if spread.last_group == group => {}
                Some(spread) => (spread.groups, spread.last_group) = (spread.groups + 1, group),
                None => {
                    let label = labels.push(label);
                    index.insert(&labels, label);
                    spreads.push(Spread { label, groups: 1, last_group: group });
                }
            }
        }
    }
    spreads.retain(|spread| spread.groups >= WORD_FROM);
    spreads.sort_by_key(|spread| Reverse(spread.groups));
    spreads.retain(|spread| {
        let len = labels.get(spread.label).len();
        let left = room.checked_sub(len + 1 + len / 128);
        room = left.unwrap_or(room);
        left.is_some()
    });
    spreads.truncate(MOST_WORDS as usize);

    let mut words = Labels::default();
    spreads.iter().for_each(|spread| _ = words.push(labels.get(spread.label)));
    let in_at_least = |groups: u32| spreads.partition_point(|spread| spread.groups >= groups);
    let (listed, sure) = match grouped.are_few {
        true => (spreads.len(), spreads.len()),
        false => (in_at_least(LISTED_FROM), in_at_least(WORD_FROM + 1)),
    };
    let listed = listed.min(MOST_LISTED_WORDS);
    let common = in_at_least(grouped.groups / COMMON_ONE_IN).min(listed);
    (Vocabulary::new(words, common as u32, listed as u32), sure as u32)
}
