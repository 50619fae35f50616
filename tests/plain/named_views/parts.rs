//! §15, "The parts", and the five checks of "What a reader refuses".

use super::super::notation::{DAMAGED, require, take};
use super::super::views::{after_version, little_endian};
use super::super::{Refusal, view_index};
use super::columns::{Column, Fields};
use super::lookup::Lookup;
use super::totals::Totals;

const MAGIC: [u8; 4] = [0x89, 0x54, 0x52, 0x4e];

pub struct Parts<'a> {
    pub n: u64,
    pub word: &'a [u8],
    pub index: &'a [u8],
    pub names: Column<'a>,
    pub lookup: Lookup<'a>,
    pub lengths: Column<'a>,
    pub totals: Totals<'a>,
    pub before_checksum: &'a [u8],
    pub checksum: u64,
}

fn u32s<const N: usize>(input: &mut &[u8]) -> Result<[u64; N], Refusal> {
    let mut numbers = [0; N];
    for number in &mut numbers {
        *number = little_endian(input, 4)?;
    }
    Ok(numbers)
}

impl<'a> Parts<'a> {
    pub fn split(bytes: &'a [u8]) -> Result<Self, Refusal> {
        let input = &mut after_version(bytes, MAGIC)?;
        let [n] = u32s(input)?;
        let (names, [slots, pairs]) = (Fields::new(u32s(input)?), u32s(input)?);
        let (lengths, [stations, sums_len]) = (Fields::new(u32s(input)?), u32s(input)?);
        let is_lookup_in_bounds = match names.count {
            0 => slots == 0 && pairs == 0,
            count => (1..=count).contains(&pairs) && (1..=16 * count).contains(&slots),
        };
        require((1..=1 << 30).contains(&n) && stations <= n / 32).ok_or(DAMAGED)?;
        require(names.are_in_bounds(n) && lengths.are_in_bounds(n)).ok_or(DAMAGED)?;
        require(is_lookup_in_bounds).ok_or(DAMAGED)?;

        let len = 2 * n - 1;
        let parts = Parts {
            n,
            word: take(input, 8 * len.div_ceil(64))?,
            index: take(input, 8 * view_index::entries(len as usize) as u64)?,
            names: Column::take(input, n, names)?,
            lookup: Lookup::take(input, slots, pairs, names.buckets(n))?,
            lengths: Column::take(input, n, lengths)?,
            totals: Totals::take(input, n, stations, sums_len)?,
            before_checksum: &bytes[..bytes.len() - input.len()],
            checksum: little_endian(input, 4)?,
        };
        if input.is_empty() { Ok(parts) } else { Err(DAMAGED) }
    }
}
