//! Blobs, records and ranks.

use std::hint::black_box;

use treerank::{
    BigUint, Binary, Dary, Family, Free, Multifurcating, Ordered, OrderedTree, Permutations,
    Rooted, Unordered, UnorderedBinary, Unrooted, ValuedBinaryTree,
};

use crate::race::{NO_TARGET, all, each, race, report};
use crate::support::{
    Boxed, Branch, boxed, from_boxed, random_trees, real_shapes, shapes_of, to_boxed,
};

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
    let target = if n < 1_000 { 0.8 } else { 0.6 };
    report(&format!("binary-encode-{n}"), ours, postcard.min(bitcode), nodes, target);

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
    // A node takes 10 bits where postcard takes 24. The lengths of the shape and of the list of
    // values come on top, as two varints.
    const MOST_HEADER_BYTES: usize = 8;
    let [ours, most, postcard] =
        [write(&boxes[0]).len(), 10 * n / 8 + MOST_HEADER_BYTES, plain(&boxes[0]).len()];
    let [size, target] = [ours, most].map(|bytes| bytes as f64 / postcard as f64);
    println!("ratio boxed-u8-size-{n} {size:.3} {target:.3}");
}

/// The shape model cannot win on a uniform tree, so its record should cost little more than its blob.
fn records<F: Family>(name: &str, family: &F, n: usize) {
    let trees = random_trees(family, n, 5 * BATCH);
    let [record, blob] = race([
        &mut each(&trees, |tree| family.encode_record(tree).unwrap()),
        &mut each(&trees, |tree| family.encode(tree).unwrap()),
    ]);
    report(&format!("{name}-record-{n}"), record, blob, n * trees.len(), 2.0);
}

/// Blobs and records of regular shapes, each over the faster of postcard and bitcode.
fn regular_shapes(name: &str, shapes: &[OrderedTree]) {
    let (roots, nodes) =
        (all(shapes, Branch::new), shapes.iter().map(OrderedTree::node_count).sum());
    let report_both = |way: &str, [blob, record, postcard, bitcode]: [f64; 4]| {
        for (encoding, ours) in [("blob", blob), ("record", record)] {
            report(
                &format!("{encoding}-{way}-{name}"),
                ours,
                postcard.min(bitcode),
                nodes,
                NO_TARGET,
            );
        }
    };
    let to_blob = |shape: &OrderedTree| Ordered.encode(shape).unwrap();
    let to_record = |shape: &OrderedTree| Ordered.encode_record(shape).unwrap();
    let to_postcard = |root: &Branch| postcard::to_allocvec(root).unwrap();
    let to_bitcode = |root: &Branch| bitcode::encode(root).unwrap();
    let encoding = race([
        &mut each(shapes, to_blob),
        &mut each(shapes, to_record),
        &mut each(&roots, to_postcard),
        &mut each(&roots, to_bitcode),
    ]);
    report_both("encode", encoding);
    let decoding = race([
        &mut each(&all(shapes, to_blob), |blob| Ordered.decode(blob).unwrap()),
        &mut each(&all(shapes, to_record), |record| Ordered.decode_record(record).unwrap()),
        &mut each(&all(&roots, to_postcard), |bytes| {
            postcard::from_bytes::<Branch>(bytes).unwrap()
        }),
        &mut each(&all(&roots, to_bitcode), |bytes| bitcode::decode::<Branch>(bytes).unwrap()),
    ]);
    report_both("decode", decoding);
}

/// The largest size whose count fits 128 bits.
fn most_small(family: &impl Family) -> usize {
    let fits = |&n: &usize| family.count(n).unwrap().bits() <= 128;
    (family.least_size()..).take_while(fits).last().unwrap()
}

/// A tree whose children have no order, beside an `ordered` tree of the same n. Where that one's
/// count would not fit 128 bits, the peer is the largest that does.
fn small_ranks<F: Family>(name: &str, family: &F) {
    const TREES: usize = 2_000;
    for n in [20, most_small(family)] {
        let peer_n = n.min(most_small(&Ordered));
        let trees = random_trees(family, n, TREES * n);
        let peers = random_trees(&Ordered, peer_n, TREES * peer_n);
        let ranks = all(&trees, |tree| family.rank(tree).unwrap());
        let peer_ranks = all(&peers, |tree| Ordered.rank(tree).unwrap());
        let [rank, peer_rank, unrank, peer_unrank] = race([
            &mut each(&trees, |tree| family.rank(tree).unwrap()),
            &mut each(&peers, |tree| Ordered.rank(tree).unwrap()),
            &mut each(&ranks, |rank| family.unrank(n, rank.clone()).unwrap()),
            &mut each(&peer_ranks, |rank| Ordered.unrank(peer_n, rank.clone()).unwrap()),
        ]);
        report(&format!("{name}-rank-{n}"), rank, peer_rank, TREES, 10.0);
        report(&format!("{name}-unrank-{n}"), unrank, peer_unrank, TREES, 10.0);
    }
}

/// A listing past 128 bits counts once, so it must beat unranking the same trees one by one.
fn listing<F: Family>(name: &str, family: &F, n: usize) {
    const TREES: usize = 200;
    let ranks: Vec<_> = (0..TREES).map(BigUint::from).collect();
    let [list, unrank] = race([
        &mut || family.list(n).unwrap().take(TREES).for_each(|tree| drop(black_box(tree))),
        &mut each(&ranks, |rank| family.unrank(n, rank.clone()).unwrap()),
    ]);
    report(&format!("{name}-list-{n}"), list, unrank, TREES, 1.0);
}

/// A node of a tree of 10⁷, beside a node of a smaller one.
fn scaling<F: Family>(name: &str, family: &F, smaller: usize, target: f64) {
    const TOTAL: usize = 10_000_000;
    let trees = [TOTAL, smaller].map(|n| random_trees(family, n, TOTAL));
    let (encode, decode) = (
        |tree: &F::Tree| family.encode(tree).unwrap(),
        |blob: &Vec<u8>| family.decode(blob).unwrap(),
    );
    let blobs = trees.each_ref().map(|trees| all(trees, encode));
    let [large, small] = race([&mut each(&trees[0], encode), &mut each(&trees[1], encode)]);
    report(&format!("scaling-{name}-encode"), large, small, TOTAL, target);
    let [large, small] = race([&mut each(&blobs[0], decode), &mut each(&blobs[1], decode)]);
    report(&format!("scaling-{name}-decode"), large, small, TOTAL, target);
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
    for n in [1_000, 1_000_000] {
        records("binary", &Binary, n);
        records("ordered", &Ordered, n);
    }
    for (name, text) in real_shapes() {
        regular_shapes(&name, &shapes_of(&text));
    }
    small_ranks("unordered", &Unordered);
    small_ranks("free", &Free);
    small_ranks("unordered-binary", &UnorderedBinary);
    small_ranks("multifurcating", &Multifurcating);
    small_ranks("unrooted", &Unrooted);
    listing("binary", &Binary, 1_000);
    listing("permutation", &Permutations, 1_000);
    scaling("binary", &Binary, 100_000, 1.3);
    scaling("ordered", &Ordered, 100_000, 1.3);
    scaling("dary:3", &Dary::new(3).unwrap(), 100_000, 1.3);
    // A parent array is read all over, so a node costs more once the tree has left the caches.
    scaling("rooted", &Rooted, 1_000_000, 2.5);
    permutation();
    exact_rank();
}
