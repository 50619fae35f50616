//! Blobs, records and ranks.

use std::hint::black_box;

use treerank::{Binary, Dary, Family, Ordered, Permutations, ValuedBinaryTree};

use crate::race::{all, each, race, report};
use crate::support::{Boxed, boxed, from_boxed, random_trees, to_boxed};

/// The nodes that one turn codes, at the sizes below it.
const BATCH: usize = 200_000;

fn blobs(n: usize) {
    let trees = random_trees(&Binary, n, BATCH);
    let (boxes, nodes) = (all(&trees, |tree| boxed(tree, |_| ())), n * trees.len());
    let encode = |tree: &_| Binary.encode(tree).unwrap();
    let to_postcard = |root: &Boxed<()>| postcard::to_allocvec(root).unwrap();
    let to_bitcode = |root: &Boxed<()>| bitcode::encode(root).unwrap();
    let [ours, postcard, bitcode] = race([
        &mut each(&trees, encode),
        &mut each(&boxes, to_postcard),
        &mut each(&boxes, to_bitcode),
    ]);
    report(&format!("binary-encode-{n}"), ours, postcard.min(bitcode), nodes, 0.8);

    let stored = [all(&trees, encode), all(&boxes, to_postcard), all(&boxes, to_bitcode)];
    assert_eq!(Binary.decode(&stored[0][0]).unwrap(), trees[0]);
    let [ours, postcard, bitcode] = race([
        &mut each(&stored[0], |blob| Binary.decode(blob).unwrap()),
        &mut each(&stored[1], |bytes| postcard::from_bytes::<Boxed<()>>(bytes).unwrap()),
        &mut each(&stored[2], |bytes| bitcode::decode::<Boxed<()>>(bytes).unwrap()),
    ]);
    report(&format!("binary-decode-{n}"), ours, postcard.min(bitcode), nodes, 0.6);
}

fn boxed_values(n: usize) {
    let boxes = all(&random_trees(&Binary, n, BATCH), |tree| boxed(tree, |node| node as u8));
    let write = |root: &Boxed<u8>| postcard::to_allocvec(&from_boxed(root)).unwrap();
    let read =
        |bytes: &[u8]| to_boxed(postcard::from_bytes::<ValuedBinaryTree<u8>>(bytes).unwrap());
    let plain = |root: &Boxed<u8>| postcard::to_allocvec(root).unwrap();
    assert!(read(&write(&boxes[0])) == boxes[0]);
    let [ours, postcard] = race([
        &mut each(&boxes, |root| read(&write(root))),
        &mut each(&boxes, |root| postcard::from_bytes::<Boxed<u8>>(&plain(root)).unwrap()),
    ]);
    report(&format!("boxed-u8-round-trip-{n}"), ours, postcard, n * boxes.len(), 1.5);
    let size = write(&boxes[0]).len() as f64 / plain(&boxes[0]).len() as f64;
    println!("ratio boxed-u8-size-{n} {size:.3} {:.3}", 10.0 / 24.0);
}

fn scaling<F: Family>(name: &str, family: &F) {
    const TOTAL: usize = 10_000_000;
    let trees = [TOTAL, 100_000].map(|n| random_trees(family, n, TOTAL));
    let (encode, decode) = (
        |tree: &F::Tree| family.encode(tree).unwrap(),
        |blob: &Vec<u8>| family.decode(blob).unwrap(),
    );
    let blobs = trees.each_ref().map(|trees| all(trees, encode));
    let [large, small] = race([&mut each(&trees[0], encode), &mut each(&trees[1], encode)]);
    report(&format!("scaling-{name}-encode"), large, small, TOTAL, 1.3);
    let [large, small] = race([&mut each(&blobs[0], decode), &mut each(&blobs[1], decode)]);
    report(&format!("scaling-{name}-decode"), large, small, TOTAL, 1.3);
}

fn permutation() {
    const N: usize = 1_000_000;
    let orders = random_trees(&Permutations, N, N);
    let blobs = all(&orders, |order| Permutations.encode(order).unwrap());
    let [encode, decode, sort] = race([
        &mut each(&orders, |order| Permutations.encode(order).unwrap()),
        &mut each(&blobs, |blob| Permutations.decode(blob).unwrap()),
        &mut each(&orders, |order| black_box(&mut order.as_slice().to_vec()).sort_unstable()),
    ]);
    report("permutation-encode", encode, sort, N, 10.0);
    report("permutation-decode", decode, sort, N, 10.0);
}

fn exact_rank() {
    const N: usize = 100_000;
    let trees = random_trees(&Binary, N, 3 * N);
    let ranks = all(&trees, |tree| Binary.rank(tree).unwrap());
    let other = &ranks[0] ^ &ranks[1];
    let [rank, unrank, product] = race([
        &mut each(&trees, |tree| Binary.rank(tree).unwrap()),
        &mut each(&ranks, |rank| Binary.unrank(N, rank.clone()).unwrap()),
        &mut each(&ranks, |rank| rank * &other),
    ]);
    report("binary-rank", rank, product, N * trees.len(), 300.0);
    report("binary-unrank", unrank, product, N * trees.len(), 300.0);
}

pub fn rows() {
    [19, 1_000, 1_000_000].into_iter().for_each(blobs);
    [1_000, 1_000_000].into_iter().for_each(boxed_values);
    scaling("binary", &Binary);
    scaling("ordered", &Ordered);
    scaling("dary:3", &Dary::new(3).unwrap());
    permutation();
    exact_rank();
}
