//! Depths in a tree of fixed arity, where the excess does not tell them.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter;

use super::word::Word;
use crate::index::partition_point;

/// The nodes from one sample to the next.
const STRIDE: usize = 512;
/// Up to this many levels, climbing is faster than searching.
const MOST_CLIMBED: usize = 256;

/// The depths of the nodes `STRIDE`, `2 * STRIDE`, and so on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct DepthSamples(Box<[u32]>);

impl DepthSamples {
    #[inline]
    pub fn new(word: &Word) -> Self {
        let mut samples = Vec::with_capacity((word.len() - 1) / STRIDE);
        for node in (STRIDE..word.len()).step_by(STRIDE) {
            samples.push(depth(word, &samples, node) as u32);
        }
        Self(samples.into())
    }

    pub fn depth(&self, word: &Word, node: usize) -> usize {
        depth(word, &self.0, node)
    }

    pub fn ancestor(&self, word: &Word, node: usize, levels: usize) -> Option<usize> {
        if levels <= MOST_CLIMBED {
            return iter::successors(Some(node), |&node| word.parent(node)).nth(levels);
        }
        // The later a node, the deeper it meets `node`. The first that is deep enough is the ancestor.
        let wanted = self.depth(word, node).checked_sub(levels)?;
        Some(partition_point(node, |earlier| self.depth(word, word.lca(earlier, node)) < wanted))
    }
}

/// The depth of `node`, from the samples before it.
fn depth(word: &Word, samples: &[u32], node: usize) -> usize {
    let start = node.saturating_sub(1) / STRIDE * STRIDE;
    let (near, least) = ancestors_from(word, start, node);
    if start == 0 {
        return near;
    }
    // The next ancestor is one of the first sample after it too.
    let above = word.last_at_most(start - 1, least);
    let (from_above, _) = ancestors_from(word, above, (above / STRIDE + 1) * STRIDE);
    samples[above / STRIDE] as usize - from_above + 1 + near
}

/// How many ancestors `node` has from `start` on, and the least excess in `start..=node`.
fn ancestors_from(word: &Word, start: usize, node: usize) -> (usize, i64) {
    // An ancestor is an inner node after which the excess does not fall below its own.
    let (arity, mut ones) = (word.arity() as i64, word.ones_before(node) as i64);
    let (mut count, mut least, mut end) = (0, arity * ones - node as i64, node);
    while end > start {
        let len = (end - start).min(64);
        let mut last_first = word.bits().window(end - len).reverse_bits() >> (64 - len);
        while last_first != 0 {
            ones -= 1;
            let excess = arity * ones - (end as i64 - 1 - i64::from(last_first.trailing_zeros()));
            count += usize::from(excess <= least);
            least = least.min(excess);
            last_first &= last_first - 1;
        }
        end -= len;
    }
    (count, least)
}
