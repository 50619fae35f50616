//! Writing a view.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::labels::are_siblings_sorted;
use super::layout::{Header, LabelHeader};
use super::packed;
use crate::tree::OrderedTree;

/// The header, the word and the index, with room for the rest.
fn begin(shape: &OrderedTree, labels: Option<LabelHeader>) -> Vec<u8> {
    let header = Header { nodes: shape.node_count() as u32, labels };
    let mut bytes = Vec::with_capacity(header.view_len() as usize);
    header.write(&mut bytes);
    write_shape(shape, &mut bytes);
    bytes
}

/// Appends the word and its index.
pub(super) fn write_shape(shape: &OrderedTree, bytes: &mut Vec<u8>) {
    bytes.extend(shape.0.bits().limbs().iter().flat_map(|limb| limb.to_le_bytes()));
    bytes.extend(shape.0.entries().as_flattened());
}

pub(super) fn seal(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

pub(super) fn shape(shape: &OrderedTree) -> Vec<u8> {
    seal(begin(shape, None))
}

/// `labels` has one for each node, in preorder.
pub(super) fn labeled<'a>(shape: &OrderedTree, labels: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let (distinct, numbers) = number_in_order(labels);
    let header = LabelHeader {
        distinct: distinct.len() as u32,
        text_len: distinct.iter().map(|label| label.len() as u64).sum(),
        are_sorted: are_siblings_sorted(shape, numbers.iter().copied()),
    };
    let ends = distinct.iter().scan(0, |end, label| {
        *end += label.len() as u64;
        Some(*end)
    });
    let mut bytes = begin(shape, Some(header));
    packed::write(&mut bytes, header.number_width(), numbers.into_iter().map(u64::from));
    packed::write(&mut bytes, header.end_width(), ends);
    distinct.iter().for_each(|label| bytes.extend_from_slice(label));
    seal(bytes)
}

/// The distinct labels in order, and the place of each label among them.
fn number_in_order<'a>(labels: impl Iterator<Item = &'a [u8]>) -> (Vec<&'a [u8]>, Vec<u32>) {
    // Labels are numbered as they are met, so that only the distinct ones are sorted.
    let mut met = HashMap::new();
    let number = |label| {
        let next = met.len() as u32;
        *met.entry(label).or_insert(next)
    };
    let mut numbers: Vec<u32> = labels.map(number).collect();
    let mut distinct: Vec<_> = met.into_iter().collect();
    distinct.sort_unstable();
    let mut places = alloc::vec![0; distinct.len()];
    for (place, &(_, number)) in distinct.iter().enumerate() {
        places[number as usize] = place as u32;
    }
    numbers.iter_mut().for_each(|number| *number = places[*number as usize]);
    (distinct.into_iter().map(|(label, _)| label).collect(), numbers)
}
