//! The names of earlier trees that this one has not used (SPEC.md §9, "Names"). Their counts give
//! the odds of an id's bits before anything is learned.

use std::vec::Vec;

#[derive(Default)]
pub(super) struct Unused {
    /// The ids below this were there when the tree began.
    known: u32,
    /// At `[level][high]`, how many are used of the ids that have `id >> level == high`.
    used: Vec<Vec<u32>>,
    /// The used ids, so that a reset costs only as much as the tree did.
    taken: Vec<u32>,
}

impl Unused {
    /// Makes all the ids below `known` unused.
    pub fn reset(&mut self, known: u32) {
        while let Some(id) = self.taken.pop() {
            self.counts_of(id).for_each(|used| *used = 0);
        }
        self.known = known;
        self.used.resize(self.levels() as usize + 1, Vec::new());
        for (level, row) in self.used.iter_mut().enumerate() {
            row.resize((known as usize >> level) + 2, 0);
        }
    }

    /// The bits of an id.
    pub fn levels(&self) -> u32 {
        self.known.next_power_of_two().ilog2()
    }

    pub fn is_empty(&self) -> bool {
        self.taken.len() == self.known as usize
    }

    /// How many unused ids have `id >> level == high`.
    pub fn count(&self, level: u32, high: u32) -> u32 {
        let all = self.known.saturating_sub(high << level).min(1 << level);
        all - self.used[level as usize][high as usize]
    }

    pub fn has(&self, id: u32) -> bool {
        id < self.known && self.count(0, id) == 1
    }

    /// Marks an unused id as used.
    pub fn take(&mut self, id: u32) {
        self.counts_of(id).for_each(|used| *used += 1);
        self.taken.push(id);
    }

    /// Undoes the last [`take`](Self::take).
    pub fn put_back(&mut self) {
        if let Some(id) = self.taken.pop() {
            self.counts_of(id).for_each(|used| *used -= 1);
        }
    }

    fn counts_of(&mut self, id: u32) -> impl Iterator<Item = &mut u32> {
        self.used.iter_mut().enumerate().map(move |(level, row)| &mut row[id as usize >> level])
    }
}
