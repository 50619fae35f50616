//! An encoder's choice of pieces for a column. The format does not depend on it.
//!
//! All codes have one width, so a list is worth filling up to a power of two. For each width in
//! turn, a sample is spelled a few times, and each time the pairs of pieces that would save the most
//! join the list, in place of those that save the least. The list with the smallest column wins.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use hashbrown::HashMap;

use super::column::MOST_PIECES;
use super::pieces::{Entry, Piece, Speller};
use crate::view::packed::width_for;

const ROUNDS_A_WIDTH: usize = 3;
/// The search ends after this many widths in a row that are no better.
const PATIENCE: u32 = 4;
/// The sample has this share of the bytes, within the bounds below.
const BYTES_A_SAMPLED_BYTE: u64 = 32;
const LEAST_SAMPLE: u64 = 1 << 18;
const MOST_SAMPLE: u64 = 1 << 20;
/// Only so much of a long text is in the sample.
const MOST_SAMPLED_LEN: usize = 1 << 12;
/// So many codes fewer are worth one bit more, since they are read more quickly.
const CODES_A_BIT_OF_TIME: u64 = 2;
/// About what a piece's bound takes.
const BOUND_BITS: u64 = 14;
/// What a use of a piece in the list is worth against a pair's. Pairs overlap, so that not all their
/// uses come about, while a piece that is lost may take more than two to replace.
const INCUMBENT_WEIGHT: u64 = 2;

fn stored_bits(piece: &Piece) -> u64 {
    BOUND_BITS + 8 * piece.stored().len() as u64
}

struct Sample<'a> {
    entries: Vec<Entry<'a>>,
    /// It has one entry in so many.
    scale: u64,
}

/// How a list of pieces spells a sample.
struct Census {
    uses: Vec<u64>,
    /// The codes that each new piece would save.
    savings: HashMap<Piece, u64>,
}

impl<'a> Sample<'a> {
    fn new(entries: impl Iterator<Item = Entry<'a>> + Clone) -> Self {
        let cut = entries.map(|entry| Entry {
            text: &entry.text[..entry.text.len().min(MOST_SAMPLED_LEN)],
            ..entry
        });
        let bytes: u64 = cut.clone().map(|entry| entry.text.len() as u64).sum();
        let scale = bytes.div_ceil((bytes / BYTES_A_SAMPLED_BYTE).clamp(LEAST_SAMPLE, MOST_SAMPLE));
        // Multiples of the golden ratio are evenly spread, and fall in step with no bucket's length.
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        let is_taken = |at: u64| at.wrapping_mul(GOLDEN) <= u64::MAX / scale;
        let entries = cut.zip(0..).filter(|&(_, at)| is_taken(at)).map(|(entry, _)| entry);
        Self { entries: entries.collect(), scale }
    }

    fn census(&self, pieces: &[Piece]) -> Census {
        let (mut speller, mut codes) = (Speller::new(pieces), Vec::new());
        let (mut uses, mut savings) = (vec![0; pieces.len()], HashMap::new());
        let mut pairs = HashMap::<[u16; 2], u64>::new();
        for &entry in &self.entries {
            codes.clear();
            speller.spell(entry, &mut codes);
            codes.iter().for_each(|&code| uses[usize::from(code)] += 1);
            codes.windows(2).for_each(|pair| *pairs.entry([pair[0], pair[1]]).or_default() += 1);
            let ends = codes.iter().scan(0, |end, &code| {
                *end += pieces[usize::from(code)].covers();
                Some(*end)
            });
            let in_shared = ends.take_while(|&end| end <= entry.shared).count() as u64;
            if in_shared > 1 {
                *savings.entry(Piece::head(entry.shared as u8)).or_default() += in_shared - 1;
            }
        }
        // What was seen once says nothing of the rest.
        for ([first, second], count) in pairs.into_iter().filter(|&(_, count)| count > 1) {
            if let Some(joined) = pieces[usize::from(first)].joined(&pieces[usize::from(second)]) {
                *savings.entry(joined).or_default() += count;
            }
        }
        Census { uses, savings }
    }

    /// The bits of the whole column's codes and pieces, with a charge for the time that codes take.
    fn cost(&self, pieces: &[Piece], uses: &[u64]) -> u64 {
        let width = width_for(pieces.len() as u64 - 1);
        let codes = self.scale * uses.iter().sum::<u64>();
        codes * u64::from(width)
            + codes / CODES_A_BIT_OF_TIME
            + pieces.iter().map(stored_bits).sum::<u64>()
    }

    /// The `needed` pieces, and the best others that codes of this width have room for.
    fn revise(&self, pieces: &[Piece], census: Census, needed: &[Piece], width: u32) -> Vec<Piece> {
        let Census { uses, mut savings } = census;
        savings.extend(pieces.iter().zip(uses).map(|(&own, uses)| (own, INCUMBENT_WEIGHT * uses)));
        needed.iter().for_each(|piece| _ = savings.remove(piece));
        let gain = |(piece, codes): (Piece, u64)| {
            let saved = codes * self.scale * u64::from(width);
            Some((Reverse(saved.checked_sub(stored_bits(&piece))?), piece))
        };
        let mut ranked: Vec<_> = savings.into_iter().filter_map(gain).collect();
        ranked.sort_unstable();
        let all = needed.iter().copied().chain(ranked.into_iter().map(|(_, piece)| piece));
        all.take(1 << width).collect()
    }
}

/// Pieces that can spell all the entries, of which there is at least one. They are in order.
pub(super) fn train<'a>(entries: impl Iterator<Item = Entry<'a>> + Clone) -> Vec<Piece> {
    let mut occurs = [false; 256];
    entries.clone().flat_map(|entry| entry.text).for_each(|&byte| occurs[usize::from(byte)] = true);
    let tails = (0..=u8::MAX).filter(|&byte| occurs[usize::from(byte)]).map(Piece::tail);
    let needed: Vec<_> = [Piece::head(0)].into_iter().chain(tails).collect();

    let sample = Sample::new(entries);
    let (mut pieces, mut census) = (needed.clone(), sample.census(&needed));
    let (mut best, mut least) = (needed.clone(), sample.cost(&needed, &census.uses));
    let first_width = width_for(needed.len() as u64);
    let mut best_width = first_width;
    for width in first_width..=MOST_PIECES.ilog2() {
        for _ in 0..ROUNDS_A_WIDTH {
            pieces = sample.revise(&pieces, census, &needed, width);
            census = sample.census(&pieces);
            let cost = sample.cost(&pieces, &census.uses);
            if cost < least {
                (best, least, best_width) = (pieces.clone(), cost, width);
            }
        }
        if width == best_width + PATIENCE {
            break;
        }
    }
    best.sort_unstable();
    best
}
