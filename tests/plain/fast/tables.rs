//! §9.1, "Tables".

use super::super::range::RangeDecoder;
use std::collections::BTreeMap;

/// The shares that are learned. Each of the 16 symbols has one more for good.
const LEARNED: i64 = 32752;

#[derive(Clone)]
pub struct Table {
    /// These never rise, and the last is 0.
    tails: [i64; 16],
    count: i64,
}

impl Default for Table {
    fn default() -> Self {
        Table { tails: std::array::from_fn(|l| 2047 * (15 - l as i64)), count: 0 }
    }
}

fn find(stream: &mut RangeDecoder, tails: [i64; 16]) -> Option<usize> {
    let share = |l: usize| 1 + (if l == 0 { LEARNED } else { tails[l - 1] }) - tails[l];
    let shares: [u64; 16] = std::array::from_fn(|place| share(15 - place) as u64);
    Some(15 - stream.choose(&shares)?)
}

impl Table {
    fn learn(&mut self, s: usize) {
        let rate = 65536 / (self.count + 3);
        for (l, tail) in self.tails.iter_mut().enumerate() {
            *tail += (((if l < s { LEARNED } else { 0 }) - *tail) * rate) >> 16;
        }
        self.count = (self.count + 1).min(125);
    }

    pub fn take(&mut self, stream: &mut RangeDecoder) -> Option<usize> {
        let s = find(stream, self.tails)?;
        self.learn(s);
        Some(s)
    }
}

pub fn take_by_two(stream: &mut RangeDecoder, a: &mut Table, b: &mut Table) -> Option<usize> {
    if a.count == 0 {
        a.tails = b.tails;
    } else if b.count == 0 {
        b.tails = a.tails;
    }
    let s = find(stream, std::array::from_fn(|l| (a.tails[l] + b.tails[l]) / 2))?;
    a.learn(s);
    b.learn(s);
    Some(s)
}

/// A name with indices: a separate table for each value of them, and each new at first.
#[derive(Default)]
pub struct Tables<Indices>(BTreeMap<Indices, Table>);

impl<Indices: Ord> Tables<Indices> {
    pub fn at(&mut self, indices: Indices) -> &mut Table {
        self.0.entry(indices).or_default()
    }
}
