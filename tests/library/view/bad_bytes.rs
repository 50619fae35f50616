//! Views that are cut short, flipped, or wrong under a checksum that holds.

use rand::RngExt;
use treerank::view::View;

use super::{labeled, shapes, sorted};
use crate::support::{assert_fails, rng};

#[path = "any_query.rs"]
mod any_query;

fn samples() -> [Vec<u8>; 3] {
    let tree = labeled(60, 6);
    [
        View::encode(&shapes(600)[5]),
        View::encode_labeled(&sorted(&tree)),
        View::encode_labeled(&tree),
    ]
    .map(Result::unwrap)
}

#[test]
fn a_view_of_another_length_does_not_open() {
    assert_fails!(View::open(&[]), NotAView);
    assert_fails!(View::open(b"(a,b);"), NotAView);
    for bytes in samples() {
        let len = bytes.len() as u64;
        for cut in 1..bytes.len() {
            assert_fails!(View::open(&bytes[..cut]), Truncated { needed, .. } if (cut as u64 + 1..=len).contains(needed));
        }
        assert_fails!(View::open(&[&bytes[..], &[0]].concat()), Damaged { offset, .. } if *offset == len);
    }
}

#[test]
fn every_flipped_bit_is_found_and_harms_no_query() {
    for bytes in samples() {
        for bit in 0..8 * bytes.len() {
            let mut bytes = bytes.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            if let Ok(view) = View::open(&bytes) {
                assert_fails!(view.verify(), Damaged { .. });
                any_query::check(&bytes);
            }
        }
    }
}

#[test]
fn noise_harms_no_query() {
    const HEADER_LEN: usize = 24;
    let mut rng = rng(1);
    let labeled = View::encode_labeled(&sorted(&labeled(2500, 90)));
    let bare = shapes(2500).into_iter().chain(shapes(17_000)).map(|shape| View::encode(&shape));
    for mut bytes in bare.chain([labeled]).map(Result::unwrap) {
        for _ in 0..12 {
            let start = rng.random_range(HEADER_LEN..bytes.len());
            let fill = [Some(0), Some(0xff), None][rng.random_range(0..3)];
            let part = bytes[start..].iter_mut().take(1 << rng.random_range(0..10));
            part.for_each(|byte| *byte = fill.unwrap_or_else(|| rng.random()));
            any_query::check(&bytes);
        }
    }
}

#[test]
fn damage_is_told_with_the_place_of_its_part() {
    // SPEC.md's view of `(()()())` with labels: the word begins at 24, the numbers at 32, and the
    // labels' text at 34.
    let tree = treerank::Tree::new("(,,);".parse().unwrap(), vec!["", "b", "a", "b"]).unwrap();
    for (at, byte, part) in [(25, 0x01, 24), (32, 0xff, 32), (35, b'a', 34)] {
        let mut bytes = View::encode_labeled(&tree).unwrap();
        bytes[at] = byte;
        bytes.truncate(bytes.len() - 4);
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        assert_fails!(View::open(&bytes).unwrap().verify(), Damaged { offset, .. } if *offset == part);
    }
}
