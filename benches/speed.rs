//! Times for each size and kind of tree, as nodes a second. `ratios` has the comparisons.

mod support;

use std::hint::black_box;

use divan::Bencher;
use divan::counter::{BytesCount, ItemsCount};
use support::{Boxed, Branch, boxed, random_trees};
use treerank::{Binary, BinaryTree, Family, NewickReader, Ordered, OrderedTree, Permutations};

const SIZES: [usize; 6] = [19, 36, 1_000, 100_000, 1_000_000, 10_000_000];
const SETS: [&str; 3] = ["file-tree", "python-functions", "python-modules"];
const BATCH: usize = 200_000;

fn main() {
    // The peers recurse on a tree's depth.
    let run = || divan::Divan::default().sample_count(5).sample_size(1).config_with_args().main();
    std::thread::Builder::new().stack_size(1 << 31).spawn(run).unwrap().join().unwrap();
}

fn time<T, R>(bencher: Bencher, nodes: usize, inputs: &[T], work: impl Fn(&T) -> R) {
    let all = || inputs.iter().for_each(|input| drop(black_box(work(input))));
    bencher.counter(ItemsCount::new(nodes)).bench_local(all);
}

fn random(n: usize) -> (usize, Vec<BinaryTree>) {
    (n * BATCH.div_ceil(n), random_trees(&Binary, n, BATCH))
}

fn path(n: usize) -> (usize, Vec<BinaryTree>) {
    let degrees = std::iter::repeat_n(2, n).chain(std::iter::repeat_n(0, n + 1));
    (n * BATCH.div_ceil(n), vec![BinaryTree::from_degrees(degrees).unwrap(); BATCH.div_ceil(n)])
}

fn text(name: &str) -> Vec<u8> {
    std::fs::read(support::project(&format!("benches/data/{name}.nwk"))).unwrap()
}

fn real(name: &str) -> (usize, Vec<OrderedTree>) {
    let shapes = support::shapes_of(&text(name));
    (shapes.iter().map(OrderedTree::node_count).sum(), shapes)
}

/// A module with an `encode` and a `decode` benchmark of one codec on one kind of tree.
macro_rules! codec {
    ($name:ident, $trees:ident($arg:ty = $args:expr), $prepare:expr, $encode:expr, $decode:expr) => {
        mod $name {
            use crate::*;

            #[divan::bench(args = $args)]
            fn encode(bencher: Bencher, arg: $arg) {
                let (nodes, trees) = $trees(arg);
                time(bencher, nodes, &trees.iter().map($prepare).collect::<Vec<_>>(), $encode);
            }

            #[divan::bench(args = $args)]
            fn decode(bencher: Bencher, arg: $arg) {
                let (nodes, trees) = $trees(arg);
                let values: Vec<_> = trees.iter().map($prepare).collect();
                time(bencher, nodes, &values.iter().map($encode).collect::<Vec<_>>(), $decode);
            }
        }
    };
}

/// A module with every codec on one kind of tree. `$peer` is the type that serde users have.
macro_rules! kind {
    ($trees:ident($arg:ty = $args:expr), $family:ident, $peer:ty, $to_peer:expr) => {
        mod $trees {
            codec!(
                blob,
                $trees($arg = $args),
                Clone::clone,
                |tree| $family.encode(tree).unwrap(),
                |blob| $family.decode(blob).unwrap()
            );
            codec!(
                record,
                $trees($arg = $args),
                Clone::clone,
                |tree| $family.encode_record(tree).unwrap(),
                |bytes| $family.decode_record(bytes).unwrap()
            );
            codec!(
                natural,
                $trees($arg = $args),
                Clone::clone,
                |tree| $family.encode_natural(tree).unwrap(),
                |bits| $family.decode_natural(bits).unwrap()
            );
            codec!(
                with_postcard,
                $trees($arg = $args),
                $to_peer,
                |root| postcard::to_allocvec(root).unwrap(),
                |bytes| postcard::from_bytes::<$peer>(bytes).unwrap()
            );
            codec!(
                with_bitcode,
                $trees($arg = $args),
                $to_peer,
                |root| bitcode::encode(root).unwrap(),
                |bytes| bitcode::decode::<$peer>(bytes).unwrap()
            );
        }
    };
}

kind!(random(usize = SIZES), Binary, Boxed<()>, |tree| boxed(tree, |_| ()));
kind!(path(usize = SIZES), Binary, Boxed<()>, |tree| boxed(tree, |_| ()));
kind!(real(&str = SETS), Ordered, Branch, Branch::new);

#[divan::bench]
fn permutation_rank(bencher: Bencher) {
    let orders = random_trees(&Permutations, 10_000, 1);
    time(bencher, 10_000, &orders, |order| Permutations.rank(order).unwrap());
}

#[divan::bench]
fn permutation_unrank(bencher: Bencher) {
    let rank = Permutations.rank(&random_trees(&Permutations, 10_000, 1)[0]).unwrap();
    time(bencher, 10_000, &[rank], |rank| Permutations.unrank(10_000, rank.clone()).unwrap());
}

#[divan::bench]
fn newick_with_names_and_lengths(bencher: Bencher) {
    let text = std::fs::read(support::project("samples/posterior.nwk")).unwrap();
    let read = || {
        NewickReader::new(&text[..]).map(|tree| tree.unwrap().nodes().node_count()).sum::<usize>()
    };
    bencher.counter(BytesCount::new(text.len())).bench_local(read);
}
