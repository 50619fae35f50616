//! A table of what came last under each key, which forgets on a collision (SPEC.md §9, a *memo*).

use std::vec::Vec;

/// The slots of a table for a block with this much text, when at most 2^`most` are worth having.
pub(in crate::archive) fn slots(text_len: usize, most: u32) -> usize {
    1 << (text_len | 1).ilog2().clamp(8, most)
}

pub(in crate::archive) struct Memo<T> {
    /// Each holds the high half of its key, and the value. They are made on first use.
    slots: Vec<Option<(u32, T)>>,
    len: usize,
}

impl<T: Copy> Memo<T> {
    pub fn new(len: usize) -> Self {
        Self { slots: Vec::new(), len }
    }

    #[inline]
    pub fn get(&self, key: u64) -> Option<T> {
        let (check, value) = (*self.slots.get(key as usize & (self.len - 1))?)?;
        (check == (key >> 32) as u32).then_some(value)
    }

    #[inline]
    pub fn set(&mut self, key: u64, value: T) {
        if self.slots.is_empty() {
            self.slots.resize(self.len, None);
        }
        self.slots[key as usize & (self.len - 1)] = Some(((key >> 32) as u32, value));
    }
}
