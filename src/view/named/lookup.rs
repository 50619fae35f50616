//! The index of names: a hash table from a name to the buckets that may have it (SPEC.md §15, "The
//! lookup"). It holds no part of any name, so each bucket that it gives must be searched.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use super::column::folded;
use crate::index::nth_one;
use crate::view::layout::take;
use crate::view::packed::{self, Packed, WINDOW_BITS, byte_len, low_bits, width_for, window};

/// The slots from one item of the directory to the next.
const SLOTS_A_GROUP: u32 = 64;
/// An encoder's choice. A slot takes a bit, and with fewer a search meets more wrong buckets.
const SLOTS_A_PAIR: u32 = 2;
/// The most slots for each node that has a name.
const MOST_SLOTS_A_NAME: u64 = 16;

/// FNV-1a, and one more round that carries the last byte into the upper half.
#[inline]
fn hash(name: &[u8]) -> u32 {
    const BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let add = |hash: u64, &byte: &u8| (hash ^ u64::from(folded(byte))).wrapping_mul(PRIME);
    let hash = name.iter().fold(BASIS, add);
    ((hash ^ (hash >> 32)).wrapping_mul(GOLDEN) >> 32) as u32
}

#[inline]
fn slot_of(hash: u32, slots: u32) -> u32 {
    ((u64::from(hash) * u64::from(slots)) >> 32) as u32
}

/// The lookup's fields in the header. Both are 0 if no node has a name.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct LookupHeader {
    pub slots: u32,
    /// The different pairs of a name's slot and its bucket.
    pub pairs: u32,
}

impl LookupHeader {
    pub fn is_possible(&self, names: u32) -> bool {
        let least = names.min(1);
        (least..=names).contains(&self.pairs)
            && (least.into()..=MOST_SLOTS_A_NAME * u64::from(names)).contains(&self.slots.into())
    }

    fn directory_width(&self) -> u32 {
        width_for(self.pairs.into())
    }

    fn run_bits(&self) -> u64 {
        u64::from(self.slots) + u64::from(self.pairs)
    }

    /// The bytes of the directory, the runs and the buckets' numbers.
    pub fn part_lens(&self, buckets: u32) -> [u64; 3] {
        [
            byte_len(self.slots.div_ceil(SLOTS_A_GROUP), self.directory_width()),
            self.run_bits().div_ceil(8),
            byte_len(self.pairs, bucket_width(buckets)),
        ]
    }
}

fn bucket_width(buckets: u32) -> u32 {
    width_for(buckets.saturating_sub(1).into())
}

#[derive(Clone, Copy)]
pub(super) struct Lookup<'a> {
    pub header: LookupHeader,
    /// The pairs before each group of slots.
    directory: Packed<'a>,
    /// For each slot, a 1 for each of its pairs and then a 0.
    runs: &'a [u8],
    /// The bucket of each pair.
    buckets: Packed<'a>,
}

impl<'a> Lookup<'a> {
    /// Takes the lookup's parts from the front of `rest`.
    pub fn take(rest: &mut &'a [u8], header: LookupHeader, buckets: u32) -> Self {
        let [directory, runs, numbers] = header.part_lens(buckets).map(|len| take(rest, len));
        Self {
            header,
            directory: Packed { bytes: directory, width: header.directory_width() },
            runs,
            buckets: Packed { bytes: numbers, width: bucket_width(buckets) },
        }
    }

    pub fn parts(&self) -> [&'a [u8]; 3] {
        [self.directory.bytes, self.runs, self.buckets.bytes]
    }

    /// The bit of `runs` at which a slot begins. It ends at the latest past their end, among 0s.
    #[inline]
    fn start_of(&self, slot: u32) -> u64 {
        let (group, mut ends_left) = (slot / SLOTS_A_GROUP, slot % SLOTS_A_GROUP);
        let mut at = u64::from(group * SLOTS_A_GROUP) + self.directory.get(group as usize);
        while ends_left > 0 {
            let ends = low_bits(!window(self.runs, at), WINDOW_BITS);
            if ends.count_ones() >= ends_left {
                return at + nth_one(ends, ends_left as usize - 1) as u64 + 1;
            }
            (at, ends_left) = (at + u64::from(WINDOW_BITS), ends_left - ends.count_ones());
        }
        at
    }

    /// The buckets that may have a name, in rising order even if the bytes are damaged.
    #[inline]
    pub fn buckets_for(&self, name: &[u8]) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let slot = slot_of(hash(name), self.header.slots);
        let (mut at, mut least) = (self.start_of(slot), 0);
        iter::from_fn(move || {
            let bucket = self.buckets.get(at.saturating_sub(slot.into()) as usize) as usize;
            (window(self.runs, at) & 1 == 1 && bucket >= least).then(|| {
                (at, least) = (at + 1, bucket + 1);
                bucket
            })
        })
    }
}

/// Collects the names, and makes the lookup that follows from them.
#[derive(Default)]
pub(super) struct LookupWriter {
    /// Each name's hash and bucket.
    pairs: Vec<(u32, u32)>,
}

impl LookupWriter {
    pub fn add(&mut self, name: &[u8], bucket: usize) {
        self.pairs.push((hash(name), bucket as u32));
    }

    /// A good number of slots for these names. A name counts once for each bucket that has it: the
    /// more a common name would cost one that shares its slot, the less likely that must be.
    pub fn choose_slots(&mut self) -> u32 {
        self.pairs.sort_unstable();
        self.pairs.dedup();
        SLOTS_A_PAIR * self.pairs.len() as u32
    }

    pub fn finish(self, slots: u32, buckets: u32) -> (LookupHeader, [Vec<u8>; 3]) {
        let mut pairs = self.pairs;
        pairs.iter_mut().for_each(|(hash, _)| *hash = slot_of(*hash, slots));
        pairs.sort_unstable();
        pairs.dedup();
        let header = LookupHeader { slots, pairs: pairs.len() as u32 };

        let before = |first| pairs.partition_point(|&(slot, _)| slot < first) as u64;
        let directory = (0..slots).step_by(SLOTS_A_GROUP as usize).map(before);
        let directory = packed::to_bytes(header.directory_width(), directory);
        let mut runs = vec![0; header.run_bits().div_ceil(8) as usize];
        for (&(slot, _), pairs_before) in pairs.iter().zip(0u64..) {
            let at = u64::from(slot) + pairs_before;
            runs[(at / 8) as usize] |= 1 << (at % 8);
        }
        let numbers = pairs.iter().map(|&(_, bucket)| bucket.into());
        (header, [directory, runs, packed::to_bytes(bucket_width(buckets), numbers)])
    }
}
