//! Our time over a peer's, measured in turns in one run: `ratio NAME VALUE TARGET`.
//!
//! Folders of Newick files, given as arguments, replace the sample in the archive's rows.

mod support;

use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use support::{Boxed, boxed, from_boxed, random_trees, to_boxed};
use treerank::{Binary, Dary, Family, Ordered, Permutations, ValuedBinaryTree};

/// The nodes that one turn codes, at the sizes below it.
const BATCH: usize = 200_000;
const LEAST_TURNS: usize = 5;
const LEAST_TIME: Duration = Duration::from_secs(2);

/// The least time of each job, in seconds, over turns in which each runs once.
fn race<const N: usize>(mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let (start, mut best, mut turns) = (Instant::now(), [f64::MAX; N], 0);
    while turns < LEAST_TURNS || start.elapsed() < LEAST_TIME {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let start = Instant::now();
            job();
            *best = best.min(start.elapsed().as_secs_f64());
        }
        turns += 1;
    }
    best
}

/// A job that does `work` on each input, and drops the result.
fn each<T, R>(inputs: &[T], mut work: impl FnMut(&T) -> R) -> impl FnMut() {
    move || inputs.iter().for_each(|input| drop(black_box(work(black_box(input)))))
}

fn all<T, R>(inputs: &[T], work: impl FnMut(&T) -> R) -> Vec<R> {
    inputs.iter().map(work).collect()
}

/// Prints a ratio, and on standard error the two times in nanoseconds for each of `units`.
fn report(name: &str, ours: f64, peer: f64, units: usize, target: f64) {
    println!("ratio {name} {:.2} {target}", ours / peer);
    let [ours, peer] = [ours, peer].map(|seconds| seconds * 1e9 / units as f64);
    eprintln!("      {ours:.1} ns against {peer:.1} ns");
}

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

fn archive(name: &str, folders: &[PathBuf]) {
    let files = folders.iter().flat_map(|folder| support::tree_files(folder));
    let texts: Vec<_> = files.map(|file| file.1).collect();
    let bytes = texts.iter().map(Vec::len).sum();
    let (encode, compress) =
        (|text: &Vec<u8>| support::archive(text), |text: &Vec<u8>| support::bzip2(text));
    let [ours, bzip2] = race([&mut each(&texts, encode), &mut each(&texts, compress)]);
    report(&format!("archive-encode-{name}"), ours, bzip2, bytes, 2.0);
    let [ours, bzip2] = race([
        &mut each(&all(&texts, encode), |stored| support::unarchive(stored)),
        &mut each(&all(&texts, compress), |stored| {
            support::read_all(bzip2::read::BzDecoder::new(&stored[..]))
        }),
    ]);
    report(&format!("archive-decode-{name}"), ours, bzip2, bytes, 5.0);
}

fn rows() {
    [19, 1_000, 1_000_000].into_iter().for_each(blobs);
    [1_000, 1_000_000].into_iter().for_each(boxed_values);
    scaling("binary", &Binary);
    scaling("ordered", &Ordered);
    scaling("dary:3", &Dary::new(3).unwrap());
    permutation();
    exact_rank();
    archive("sample", &[support::project("samples")]);
}

fn main() {
    match &support::folders()[..] {
        // The peers recurse on a tree's depth.
        [] => std::thread::Builder::new().stack_size(1 << 28).spawn(rows).unwrap().join().unwrap(),
        folders => archive("folders", folders),
    }
}
