//! The levels of entries above a word: one for each block, one for each eight of those, and so on.

use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use super::scan::{Limb, Low, Piece};

pub(super) const BLOCK_BITS: usize = 512;
pub(super) const BLOCK_LIMBS: usize = BLOCK_BITS / 64;
pub(super) const HALF_LIMBS: usize = BLOCK_LIMBS / 2;
/// The entries under each entry of the level above.
const FAN_OUT: usize = 8;

/// A little-endian `u64`. Its lower half is the least excess plus 1. Above the blocks, its upper half
/// is how often that is reached. A block's has three fields there.
pub(crate) type Entry = [u8; 8];

const FIELD_MASK: u64 = (1 << 10) - 1;
const COUNT_SHIFT: u32 = 32;
/// The excess before the block, less its least excess, plus 1.
const DROP_SHIFT: u32 = 42;
/// The 1s in the block's first half.
const HALF_SHIFT: u32 = 52;

fn pack(low: Low) -> u64 {
    u64::from((low.excess + 1) as u32) | u64::from(low.count) << COUNT_SHIFT
}

/// The number of entries on each level, from the blocks up. One block alone needs none.
fn level_sizes(bits: usize) -> impl Iterator<Item = usize> {
    let blocks = Some(bits.div_ceil(BLOCK_BITS)).filter(|&blocks| blocks > 1);
    iter::successors(blocks, |&size| (size > FAN_OUT).then(|| size.div_ceil(FAN_OUT)))
}

/// The number of entries above a word of this length.
pub(crate) fn entry_count(bits: usize) -> usize {
    level_sizes(bits).sum()
}

/// The entries of the word of one tree, which has `bits` bits.
pub(crate) fn summarize(limbs: &[u64], bits: usize) -> Vec<Entry> {
    let mut entries = Vec::with_capacity(entry_count(bits));
    if bits <= BLOCK_BITS {
        return entries;
    }
    let mut excess = 0;
    for (block, limbs) in limbs.chunks(BLOCK_LIMBS).enumerate() {
        let (start, mut low) = (excess, Low::NONE);
        for (index, &limb) in limbs.iter().enumerate() {
            // 1s in place of the padding make no new low.
            let left = bits - BLOCK_BITS * block - 64 * index;
            let filled = if left < 64 { limb | u64::MAX << left } else { limb };
            for piece in filled.to_le_bytes().map(|byte| Piece::new(byte.into(), 8)) {
                low = low.join(piece.low(excess));
                excess += piece.change();
            }
        }
        let drop = (start - low.excess + 1) as u64;
        let half: u32 = limbs.iter().take(HALF_LIMBS).map(|limb| limb.count_ones()).sum();
        let entry = pack(low) | drop << DROP_SHIFT | u64::from(half) << HALF_SHIFT;
        entries.push(entry.to_le_bytes());
    }
    let mut level = Level::of_blocks(entries.len());
    while level.len() > FAN_OUT {
        for group in 0..level.above().len() {
            let below = Summaries::new(&entries, bits);
            let lows = level.group(group).map(|at| below.low(level, at));
            entries.push(pack(lows.fold(Low::NONE, Low::join)).to_le_bytes());
        }
        level = level.above();
    }
    entries
}

/// Where one level lies among the entries.
#[derive(Clone, Copy)]
struct Level {
    last_block: usize,
    height: u32,
    start: usize,
}

impl Level {
    fn of_blocks(blocks: usize) -> Self {
        Self { last_block: blocks - 1, height: 0, start: 0 }
    }

    fn len(self) -> usize {
        (self.last_block >> (FAN_OUT.ilog2() * self.height)) + 1
    }

    fn above(self) -> Self {
        Self { height: self.height + 1, start: self.start + self.len(), ..self }
    }

    fn below(self) -> Option<Self> {
        let below = Self { height: self.height.checked_sub(1)?, ..self };
        Some(Self { start: self.start - below.len(), ..below })
    }

    /// The entries under entry `group` of the level above.
    fn group(self, group: usize) -> Range<usize> {
        FAN_OUT * group..self.len().min(FAN_OUT * (group + 1))
    }
}

/// The entries of one word.
#[derive(Clone, Copy)]
pub(super) struct Summaries<'a> {
    entries: &'a [Entry],
    blocks: usize,
}

impl<'a> Summaries<'a> {
    #[inline]
    pub fn new(entries: &'a [Entry], bits: usize) -> Self {
        Self { entries, blocks: bits.div_ceil(BLOCK_BITS) }
    }

    #[inline]
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    #[inline]
    fn entry(&self, at: usize) -> u64 {
        // A lone block starts at 0 and falls to −1 once.
        const LONE_BLOCK: u64 = 1 << COUNT_SHIFT | 2 << DROP_SHIFT;
        self.entries.get(at).map_or(LONE_BLOCK, |entry| entry.value())
    }

    #[inline]
    fn low(&self, level: Level, at: usize) -> Low {
        let entry = self.entry(level.start + at);
        let mask = if level.height == 0 { FIELD_MASK } else { u64::MAX };
        Low { excess: i64::from(entry as u32) - 1, count: (entry >> COUNT_SHIFT & mask) as u32 }
    }

    /// The least excess after any bit of a block.
    #[inline]
    pub fn least(&self, block: usize) -> i64 {
        i64::from(self.entry(block) as u32) - 1
    }

    /// The excess before a block.
    #[inline]
    pub fn start(&self, block: usize) -> i64 {
        self.least(block) + (self.entry(block) >> DROP_SHIFT & FIELD_MASK) as i64 - 1
    }

    /// The 1s in the first half of a block, unless it is the only one.
    #[inline]
    pub fn half_ones(&self, block: usize) -> Option<usize> {
        Some((self.entries.get(block)?.value() >> HALF_SHIFT & FIELD_MASK) as usize)
    }

    /// The first block after `block` that `stops` the search. Whatever is passed over is shown to
    /// `stops` exactly once, in as few stretches as can be.
    #[inline]
    pub fn next_block(&self, block: usize, mut stops: impl FnMut(Low) -> bool) -> Option<usize> {
        let mut first = |level, mut range: Range<_>| range.find(|&at| stops(self.low(level, at)));
        let (mut level, mut at) = (Level::of_blocks(self.blocks), block);
        let mut found = loop {
            match first(level, at + 1..level.group(at / FAN_OUT).end) {
                Some(found) => break found,
                None if level.len() <= FAN_OUT => return None,
                None => (level, at) = (level.above(), at / FAN_OUT),
            }
        };
        while let Some(below) = level.below() {
            (level, found) = (below, first(below, below.group(found))?);
        }
        Some(found)
    }

    /// The last block before `block` whose excess falls to `target`.
    #[inline]
    pub fn previous_block(&self, block: usize, target: i64) -> Option<usize> {
        let last =
            |level, mut range: Range<_>| range.rfind(|&at| self.low(level, at).excess <= target);
        let (mut level, mut at) = (Level::of_blocks(self.blocks), block);
        let mut found = loop {
            match last(level, at - at % FAN_OUT..at) {
                Some(found) => break found,
                None if at < FAN_OUT => return None,
                None => (level, at) = (level.above(), at / FAN_OUT),
            }
        };
        while let Some(below) = level.below() {
            (level, found) = (below, last(below, below.group(found))?);
        }
        Some(found)
    }

    /// The least excess in some blocks.
    pub fn least_in(&self, blocks: Range<usize>) -> i64 {
        let (mut level, mut least) = (Level::of_blocks(self.blocks), i64::MAX);
        let Range { mut start, mut end } = blocks;
        loop {
            let lower = |least: i64, at| least.min(self.low(level, at).excess);
            let (first_group, end_group) = (start.div_ceil(FAN_OUT), end / FAN_OUT);
            if first_group >= end_group || level.len() <= FAN_OUT {
                return (start..end).fold(least, lower);
            }
            least = (start..FAN_OUT * first_group).fold(least, lower);
            least = (FAN_OUT * end_group..end).fold(least, lower);
            (level, start, end) = (level.above(), first_group, end_group);
        }
    }
}
