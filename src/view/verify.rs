//! Checking that a view is exactly what the encoder writes for some tree.

use super::labels::{Labels, are_siblings_sorted};
use super::layout::{CHECKSUM_LEN, FLAGS_AT, Parts};
use crate::error::{Error, Result};
use crate::index::{Limb, is_one_tree};
use crate::tree::{Bits, OrderedTree, Word};

pub(super) fn check_checksum(parts: &Parts) -> Result<()> {
    let (content, checksum) = parts.bytes.split_at(parts.bytes.len() - CHECKSUM_LEN);
    if crc32fast::hash(content).to_le_bytes() != checksum {
        return Err(Error::damaged(0, "the view's checksum does not match"));
    }
    Ok(())
}

/// The view's shape, if the checksum and every byte of `parts` are right.
pub(super) fn verified_shape(parts: &Parts) -> Result<OrderedTree> {
    check_checksum(parts)?;
    let limbs = parts.limbs.iter().map(|limb| limb.value()).collect();
    let bits = Bits::from_limbs(limbs, parts.index.len())
        .filter(|bits| is_one_tree(bits.limbs(), bits.len()))
        .ok_or_else(|| Error::damaged(parts.offset_of(parts.limbs), "the shape is not one tree"))?;
    let shape = OrderedTree(Word::new(bits, 2));
    if shape.0.entries() != parts.entries {
        return Err(Error::damaged(parts.offset_of(parts.entries), "the index is not the shape's"));
    }
    if let Some(labels) = &parts.labels {
        check_spellings(parts, labels)?;
        check_numbers(parts, labels, &shape)?;
    }
    Ok(shape)
}

fn check_spellings(parts: &Parts, labels: &Labels) -> Result<()> {
    let Labels { ends, distinct, text, .. } = *labels;
    let cut_the_text = (0..distinct).map(|number| ends.get(number)).is_sorted()
        && ends.get(distinct - 1) == text.len() as u64;
    if !cut_the_text || !ends.has_clean_end(distinct) {
        return Err(Error::damaged(parts.offset_of(ends.bytes), "the labels' ends are wrong"));
    }
    if !(0..distinct as u64).map(|number| labels.spelling(number)).is_sorted_by(|a, b| a < b) {
        return Err(Error::damaged(parts.offset_of(text), "the labels are out of order"));
    }
    Ok(())
}

fn check_numbers(parts: &Parts, labels: &Labels, shape: &OrderedTree) -> Result<()> {
    let damaged = |cause| Err(Error::damaged(parts.offset_of(labels.numbers.bytes), cause));
    let numbers = || shape.preorder().map(|node| labels.numbers.get(node) as u32);
    let mut used = Bits::zeros(labels.distinct);
    for number in numbers() {
        if number as usize >= labels.distinct {
            return damaged("a node's label is not in the view");
        }
        used.or(number as usize, true);
    }
    if !used.iter().all(|is_used| is_used) {
        return damaged("a label is on no node");
    }
    if !labels.numbers.has_clean_end(shape.node_count()) {
        return damaged("bits follow the last node's label");
    }
    if are_siblings_sorted(shape, numbers()) != labels.are_sorted {
        return Err(Error::damaged(FLAGS_AT, "the flags are wrong about the order of siblings"));
    }
    Ok(())
}
