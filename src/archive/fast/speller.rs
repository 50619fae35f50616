//! Predicts the bytes of a new name or template by the mean of two tables: one for the two bytes
//! before, and one for the byte of the longest earlier match (SPEC.md §9.1, "Strings").

use std::vec::Vec;

use crate::archive::model::alphabet::{Alphabet, PATH};
use crate::archive::model::memo::slots;
use crate::archive::model::strings::{Facts, Kind, Speller, Strings};
use crate::coder::adaptive::context::{BIT, BYTE, Fields};
use crate::coder::adaptive::mixer::{check, mix};
use crate::coder::adaptive::range::ShareCoder;
use crate::coder::adaptive::table::Table;

const SHELF_BITS: u32 = 14;
/// A shelf has a place for about every this many bytes of text.
const BYTES_A_PLACE: usize = 16;
/// The path of the question whether a long match goes on. No symbol of a byte has it.
const MATCH_PATH: u8 = 32;

pub(super) type FastStrings = Strings<TwoTables>;

/// Tables by the hash of their context, which forgets on a collision.
struct Shelf(Vec<(u8, Table)>);

impl Shelf {
    fn new(text_len: usize) -> Self {
        Self(std::vec![Default::default(); slots(text_len / BYTES_A_PLACE, SHELF_BITS)])
    }

    #[inline(always)]
    fn table(&mut self, context: u64, path: u8, after_digit: bool) -> &mut Table {
        let key = mix(context.then(PATH, path).then(BIT, after_digit), 0);
        let mask = self.0.len() - 1;
        let place = &mut self.0[key as usize & mask];
        if place.0 != check(key) {
            *place = (check(key), Table::default());
        }
        &mut place.1
    }
}

pub(super) struct TwoTables {
    by_bytes: Shelf,
    by_match: Shelf,
}

impl TwoTables {
    pub fn new(text_len: usize) -> Self {
        Self { by_bytes: Shelf::new(text_len), by_match: Shelf::new(text_len) }
    }
}

impl<C: ShareCoder> Speller<C> for TwoTables {
    #[inline]
    fn match_goes_on(&mut self, coder: &mut C, _: Kind, facts: &Facts, given: bool) -> bool {
        let table = self.by_match.table(facts.match_and_byte(), MATCH_PATH, false);
        table.code_steady(coder, usize::from(!given)) == 0
    }

    #[inline]
    fn byte(&mut self, coder: &mut C, _: Kind, facts: &Facts, given: u8) -> u8 {
        let after_digit = facts.previous().is_ascii_digit();
        let two_bytes = facts.recent.newest(BYTE.times(2));
        let match_and_types = facts.trust_and_byte().then(BYTE, facts.types);
        Alphabet::of(after_digit).code(
            given,
            facts.predicted,
            #[inline(always)]
            |symbol| {
                let by_bytes = self.by_bytes.table(two_bytes, symbol.path, after_digit);
                let by_match = self.by_match.table(match_and_types, symbol.path, after_digit);
                by_bytes.code_with(by_match, coder, symbol.given.into()) as u8
            },
        )
    }
}
