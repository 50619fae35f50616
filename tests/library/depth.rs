//! Huge and deep trees, on a small stack and in memory in proportion to them.

use std::iter::repeat_n;

use treerank::archive::Options;
use treerank::{
    Binary, BinaryTree, Dary, Family, Increasing, IncreasingTree, Labeled, LabeledTree, Ordered,
    OrderedTree, Permutation, Permutations, Phylogenies, Phylogeny, Rooted, RootedTree, Tree,
    Twintree, Twintrees,
};

use crate::support::{on_small_stack, pack, peak, rng, unpack};

const MILLION: usize = 1_000_000;

fn round_trip<F: Family>(family: &F, tree: &F::Tree, most_bytes: usize) {
    let held = peak(|| assert!(family.decode(&family.encode(tree).unwrap()).unwrap() == *tree));
    assert!(held < most_bytes, "{family:?}: {held} bytes");
}

fn left_path(n: usize) -> BinaryTree {
    BinaryTree::from_degrees(repeat_n(2, n).chain(repeat_n(0, n + 1))).unwrap()
}

fn path(n: usize) -> OrderedTree {
    OrderedTree::from_degrees(repeat_n(1, n - 1).chain([0])).unwrap()
}

#[test]
fn shapes_of_ten_million_nodes() {
    const N: usize = 10 * MILLION;
    on_small_stack(|| {
        let right = BinaryTree::from_degrees(repeat_n([2, 0], N).flatten().chain([0]));
        let zigzag = repeat_n([2, 2, 0], N / 2).flatten().chain(repeat_n(0, N / 2 + 1));
        let random = Binary.random(N, &mut rng(1));
        for tree in [random, Ok(left_path(N)), right, BinaryTree::from_degrees(zigzag)] {
            round_trip(&Binary, &tree.unwrap(), 2 * N);
        }
        let star = OrderedTree::from_degrees([N - 1].into_iter().chain(repeat_n(0, N - 1)));
        for tree in [star.unwrap(), path(N)] {
            round_trip(&Ordered, &tree, 2 * N);
        }
        let ternary = Dary::new(3).unwrap();
        round_trip(&ternary, &ternary.random(N / 3, &mut rng(1)).unwrap(), 2 * N);
    });
}

/// A query that walked the path, or the star's leaves, would make this take hours.
#[test]
fn many_queries_on_a_path_and_a_star() {
    let star = OrderedTree::from_degrees([MILLION].into_iter().chain(repeat_n(0, MILLION)));
    let (star, path, comb) = (star.unwrap(), path(MILLION), left_path(MILLION));
    for node in (1..MILLION).step_by(97) {
        assert_eq!((star.child(0, node - 1), star.degree(0)), (Some(node), MILLION));
        assert_eq!((star.parent(node), star.lca(node, MILLION)), (Some(0), Some(0)));
        assert_eq!((path.ancestor(node, node - 1), path.lca(1, node)), (Some(1), Some(1)));
        assert_eq!((path.depth(node), path.subtree_size(node)), (Some(node), MILLION - node));
        let leaf = 2 * MILLION - node;
        assert_eq!((comb.depth(leaf), comb.parent(leaf)), (Some(node + 1), Some(node)));
        assert_eq!(comb.ancestor(leaf, node), Some(1));
    }
}

#[test]
fn labeled_trees_of_a_million_nodes() {
    on_small_stack(|| {
        let sorted = Permutation::new((0..MILLION as u32).collect()).unwrap();
        let random = Permutations.random(MILLION, &mut rng(2)).unwrap();
        let most = 64 * MILLION;
        for order in [sorted.reverse(), sorted, random] {
            round_trip(&Permutations, &order, most);
            round_trip(
                &Labeled::new(2).unwrap(),
                &LabeledTree::from_permutation(2, &order).unwrap(),
                most,
            );
            let tree = IncreasingTree::from_permutation(&order).unwrap();
            round_trip(&Increasing, &tree, most);
            round_trip(&Rooted, &RootedTree::from_parents(tree.parents()).unwrap(), most);
            let comb = Phylogeny::join(&left_path(MILLION - 1), order.as_slice()).unwrap();
            round_trip(&Phylogenies, &comb, most);
            assert_eq!(comb.split().0.height(), MILLION - 1);
            let mut baxter = order.clone();
            assert!(peak(|| baxter = Twintree::from_permutation(&order).to_permutation()) < most);
            assert!(baxter.check_baxter().is_ok());
        }
    });
}

#[test]
fn twintrees_of_ten_thousand_nodes() {
    on_small_stack(|| {
        let sorted = Twintree::from_permutation(&Permutation::new((0..10_000).collect()).unwrap());
        for twins in [sorted, Twintrees.random(10_000, &mut rng(3)).unwrap()] {
            round_trip(&Twintrees, &twins, 64 * 10_000);
        }
    });
}

#[test]
fn deep_trees_in_every_form() {
    fn check<F: Family>(family: F, tree: F::Tree) {
        let slow = [treerank::Form::Bits, treerank::Form::Rank];
        for &form in family.forms().iter().filter(|form| !slow.contains(form)) {
            assert!(family.parse(&family.format(&tree, form).unwrap(), form).unwrap() == tree);
        }
        assert!(format!("{:?}", tree.clone()).len() > 100_000);
    }
    on_small_stack(|| {
        let n = 100_000;
        let sorted = Permutation::new((0..n as u32).collect()).unwrap();
        let increasing = IncreasingTree::from_permutation(&sorted).unwrap();
        check(Binary, left_path(n));
        check(Ordered, path(n));
        check(Labeled::new(2).unwrap(), LabeledTree::from_permutation(2, &sorted).unwrap());
        check(Rooted, RootedTree::from_parents(increasing.parents()).unwrap());
        check(Increasing, increasing);
        check(Phylogenies, Phylogeny::join(&left_path(n - 1), sorted.as_slice()).unwrap());
        let twins = Twintree::from_permutation(&sorted);
        assert!(twins.to_string().parse::<Twintree>().unwrap() == twins);
        let comb = left_path(20_000);
        assert!(Binary.unrank(20_000, Binary.rank(&comb).unwrap()).unwrap() == comb);
        let text = left_path(n).to_string().into_bytes();
        assert!(unpack(&pack(&text, Options::new())).unwrap() == text);
    });
}

#[test]
fn a_million_deep_through_serde() {
    on_small_stack(|| {
        let tree =
            Tree::unfold(0, |at: usize| (at as u8, (at + 1 < MILLION).then_some(at + 1))).unwrap();
        assert!(
            postcard::from_bytes::<Tree<u8>>(&postcard::to_allocvec(&tree).unwrap()).unwrap()
                == tree
        );
        assert!(
            serde_json::from_slice::<Tree<u8>>(&serde_json::to_vec(&tree).unwrap()).unwrap()
                == tree
        );
        let mut cbor = Vec::new();
        ciborium::into_writer(&tree, &mut cbor).unwrap();
        assert!(ciborium::from_reader::<Tree<u8>, _>(&cbor[..]).unwrap() == tree);
        assert_eq!(tree.fold(|_, below| 1 + below.sum::<usize>()), MILLION);
    });
}
