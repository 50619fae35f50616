//! §9.1, "Strings of the fast model".

use super::super::hashing::mix;
use super::super::memo;
use super::super::range::RangeDecoder;
use super::super::strings::{Cues, Predictor};
use super::tables::{Table, take_by_two};

/// Each place's `check` and table.
struct Shelf(Vec<(u64, Table)>);

impl Shelf {
    fn new(text_len: usize) -> Self {
        Shelf(vec![(0, Table::default()); memo::places(text_len / 16, 14)])
    }

    fn shelved(&mut self, context: u64, path: u64, digit: bool) -> &mut Table {
        let key = mix((((context << 6) | path) << 1) | u64::from(digit), 0);
        let size = self.0.len() as u64;
        let (check, table) = &mut self.0[(key % size) as usize];
        if *check != key >> 56 {
            (*check, *table) = (key >> 56, Table::default());
        }
        table
    }
}

pub struct Shelves {
    by_bytes: Shelf,
    by_match: Shelf,
}

impl Predictor for Shelves {
    const FIRST_STRINGS: &[&[u8]] = &[];

    fn new(text_len: usize) -> Self {
        Shelves { by_bytes: Shelf::new(text_len), by_match: Shelf::new(text_len) }
    }

    fn match_goes_on(&mut self, stream: &mut RangeDecoder, cues: &Cues) -> Option<bool> {
        let table = self.by_match.shelved((cues.matched << 8) | cues.predicted, 32, false);
        Some(table.take(stream)? == 0)
    }

    fn step(
        &mut self,
        stream: &mut RangeDecoder,
        cues: &Cues,
        _set: usize,
        path: u64,
        _hint: u64,
    ) -> Option<u64> {
        let a = self.by_bytes.shelved(cues.recent % (1 << 16), path, cues.digit());
        let context = (((cues.class() << 8) | cues.predicted) << 8) | cues.form;
        let b = self.by_match.shelved(context, path, cues.digit());
        Some(take_by_two(stream, a, b)? as u64)
    }
}
