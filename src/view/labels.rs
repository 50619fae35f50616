//! A view's labels: each distinct one once, in order, and for each node the number of its own.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::packed::Packed;
use crate::index::partition_point;
use crate::tree::OrderedTree;

#[derive(Clone, Copy)]
pub(super) struct Labels<'a> {
    /// The number of each node's label.
    pub numbers: Packed<'a>,
    /// Where each distinct label ends in `text`.
    pub ends: Packed<'a>,
    pub text: &'a [u8],
    pub distinct: usize,
    /// No node has a smaller label than its previous sibling.
    pub are_sorted: bool,
}

impl<'a> Labels<'a> {
    /// The label with this number, unless the view is damaged.
    #[inline(always)]
    pub fn spelling(&self, number: u64) -> Option<&'a [u8]> {
        let number = usize::try_from(number).ok().filter(|&number| number < self.distinct)?;
        let [start, end] = match number.checked_sub(1) {
            Some(before) => self.ends.two(before),
            None => [0, self.ends.get(0)],
        };
        self.text.get(usize::try_from(start).ok()?..usize::try_from(end).ok()?)
    }

    #[inline(always)]
    pub fn of_node(&self, node: usize) -> &'a [u8] {
        self.spelling(self.numbers.get(node)).unwrap_or_default()
    }

    /// How a node's label compares with `label`. Most differ in their first byte or have no other,
    /// which is told without a call.
    #[inline(always)]
    pub fn compare(&self, node: usize, label: &[u8]) -> Ordering {
        match (self.of_node(node), label) {
            ([own], [other]) => own.cmp(other),
            ([own, ..], [other, ..]) if own != other => own.cmp(other),
            (own, _) => own.cmp(label),
        }
    }

    /// The number of `label`, if any node has it.
    pub fn number_of(&self, label: &[u8]) -> Option<u64> {
        let number = partition_point(self.distinct, |at| self.spelling(at as u64) < Some(label));
        (self.spelling(number as u64)? == label).then_some(number as u64)
    }
}

/// Whether no node has a smaller number than its previous sibling. The numbers are in preorder.
pub(super) fn are_siblings_sorted(shape: &OrderedTree, numbers: impl Iterator<Item = u32>) -> bool {
    // The numbers of the last node and of its ancestors.
    let mut path = Vec::new();
    shape.depths().zip(numbers).all(|(depth, number)| {
        let is_in_order = path.get(depth).is_none_or(|&elder| elder <= number);
        path.truncate(depth);
        path.push(number);
        is_in_order
    })
}
