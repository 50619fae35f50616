//! A small table of what came after each context, which grows as it fills (SPEC.md §12, "Recall").

use alloc::vec;
use alloc::vec::Vec;

/// Small, since every row clears a table of its own.
const FIRST_PLACES: usize = 1 << 7;
const MOST_PLACES: usize = 1 << 18;

#[derive(Clone, Copy, Default)]
struct Place {
    /// The high half of the key, made odd so that it is never that of an empty place.
    check: u32,
    value: u32,
}

pub(super) struct Recall {
    places: Vec<Place>,
    /// How often a key has taken a place that was not its own.
    claims: usize,
}

impl Default for Recall {
    fn default() -> Self {
        Self { places: vec![Place::default(); FIRST_PLACES], claims: 0 }
    }
}

impl Recall {
    pub fn clear(&mut self) {
        self.places.truncate(FIRST_PLACES);
        self.places.fill(Place::default());
        self.claims = 0;
    }

    /// The bytes of memory that it holds.
    pub fn capacity(&self) -> usize {
        size_of::<Place>() * self.places.capacity()
    }

    #[inline]
    fn locate(&self, key: u64) -> (usize, u32) {
        (key as usize & (self.places.len() - 1), (key >> 32) as u32 | 1)
    }

    #[inline]
    pub fn get(&self, key: u64) -> Option<u32> {
        let (at, check) = self.locate(key);
        (self.places[at].check == check).then_some(self.places[at].value)
    }

    #[inline]
    pub fn set(&mut self, key: u64, value: u32) {
        let (at, check) = self.locate(key);
        self.claims += usize::from(self.places[at].check != check);
        self.places[at] = Place { check, value };
        if self.claims >= self.places.len() / 2 && self.places.len() < MOST_PLACES {
            // With both halves alike, each key still finds its place.
            self.places.extend_from_within(..);
        }
    }
}
