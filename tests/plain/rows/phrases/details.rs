//! §16, "Numbers", and all else that is decided from the details `d`.

use super::super::super::notation::require;
use super::super::super::range::RangeDecoder;
use super::super::context_trees::Node;
use super::dictionary::{DETAILS, Version2};

/// What follows the symbol of one step.
pub struct Details<'a, 'code> {
    pub stream: &'a mut RangeDecoder<'code>,
    pub dictionary: &'a Version2<'a>,
    pub d: [u64; DETAILS],
}

impl Details<'_, '_> {
    pub fn within(&mut self, first: u64, end: u64) -> Option<u64> {
        require(end > first)?;
        Some(first + self.stream.uniform(end - first)?)
    }

    fn number(&mut self, tree: &Node, p: u64, bound: u64) -> Option<u64> {
        self.d[8] = u64::from(u64::BITS - bound.leading_zeros());
        let class = tree.decide(self.stream, &self.d)? as u64;
        let low = (class >> p).saturating_sub(1);
        let first = (class - (low << p)) << low;
        self.within(first, (first + (1 << low)).min(bound))
    }

    /// A place in a list of this length, told by its distance from the end.
    pub fn back(&mut self, length: usize) -> Option<usize> {
        let distance = self.number(&self.dictionary.distances, 2, length as u64)?;
        Some(length - 1 - distance as usize)
    }

    pub fn length(&mut self, most: usize) -> Option<usize> {
        Some(1 + self.number(&self.dictionary.lengths, 5, most as u64)? as usize)
    }

    pub fn difference(&mut self) -> Option<i128> {
        Some(1 + i128::from(self.number(&self.dictionary.differences, 2, 1 << 40)?))
    }

    pub fn rare_word(&mut self) -> Option<usize> {
        let Version2 { words, listed, rare, .. } = self.dictionary;
        let first = 32 * rare.decide(self.stream, &self.d)? as u64;
        let end = (first + 32).min((words.len() - listed) as u64);
        Some(listed + self.within(first, end)? as usize)
    }

    pub fn part(&mut self) -> Option<usize> {
        let p = self.dictionary.parts.decide_refusing_none(self.stream, &self.d)?;
        self.d[5] = p as u64 + 1;
        Some(p)
    }
}
