//! Bit strings, blobs and the natural encoding.

use std::collections::HashSet;

use rand::RngExt;
use treerank::bitvec::prelude::*;
use treerank::{BigUint, Binary, Dary, Family, Labeled, Ordered, Rooted};

use crate::support::{all_families, assert_fails, rng, with_family};

fn bits_of(value: usize, width: usize) -> BitVec<u8, Msb0> {
    (0..width).rev().map(|at| value >> at & 1 == 1).collect()
}

#[test]
fn every_small_tree_and_every_small_bit_string() {
    fn check(name: &str, family: impl Family) {
        for n in family.least_size().. {
            let count = usize::try_from(family.count(n).unwrap()).unwrap();
            if count > 60_000 {
                break;
            }
            let trees: Vec<_> = family.list(n).unwrap().collect();
            let texts: HashSet<_> = trees.iter().map(ToString::to_string).collect();
            assert_eq!((trees.len(), texts.len()), (count, count), "{name} {n}");
            let width = count.next_power_of_two().ilog2() as usize;
            for rank in 0..1 << width {
                let bits = bits_of(rank, width);
                let Some(tree) = trees.get(rank) else {
                    assert_fails!(family.decode_bits(n, &bits), RankOutOfRange { .. });
                    continue;
                };
                assert_eq!(
                    (family.size(tree).unwrap(), family.rank(tree).unwrap()),
                    (n, rank.into())
                );
                assert_eq!(family.encode_bits(tree).unwrap(), bits);
                assert_eq!(&family.decode_bits(n, &bits).unwrap(), tree);
            }
        }
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn every_blob_of_up_to_two_bytes_is_the_next_tree() {
    fn check(name: &str, family: impl Family) {
        let ones = (0..=u8::MAX).map(|byte| vec![byte]);
        let twos = (0..=u16::MAX).map(|pair| pair.to_be_bytes().to_vec());
        let trees = (family.least_size()..).flat_map(|n| family.list(n).unwrap());
        for (blob, tree) in [vec![]].into_iter().chain(ones).chain(twos).zip(trees) {
            assert_eq!(family.encode(&tree).unwrap(), blob, "{name}");
            assert_eq!(family.decode(&blob).unwrap(), tree);
        }
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn blobs_grow_a_byte_exactly_when_the_shorter_ones_run_out() {
    let mut first = BigUint::ZERO;
    for len in 1..=16 {
        first = first * 256u16 + 1u8;
        let blob = |index: BigUint| Binary.encode(&Binary.at_index(index).unwrap()).unwrap();
        assert_eq!((blob(&first - 1u8), blob(first.clone())), (vec![0xff; len - 1], vec![0; len]));
    }
}

#[test]
fn trees_round_trip_across_every_boundary() {
    fn check(name: &str, family: impl Family) {
        let mut rng = rng(1);
        for n in (family.least_size()..140).chain([255, 256, 257, 1000]) {
            let (width, last) = (family.bit_width(n).unwrap(), family.count(n).unwrap() - 1u8);
            let ends = [BigUint::ZERO, last].map(|rank| family.unrank(n, rank).unwrap());
            for tree in ends.into_iter().chain([family.random(n, &mut rng).unwrap()]) {
                let (bits, blob) =
                    (family.encode_bits(&tree).unwrap(), family.encode(&tree).unwrap());
                assert_eq!(bits.len() as u64, width, "{name} {n}");
                assert!(blob.len() as u64 <= width / 8 + 1);
                assert_eq!(family.decode_bits(n, &bits).unwrap(), tree);
                assert_eq!(family.decode(&blob).unwrap(), tree);
            }
        }
    }
    all_families().chain(["dary:2"]).for_each(|name| with_family!(name, check));
}

#[test]
fn any_bytes_are_one_trees_blob_or_refused() {
    fn check(name: &str, family: impl Family) {
        let (mut rng, mut accepted) = (rng(2), 0);
        for len in (0..60).cycle().take(3000) {
            let mut blob: Vec<u8> = (0..len).map(|_| rng.random()).collect();
            blob.iter_mut().take(1).for_each(|first| *first >>= rng.random_range(0..8));
            if let Ok(tree) = family.decode(&blob) {
                assert_eq!(family.encode(&tree).unwrap(), blob, "{name}");
                accepted += usize::from(len > 16);
            }
        }
        assert!((20..2000).contains(&accepted), "{name}: {accepted}");
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn trees_pack_at_any_bit_offset() {
    fn check<F: Family>(name: &str, family: F) {
        let sizes = [3, 1, 100, 20, 2, 333].map(|n| family.least_size().max(n));
        let trees = sizes.map(|n| family.random(n, &mut rng(3)).unwrap());
        let mut packed = bitvec![u32, Lsb0; 1, 0, 1];
        trees.iter().for_each(|tree| family.append_bits(tree, &mut packed).unwrap());
        let mut rest = &packed[3..];
        for (n, tree) in sizes.into_iter().zip(&trees) {
            let found;
            (found, rest) = family.read_bits(n, rest).unwrap();
            assert_eq!(&found, tree, "{name}");
        }
        assert!(rest.is_empty());

        let mut bits = family.encode_bits(&trees[2]).unwrap();
        assert_fails!(family.decode_bits(100, &bits[1..]), Truncated { .. });
        bits.push(false);
        assert_fails!(family.decode_bits(100, &bits), NonCanonical { .. });

        let mut buffer = vec![0xff];
        family.append_blob(&trees[5], &mut buffer).unwrap();
        assert_eq!(buffer, [vec![0xff], family.encode(&trees[5]).unwrap()].concat());
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn a_binary_blob_is_never_longer_than_the_natural_bytes() {
    for n in 0..400usize {
        let last = Binary.unrank(n, Binary.count(n).unwrap() - 1u8).unwrap();
        assert!(Binary.encode(&last).unwrap().len() <= (2 * n).div_ceil(8), "{n}");
    }
    for (n, len) in [(19, 4), (36, 8), (100, 24), (1000, 249), (10_000, 2498)] {
        assert_eq!(Binary.encode(&Binary.random(n, &mut rng(4)).unwrap()).unwrap().len(), len);
    }
}

#[test]
fn bad_blobs_get_their_own_errors() {
    let blob = Binary.encode(&Binary.random(100, &mut rng(5)).unwrap()).unwrap();
    assert_fails!(Binary.decode(&[&[0], &blob[..]].concat()), NonCanonical { .. });
    assert_fails!(
        Binary.decode(&[&[blob[0] << 1], &blob[1..]].concat()),
        BlobLength { bits: 191, .. }
    );
    assert_fails!(Binary.decode(&[0xff; 16]), NonCanonical { .. });
}

#[test]
fn a_family_refuses_other_arities_and_sizes() {
    let ternary = Dary::new(3).unwrap().unrank(1, 0u8).unwrap();
    assert_fails!(
        Dary::new(4).unwrap().encode(&ternary),
        ArityMismatch { expected: 4, found: 3, .. }
    );
    assert_fails!(Dary::new(4).unwrap().encode_natural(&ternary), ArityMismatch { .. });
    let labeled = Labeled::new(3).unwrap().unrank(2, 0u8).unwrap();
    assert_fails!(Labeled::new(2).unwrap().rank(&labeled), ArityMismatch { .. });
    for arity in [0, 1, 1 << 30, usize::MAX] {
        assert_fails!(Dary::new(arity), InvalidArity { .. });
        assert_fails!(Labeled::new(arity), InvalidArity { .. });
    }
    assert_fails!(Ordered.count(0), SizeTooSmall { n: 0, least: 1, .. });
    assert_fails!(Rooted.random(0, &mut rng(0)), SizeTooSmall { .. });
}

#[test]
fn the_natural_encoding_is_a_bit_for_each_place() {
    let ternary = Dary::new(3).unwrap();
    for n in (1..140).chain([1000]) {
        let tree = Binary.random(n, &mut rng(6)).unwrap();
        let bits: BitVec<u8, Msb0> = tree.degrees().take(2 * n).map(|degree| degree > 0).collect();
        assert_eq!(Binary.encode_natural(&tree).unwrap(), bits);
        assert_eq!(Binary.decode_natural(&bits).unwrap(), tree);

        let tree = ternary.random(n, &mut rng(6)).unwrap();
        let bits: BitVec<u8, Msb0> = tree.degrees().take(3 * n).map(|degree| degree > 0).collect();
        assert_eq!(ternary.encode_natural(&tree).unwrap(), bits);
        assert_eq!(ternary.decode_natural(&bits).unwrap(), tree);

        let tree = Ordered.random(n, &mut rng(6)).unwrap();
        let bits: BitVec<u8, Msb0> = tree.to_parentheses().chars().map(|c| c == '(').collect();
        assert_eq!(Ordered.encode_natural(&tree).unwrap(), bits);
        assert_eq!(Ordered.decode_natural(&bits).unwrap(), tree);
    }
}

#[test]
fn only_trees_decode_from_natural_bits() {
    let accepted = |len: usize, decodes: &dyn Fn(&BitSlice<u8, Msb0>) -> bool| {
        (0..1 << len).filter(|&value| decodes(&bits_of(value, len))).count()
    };
    let binary: Vec<_> =
        (0..9).map(|len| accepted(len, &|b| Binary.decode_natural(b).is_ok())).collect();
    assert_eq!(binary, [1, 0, 1, 0, 2, 0, 5, 0, 14]);
    let ordered: Vec<_> =
        (0..9).map(|len| accepted(len, &|b| Ordered.decode_natural(b).is_ok())).collect();
    assert_eq!(ordered, [0, 0, 1, 0, 1, 0, 2, 0, 5]);
    let early: BitVec<u8, Msb0> = (0..300).map(|at| !(100..250).contains(&at)).collect();
    assert_fails!(Binary.decode_natural(&early), Unbalanced { at: 200, .. });
    assert_fails!(Ordered.decode_natural(&early[..250]), Unbalanced { at: 199, .. });
}
