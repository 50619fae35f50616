//! Writing a column of texts.

use alloc::vec;
use alloc::vec::Vec;

use super::column::{ColumnHeader, MOST_SPAN};
use super::pieces::{Entry, MOST_KEPT, Piece, Speller};
use super::training::train;
use crate::error::{Result, check_range};
use crate::view::packed;

/// The most texts in a bucket on average. Reading one text reads half of them.
const TEXTS_A_BUCKET: u64 = 12;

/// The nodes in a bucket. The buckets are just under a power of two, which wastes no bit of their
/// numbers in the index.
fn span(nodes: u32, count: u32) -> u32 {
    let buckets = u64::from(count).div_ceil(TEXTS_A_BUCKET).next_power_of_two();
    nodes.div_ceil(buckets as u32).min(MOST_SPAN)
}

/// The texts of one bucket that are not empty.
fn entries<'a>(bucket: &'a [&'a [u8]]) -> impl Iterator<Item = Entry<'a>> + Clone {
    bucket.iter().filter(|text| !text.is_empty()).scan(&[][..], |last, &text| {
        let shared = last.iter().zip(text).take(MOST_KEPT).take_while(|(a, b)| a == b).count();
        *last = text;
        Some(Entry { text, shared })
    })
}

/// Drops the pieces that no code names, and numbers the rest anew.
fn drop_unused(pieces: &mut Vec<Piece>, codes: &mut [u16]) {
    let mut is_used = vec![false; pieces.len()];
    codes.iter().for_each(|&code| is_used[usize::from(code)] = true);
    let (mut kept, mut numbers) = (Vec::new(), Vec::new());
    for (&piece, is_used) in pieces.iter().zip(is_used) {
        numbers.push(kept.len() as u16);
        kept.extend(is_used.then_some(piece));
    }
    codes.iter_mut().for_each(|code| *code = numbers[usize::from(*code)]);
    *pieces = kept;
}

/// Appends the column of a text for each node, where an empty one is none.
pub(super) fn write(texts: &[&[u8]], bytes: &mut Vec<u8>) -> Result<ColumnHeader> {
    let count = texts.iter().filter(|text| !text.is_empty()).count() as u32;
    if count == 0 {
        return Ok(ColumnHeader::default());
    }
    // There are no more codes than bytes and texts, and they are counted in 32 bits.
    let text_bytes: u64 = texts.iter().map(|text| text.len() as u64).sum();
    check_range(text_bytes, 0, (u32::MAX - count).into())?;

    let span = span(texts.len() as u32, count);
    let buckets = texts.chunks(span as usize).map(entries);
    let mut pieces = train(buckets.clone().flatten());
    let (mut speller, mut starts, mut codes) = (Speller::new(&pieces), Vec::new(), Vec::new());
    for bucket in buckets {
        starts.push(codes.len() as u64);
        bucket.for_each(|entry| speller.spell(entry, &mut codes));
    }
    drop_unused(&mut pieces, &mut codes);

    let header = ColumnHeader {
        count,
        span,
        heads: pieces.partition_point(Piece::is_head) as u32,
        pieces: pieces.len() as u32,
        text_len: pieces.iter().map(|piece| piece.stored().len() as u32).sum(),
        codes: codes.len() as u32,
    };
    let ends = pieces.iter().scan(0, |end, piece| {
        *end += piece.stored().len() as u64;
        Some(*end)
    });
    packed::write(bytes, 1, texts.iter().map(|text| u64::from(!text.is_empty())));
    packed::write(bytes, header.start_width(), starts.into_iter());
    packed::write(bytes, header.code_width(), codes.into_iter().map(u64::from));
    packed::write(bytes, header.bound_width(), [0].into_iter().chain(ends));
    pieces.iter().for_each(|piece| bytes.extend_from_slice(piece.stored()));
    Ok(header)
}
