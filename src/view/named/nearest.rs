//! Suggestions for names that no node has.

use alloc::vec;
use alloc::vec::Vec;

use super::column::{Column, folded};

/// A search reads all names, so it is made only for a few that are wanted, and among not too many.
const MOST_WANTED: usize = 16;
const MOST_NAMES: u32 = 1 << 21;
/// The longest stretch in which two names may differ.
const MOST_TYPO_LEN: usize = 2;
/// They must have this many bytes in common for each in that stretch.
const COMMON_A_TYPO_BYTE: usize = 2;

/// How unlike `wanted` a name is, if it is nearly the same: but for letter case, but for one short
/// stretch, or but for more words at its end.
fn difference(wanted: &[u8], name: &[u8]) -> Option<usize> {
    let is_near_in_len = wanted.len().abs_diff(name.len()) <= MOST_TYPO_LEN;
    let goes_on = name.get(wanted.len()).is_some_and(|&byte| folded(byte) == b'_');
    if !is_near_in_len && !goes_on {
        return None;
    }
    let is_same = |&(&a, &b): &(&u8, &u8)| folded(a).eq_ignore_ascii_case(&folded(b));
    let start = wanted.iter().zip(name).take_while(is_same).count();
    if start == wanted.len() && goes_on {
        return Some(MOST_TYPO_LEN + name.len() - start);
    }
    let ends = wanted[start..].iter().rev().zip(name[start..].iter().rev());
    let common = start + ends.take_while(is_same).count();
    let typo = wanted.len().max(name.len()) - common;
    (typo <= MOST_TYPO_LEN && common >= COMMON_A_TYPO_BYTE * typo).then_some(typo)
}

/// For each of `wanted`, the first of the names that are most like it, if any is found.
pub(super) fn nearest(names: &Column, wanted: &[&[u8]]) -> Vec<Option<Vec<u8>>> {
    let mut best: Vec<Option<(usize, Vec<u8>)>> = vec![None; wanted.len()];
    let searched = if names.header.count <= MOST_NAMES { names.nodes } else { 0 };
    let mut reader = names.reader();
    for node in (0..searched).filter(|&node| names.has_text(node)) {
        let name = reader.text_of(node);
        for (wanted, best) in wanted.iter().zip(&mut best).take(MOST_WANTED) {
            if let Some(found) = difference(wanted, name)
                && best.as_ref().is_none_or(|best| found < best.0)
            {
                *best = Some((found, name.to_vec()));
            }
        }
    }
    best.into_iter().map(|best| Some(best?.1)).collect()
}
