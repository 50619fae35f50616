//! A list that keeps only its latest items, so that a block of any size takes bounded memory.

use std::vec::Vec;

pub(super) struct Ring<T, const KEPT: usize> {
    items: Vec<T>,
    len: usize,
}

impl<T, const KEPT: usize> Default for Ring<T, KEPT> {
    fn default() -> Self {
        Self { items: Vec::new(), len: 0 }
    }
}

impl<T: Copy, const KEPT: usize> Ring<T, KEPT> {
    /// The items that were ever pushed.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        match self.items.get_mut(self.len % KEPT) {
            Some(oldest) => *oldest = item,
            None => self.items.push(item),
        }
        self.len += 1;
    }

    /// The item `distance` back, where the latest is 1.
    #[inline]
    pub fn back(&self, distance: usize) -> Option<T> {
        let is_kept = distance.wrapping_sub(1) < self.items.len();
        is_kept.then(|| self.items[(self.len - distance) % KEPT])
    }
}
