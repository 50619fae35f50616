//! §5: blobs.

use super::Refusal;
use super::bit_strings::{self, width};
use super::families::Family;
use super::notation::{BLOB_LENGTH, NON_CANONICAL, big, two_to};
use num_bigint::BigUint;

pub fn decode(family: Family, bytes: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    let (first_large, small_trees) = small_sizes(family);
    if bytes.len() <= 16 {
        let shorter_blobs = (two_to(8 * bytes.len() as u64) - 1u8) / 255u8;
        let index = BigUint::from_bytes_be(bytes) + shorter_blobs;
        if index >= small_trees {
            return Err(NON_CANONICAL);
        }
        return family.unindex(&index, max_nodes);
    }
    if bytes[0] == 0 {
        return Err(NON_CANONICAL);
    }
    let all_bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |i| (byte >> i) & 1 == 1));
    let bits: Vec<bool> = all_bits.skip_while(|&bit| !bit).skip(1).collect();
    let n = size_of_width(family, first_large, bits.len() as u64, max_nodes)?;
    bit_strings::decode(family, n, &bits)
}

/// The least size that is not small, and the number of trees of small sizes.
fn small_sizes(family: Family) -> (u64, BigUint) {
    let (mut n, mut trees) = (family.least(), big(0));
    while !family.surely_above(n, 128) {
        let with_n = &trees + family.count(n);
        if with_n >= two_to(128) {
            break;
        }
        (n, trees) = (n + 1, with_n);
    }
    (n, trees)
}

/// The size from `first` on whose bit strings have `w` bits. Sizes past the limit are not
/// measured, so any width beyond those of the allowed sizes is a `limit`.
fn size_of_width(family: Family, first: u64, w: u64, max_nodes: usize) -> Result<u64, Refusal> {
    let too_narrow = |n: u64| {
        family.check_size(n, max_nodes).is_ok()
            && !family.surely_above(n, w)
            && width(family, n) < w
    };
    // W grows strictly with n, so double and then bisect to the least size that is wide enough.
    let (mut low, mut high) = (first, first);
    while too_narrow(high) {
        (low, high) = (high + 1, 2 * high);
    }
    while low < high {
        let middle = low.midpoint(high);
        if too_narrow(middle) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    family.check_size(low, max_nodes)?;
    if family.surely_above(low, w) || width(family, low) != w { Err(BLOB_LENGTH) } else { Ok(low) }
}
