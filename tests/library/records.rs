//! Records and the shape model.

use rand::RngExt;
use treerank::{Binary, BinaryTree, Family, NewickReader, Ordered, OrderedTree};

use crate::support::{all_families, assert_fails, peak, project, rng, with_family};

fn real_shapes(name: &str) -> Vec<OrderedTree> {
    let file = std::fs::File::open(project(&format!("benches/data/{name}.nwk"))).unwrap();
    NewickReader::new(file).map(|tree| tree.unwrap().into_shape()).collect()
}

#[test]
fn records_follow_one_another_and_cost_at_most_a_varint() {
    fn check(name: &str, family: impl Family) {
        let sizes = [1, 2, 7, 40, 130, 1000].map(|n| family.least_size().max(n));
        let trees = sizes.map(|n| family.random(n, &mut rng(1)).unwrap());
        let mut stream = Vec::new();
        for tree in &trees {
            let (start, blob) = (stream.len(), family.encode(tree).unwrap().len());
            family.append_record(tree, &mut stream).unwrap();
            assert!(stream.len() - start <= blob + 1 + usize::from(blob >= 32), "{name}");
        }
        let mut rest = &stream[..];
        for tree in trees {
            let found;
            (found, rest) = family.read_record(rest).unwrap();
            assert_eq!(found, tree);
        }
        assert!(rest.is_empty());
        assert_fails!(family.decode_record(&stream), NonCanonical { .. });
    }
    all_families().for_each(|name| with_family!(name, check));
}

/// The bounds are the best of `xz -9e`, `zstd -19` and `bzip2 -9`, on the text and on the 2n bits.
#[test]
fn real_shapes_beat_the_general_compressors() {
    for (name, best) in [("file-tree", 1622), ("json", 1117), ("xml", 1394), ("word-trie", 18_157)]
    {
        let mut total = 0;
        for shape in real_shapes(name) {
            let record = Ordered.encode_record(&shape).unwrap();
            assert!(Ordered.decode_record(&record).unwrap() == shape);
            total += record.len();
        }
        assert!(total < best, "{name}: {total}");
    }
}

#[test]
fn the_model_can_be_skipped() {
    let tree = (0..7).fold(BinaryTree::leaf(), |half, _| BinaryTree::join(&half, &half).unwrap());
    let plain = Binary.with_model(false).with_limits(treerank::Limits::new());
    let (modelled, blob) = (Binary.encode_record(&tree).unwrap(), Binary.encode(&tree).unwrap());
    assert_eq!(plain.encode_record(&tree).unwrap(), [&[4 * blob.len() as u8], &blob[..]].concat());
    assert!(modelled.len() < blob.len() / 2);
    assert_eq!(plain.decode_record(&modelled).unwrap(), tree);
}

/// The model's tables are far larger than the tree, so memory shows whether it was tried.
#[test]
fn a_uniform_tree_is_not_modelled() {
    for (n, seed) in [(1000, 3), (20_000, 4), (300_000, 5)] {
        let tree = Binary.random(n, &mut rng(seed)).unwrap();
        let held = peak(|| drop(Binary.encode_record(&tree).unwrap()));
        assert!(held < 2 * n + 1000, "{n}: {held}");
    }
}

#[test]
fn a_tree_that_looks_uniform_but_repeats_itself_is_modelled() {
    for n in [300, 5000] {
        let half = Binary.random(n, &mut rng(6)).unwrap();
        let tree = BinaryTree::join(&half, &half).unwrap();
        let (record, blob) = (Binary.encode_record(&tree).unwrap(), Binary.encode(&tree).unwrap());
        assert!(record.len() < blob.len(), "{n}");
    }
}

/// A search tree of random keys has more cherries than a uniform tree, and no long repeats.
#[test]
fn a_random_tree_that_is_not_uniform_is_modelled() {
    let (mut rng, mut degrees, mut sizes) = (rng(7), Vec::new(), vec![5000usize]);
    while let Some(size) = sizes.pop() {
        degrees.push(if size == 0 { 0 } else { 2 });
        if size > 0 {
            let left = rng.random_range(0..size);
            sizes.extend([size - 1 - left, left]);
        }
    }
    let tree = BinaryTree::from_degrees(degrees).unwrap();
    assert!(Binary.encode_record(&tree).unwrap().len() < Binary.encode(&tree).unwrap().len());
}

#[test]
fn every_cut_is_truncated_and_no_flip_panics() {
    fn check<F: Family>(family: &F, tree: &F::Tree) {
        let record = family.encode_record(tree).unwrap();
        for cut in 0..record.len() {
            assert_fails!(family.decode_record(&record[..cut]), Truncated { found, needed, .. }
                if *found == cut as u64 && (cut + 1..=record.len()).contains(&(*needed as usize)));
        }
        for bit in 0..8 * record.len() {
            let mut changed = record.clone();
            changed[bit / 8] ^= 1 << (bit % 8);
            assert!(family.decode_record(&changed).ok().as_ref() != Some(tree), "bit {bit}");
        }
    }
    fn random(_: &str, family: impl Family) {
        [9, 150].iter().for_each(|&n| check(&family, &family.random(n, &mut rng(2)).unwrap()));
    }
    all_families().for_each(|name| with_family!(name, random));
    real_shapes("python-functions").iter().take(30).for_each(|shape| check(&Ordered, shape));
}
