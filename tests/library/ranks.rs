//! Rank orders, against their definitions.

use std::collections::HashMap;

use rand::RngExt;
use treerank::{BigUint, Binary, Dary, Family, Form, Ordered, OrderedTree, Permutations};

use crate::support::{TABLED, all_families, assert_fails, permutations, rng, with_family};

fn listing(family: &impl Family, n: usize) -> Vec<String> {
    family.list(n).unwrap().map(|tree| tree.to_string()).collect()
}

/// All lists of `trees` trees with `inner` inner nodes, in the order that defines the ranks.
fn forests(arity: usize, trees: usize, inner: usize) -> Vec<String> {
    match (trees, inner) {
        (1, 0) => vec![String::new()],
        (1, _) => forests(arity, arity, inner - 1).iter().map(|all| format!("({all})")).collect(),
        _ => {
            let mut all = Vec::new();
            for size in 0..=inner {
                let rests = forests(arity, trees - 1, inner - size);
                for first in forests(arity, 1, size) {
                    all.extend(rests.iter().map(|rest| format!("{first},{rest}")));
                }
            }
            all
        }
    }
}

#[test]
fn small_shapes_come_in_the_published_order() {
    let binary = ["(,(,(,)));", "(,((,),));", "((,),(,));", "((,(,)),);", "(((,),),);"];
    assert_eq!(listing(&Binary, 3), binary);
    assert_eq!(listing(&Ordered, 4), ["(,,);", "(,());", "((),);", "((,));", "((()));"]);
}

#[test]
fn shapes_are_listed_by_their_first_child() {
    for (arity, most) in [(2, 10), (3, 6), (4, 5), (40, 3), (257, 2)] {
        for n in 0..=most {
            let expected: Vec<_> = forests(arity, 1, n).iter().map(|t| format!("{t};")).collect();
            assert_eq!(listing(&Dary::new(arity).unwrap(), n), expected, "{arity} {n}");
            assert!(arity > 2 || listing(&Binary, n) == expected);
        }
    }
}

/// Ranks shapes by the defining sums, with no shortcut.
struct Sums(usize, HashMap<(usize, usize), BigUint>);

impl Sums {
    fn count(&mut self, trees: usize, inner: usize) -> BigUint {
        let symbols = self.0 * inner + trees;
        let count = || match symbols {
            0 => BigUint::ONE,
            _ => {
                (0..inner).fold(BigUint::ONE, |c, k| c * (symbols - k) / (k + 1)) * trees / symbols
            }
        };
        self.1.entry((trees, inner)).or_insert_with(count).clone()
    }

    /// The size and rank of the subtree of `node`.
    fn rank(&mut self, tree: &OrderedTree, node: usize) -> (usize, BigUint) {
        let children: Vec<_> = tree.children(node).collect();
        let (mut inner, mut rank) = (0, BigUint::ZERO);
        for (after, &child) in children.iter().rev().enumerate() {
            let (size, own) = self.rank(tree, child);
            rank += own * self.count(after, inner);
            inner += size;
            (0..size).for_each(|k| rank += self.count(1, k) * self.count(after, inner - k));
        }
        (inner + usize::from(!children.is_empty()), rank)
    }
}

#[test]
fn large_shapes_rank_as_the_sums_say() {
    let mut rng = rng(1);
    for (arity, most) in [(2, 700), (3, 300), (8, 120), (40, 50), (300, 20)] {
        let (family, mut sums) = (Dary::new(arity).unwrap(), Sums(arity, HashMap::new()));
        for n in (1..80.min(most)).chain([most / 2, most]) {
            let count = family.count(n).unwrap();
            let mut trees = vec![family.random(n, &mut rng).unwrap()];
            for rank in [BigUint::ZERO, &count / 2u8, &count / 3u8, &count - 1u8] {
                trees.push(family.unrank(n, rank).unwrap());
            }
            for tree in trees {
                let rank = sums.rank(&tree.to_ordered(), 0).1;
                assert_eq!(family.rank(&tree).unwrap(), rank, "{arity} {tree}");
                assert_eq!(family.unrank(n, rank).unwrap(), tree);
            }
        }
    }
}

#[test]
fn ranks_around_each_size_of_the_left_subtree() {
    let n = 150;
    let mut first = BigUint::ZERO;
    for left in 0..n {
        let next = &first + Binary.count(left).unwrap() * Binary.count(n - 1 - left).unwrap();
        for rank in [first, &next - 1u8] {
            let tree = Binary.unrank(n, rank.clone()).unwrap();
            assert_eq!((tree.subtree_size(1) / 2, Binary.rank(&tree).unwrap()), (left, rank));
        }
        first = next;
    }
}

/// Around the middle, the sum over the smaller left subtrees passes half of the count.
#[test]
fn ranks_where_the_two_subtrees_are_nearly_equal() {
    let mut sums = Sums(2, HashMap::new());
    for (left, right) in [(79, 81), (79, 80), (80, 80), (80, 79), (81, 79)] {
        let [left, right] = [left, right].map(|n| Binary.random(n, &mut rng(6)).unwrap());
        let tree = treerank::BinaryTree::join(&left, &right).unwrap();
        assert_eq!(Binary.rank(&tree).unwrap(), sums.rank(&tree.to_ordered(), 0).1);
    }
}

#[test]
fn a_rank_of_many_digits_reads_back() {
    let order = Permutations.random(5000, &mut rng(7)).unwrap();
    let text = Permutations.format(&order, Form::Rank).unwrap();
    assert_eq!(Permutations.parse(&text, Form::Rank).unwrap(), order);
}

#[test]
fn an_ordered_tree_ranks_as_its_children_and_siblings() {
    fn binary(tree: &OrderedTree, nodes: &[usize]) -> String {
        let [first, rest @ ..] = nodes else { return String::new() };
        let children: Vec<_> = tree.children(*first).collect();
        format!("({},{})", binary(tree, &children), binary(tree, rest))
    }
    for n in [1, 2, 9, 70, 71, 300] {
        let tree = Ordered.random(n, &mut rng(2)).unwrap();
        let twin = binary(&tree, &tree.children(0).collect::<Vec<_>>()) + ";";
        assert_eq!(Ordered.rank(&tree).unwrap(), Binary.rank(&twin.parse().unwrap()).unwrap());
    }
}

#[test]
fn permutations_rank_in_lexicographic_order() {
    for n in 0..=7 {
        let listed: Vec<_> = Permutations.list(n).unwrap().map(|p| p.into_vec()).collect();
        assert_eq!(listed, permutations(n as u32));
    }
    for n in [20, 34, 35, 64, 65, 1024, 1025, 3000] {
        let order = Permutations.random(n, &mut rng(3)).unwrap();
        let items = order.as_slice();
        let smaller = |at: usize| items[at..].iter().filter(|&&item| item < items[at]).count();
        let rank = (0..n).fold(BigUint::ZERO, |rank, at| rank * (n - at) + smaller(at));
        assert_eq!(Permutations.rank(&order).unwrap(), rank);
        assert_eq!(Permutations.unrank(n, rank).unwrap(), order);
    }
}

#[test]
fn ranks_and_indices_round_trip() {
    fn check(name: &str, family: impl Family) {
        let (mut rng, mut smaller) = (rng(4), BigUint::ZERO);
        for n in family.least_size()..90 {
            let count = family.count(n).unwrap();
            let random = BigUint::new((0..80).map(|_| rng.random()).collect()) % &count;
            for rank in [BigUint::ZERO, random, &count - 1u8] {
                let tree = family.unrank(n, rank.clone()).unwrap();
                assert_eq!(
                    family.format(&tree, Form::Rank).unwrap(),
                    format!("{n} {rank}"),
                    "{name}"
                );
                assert_eq!(family.index(&tree).unwrap(), &smaller + &rank);
                assert_eq!(family.at_index(&smaller + rank).unwrap(), tree);
            }
            for shift in [0, 1, 40, 64, 999] {
                assert_fails!(family.unrank(n, &count << shift), RankOutOfRange { .. });
            }
            smaller += count;
        }
        let n = if TABLED.contains(&name) { 400 } else { 2500 };
        let tree = family.random(n, &mut rng).unwrap();
        assert_eq!(family.unrank(n, family.rank(&tree).unwrap()).unwrap(), tree, "{name}");
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn listing_past_128_bits_follows_the_ranks() {
    fn check(name: &str, family: impl Family) {
        for (rank, tree) in (0..300u32).zip(family.list(110).unwrap()) {
            assert_eq!(family.rank(&tree).unwrap(), rank.into(), "{name}");
        }
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn a_binary_tree_of_36_nodes_is_one_u64() {
    let last = Binary.unrank(36, Binary.count(36).unwrap() - 1u8).unwrap();
    assert!(u64::try_from(Binary.index(&last).unwrap()).is_ok());
}

#[test]
fn samples_are_uniform() {
    fn check(name: &str, family: impl Family) {
        const EACH: usize = 200;
        let count = |n| usize::try_from(family.count(n).unwrap()).unwrap();
        let n = (family.least_size()..).find(|&n| count(n) > 12).unwrap();
        let (mut rng, mut seen) = (rng(5), vec![0; count(n)]);
        for _ in 0..EACH * seen.len() {
            let rank = family.rank(&family.random(n, &mut rng).unwrap()).unwrap();
            seen[usize::try_from(rank).unwrap()] += 1;
        }
        // Chi-squared, within five standard deviations.
        let square = |&times: &usize| times.abs_diff(EACH).pow(2) as f64 / EACH as f64;
        let (sum, freedom) = (seen.iter().map(square).sum::<f64>(), seen.len() as f64 - 1.0);
        assert!(sum < freedom + 5.0 * (2.0 * freedom).sqrt(), "{name}: {sum}");
    }
    all_families().for_each(|name| with_family!(name, check));
}
