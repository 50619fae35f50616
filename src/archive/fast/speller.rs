//! Predicts the bytes of a new name or template by the mean of two tables: one for the two bytes
//! before, and one for the byte of the longest earlier match (SPEC.md §9.1, "Strings").

use std::vec;
use std::vec::Vec;

use crate::archive::model::alphabet::{Alphabet, PATH};
use crate::archive::model::memo::slots;
use crate::archive::model::strings::{Facts, Kind, Speller, Strings};
use crate::coder::adaptive::context::{BIT, BYTE, Fields};
use crate::coder::adaptive::mixer::{check, mix};
use crate::coder::adaptive::range::ShareCoder;
use crate::coder::adaptive::table::Starts;

const SHELF_BITS: u32 = 14;
/// A shelf has a place for about every this many bytes of text.
const BYTES_A_PLACE: usize = 16;
/// The path of the question whether a long match goes on. No symbol of a byte has it.
const MATCH_PATH: u8 = 32;

pub(super) type FastStrings = Strings<TwoTables>;

/// Aligned, so that it lies in one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct AlignedStarts(Starts);

/// Whose table a place holds, and how much that has seen.
#[derive(Clone, Copy, Default)]
struct Owner {
    check: u8,
    count: u8,
}

/// Tables by the hash of their context, which forgets on a collision. The owners lie apart: they
/// fit a near cache, so no branch waits for a table to be loaded.
struct Shelf {
    owners: Vec<Owner>,
    starts: Vec<AlignedStarts>,
}

/// A table on a shelf.
struct Shelved<'a> {
    starts: &'a mut Starts,
    count: &'a mut u8,
}

impl Shelf {
    fn new(text_len: usize) -> Self {
        let places = slots(text_len / BYTES_A_PLACE, SHELF_BITS);
        Self { owners: vec![Owner::default(); places], starts: vec![Default::default(); places] }
    }

    #[inline(always)]
    fn table(&mut self, context: u64, path: u8, after_digit: bool) -> Shelved<'_> {
        let key = mix(context.then(PATH, path).then(BIT, after_digit), 0);
        let place = key as usize & (self.owners.len() - 1);
        let (owner, starts) = (&mut self.owners[place], &mut self.starts[place].0);
        if owner.check != check(key) {
            (*owner, *starts) = (Owner { check: check(key), count: 0 }, Starts::default());
        }
        Shelved { starts, count: &mut owner.count }
    }
}

/// Codes a symbol by the mean of two tables. One that has seen nothing first takes the other's
/// shares.
#[inline(always)]
fn code_by_two(coder: &mut impl ShareCoder, one: Shelved, other: Shelved, given: u8) -> u8 {
    if *one.count == 0 {
        *one.starts = *other.starts;
    } else if *other.count == 0 {
        *other.starts = *one.starts;
    }
    let symbol = one.starts.mean(other.starts).choose(coder, given.into());
    one.starts.learn(one.count, symbol);
    other.starts.learn(other.count, symbol);
    symbol as u8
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
        let symbol = table.starts.choose_likely(coder, 0, usize::from(!given));
        table.starts.learn(table.count, symbol);
        symbol == 0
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
                code_by_two(coder, by_bytes, by_match, symbol.given)
            },
        )
    }
}
