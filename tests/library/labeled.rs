//! Permutations, and the labeled trees of the paper on their bijection.

use std::collections::HashMap;

use treerank::{DaryTree, Family, Form, Labeled, LabeledTree, Permutation, Permutations};

use crate::support::{assert_fails, permutations, rng};

fn tree_of(arity: usize, items: &[u32]) -> LabeledTree {
    LabeledTree::from_permutation(arity, &Permutation::new(items.into()).unwrap()).unwrap()
}

#[test]
fn permutations_have_their_symmetries() {
    let order: Permutation = "1 3 0 4 2".parse().unwrap();
    assert_eq!(order.inverse().as_slice(), [2, 0, 4, 1, 3]);
    assert_eq!(order.reverse().as_slice(), [2, 4, 0, 3, 1]);
    assert_eq!(order.complement().as_slice(), [3, 1, 4, 0, 2]);
    assert!(!order.is_empty() && Permutation::new(vec![]).unwrap().is_empty());
    assert_fails!(Permutation::new(vec![0, 2]), OutOfRange { value: 2, least: 0, most: 1, .. });
    assert_fails!(Permutation::new(vec![1, 0, 1]), RepeatedLabel { label: 1, .. });
}

#[test]
fn the_papers_example() {
    let tree = tree_of(2, &[3, 2, 0, 1]);
    assert_eq!((tree.kids(), tree.root(), tree.arity()), (&[1, 4, 3, 2][..], 0, 2));
    assert_eq!(
        tree.split(),
        ("((,),);".parse::<treerank::BinaryTree>().unwrap().into(), vec![0, 1], vec![3, 2, 4])
    );
    assert_eq!((tree.children(1), tree.children(2)), (&[3, 2][..], &[][..]));
}

#[test]
fn the_papers_figure_4() {
    const FIGURE: &str = "\
        ((a+b)*c) (c*(a+b)) (b*(a+c)) (a+(b*c)) ((a+c)*b) (a+(c*b)) \
        ((b+a)*c) (c*(b+a)) (b*(c+a)) ((b*c)+a) ((c+a)*b) ((c*b)+a) \
        (a*(b+c)) (b+(a*c)) (a*(c+b)) ((a*c)+b) ((a*b)+c) (c+(a*b)) \
        ((b+c)*a) (b+(c*a)) ((c+b)*a) ((c*a)+b) ((b*a)+c) (c+(b*a))";
    fn formula(tree: &LabeledTree, label: u32) -> String {
        let own = ["+", "*", "a", "b", "c"][label as usize];
        let &[left, right] = tree.children(label) else { return own.into() };
        format!("({}{own}{})", formula(tree, left), formula(tree, right))
    }
    let family = Labeled::new(2).unwrap();
    let listed: Vec<_> = family.list(2).unwrap().map(|tree| formula(&tree, tree.root())).collect();
    assert_eq!(listed.join(" "), FIGURE);
}

/// The paper's abstract definition: the sprouts, by their subtrees' largest leaves and heights.
fn by_definition(tree: &LabeledTree) -> Vec<u32> {
    fn key(tree: &LabeledTree, label: u32) -> (u32, u32) {
        let keys = tree.children(label).iter().map(|&child| key(tree, child));
        keys.map(|(leaf, height)| (leaf, height + 1))
            .reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)))
            .unwrap_or((label, 0))
    }
    let mut sprouts: Vec<u32> = (0..tree.kids().len() as u32).collect();
    sprouts.sort_by_cached_key(|&sprout| key(tree, tree.kids()[sprout as usize]));
    sprouts
}

fn check(arity: usize, items: &[u32]) -> DaryTree {
    let tree = tree_of(arity, items);
    assert_eq!(by_definition(&tree), items);
    assert_eq!(tree.to_permutation().as_slice(), items);
    assert_eq!(LabeledTree::from_kids(arity, tree.kids().into()).unwrap(), tree);
    assert_eq!(LabeledTree::from_tree(arity, &tree.to_tree()).unwrap(), tree);
    let (shape, nodes, leaves) = tree.split();
    assert_eq!(LabeledTree::join(&shape, &nodes, &leaves).unwrap(), tree);
    shape
}

#[test]
fn every_permutation_up_to_8_meets_the_definition_and_shapes_are_equally_common() {
    let factorial = |n: usize| (1..=n).product::<usize>();
    for len in 0..=8 {
        for arity in (2..=8).filter(|arity| len % arity == 0) {
            let mut shapes = HashMap::new();
            for items in permutations(len as u32) {
                *shapes.entry(check(arity, &items)).or_insert(0) += 1;
            }
            let each = factorial(len / arity) * factorial(len + 1 - len / arity);
            assert!(shapes.values().all(|&times| times == each), "{arity} {len}");
        }
    }
}

#[test]
fn random_permutations_meet_the_definition() {
    let mut rng = rng(1);
    for arity in [2, 3, 5, 20] {
        check(arity, Permutations.random(60 * 20, &mut rng).unwrap().as_slice());
    }
}

#[test]
fn faults_are_named() {
    assert_fails!(
        LabeledTree::from_permutation(2, &"0 1 2".parse().unwrap()),
        LengthMismatch { expected: 4, found: 3, .. }
    );
    assert_fails!(LabeledTree::from_kids(0, vec![]), InvalidArity { .. });
    assert_fails!(LabeledTree::from_kids(2, vec![1, 3]), OutOfRange { value: 3, .. });
    assert_fails!(LabeledTree::from_kids(2, vec![2, 2]), RepeatedLabel { label: 2, .. });
    assert_fails!(LabeledTree::from_kids(2, vec![2, 3, 1, 4]), Cycle { node: 1, .. });
    assert_fails!(LabeledTree::from_kids(2, vec![1, 2, 0, 3]), Cycle { .. });
    let shape = tree_of(2, &[0, 1]).split().0;
    assert_fails!(LabeledTree::join(&shape, &[0], &[1]), LengthMismatch { .. });
    assert_fails!(LabeledTree::join(&shape, &[], &[1, 2]), LengthMismatch { .. });
    assert_fails!(LabeledTree::join(&shape, &[1], &[0, 2]), OutOfRange { value: 1, .. });
    let family = Labeled::new(2).unwrap();
    let error = assert_fails!(family.parse("((3,3)1,4)0;", Form::Newick), RepeatedLabel { .. });
    assert_eq!(error.to_string(), "line 1, column 5: 3 is repeated");
    assert_fails!(family.parse("(1,2);", Form::Newick), Syntax { .. });
    assert_fails!(family.parse("(1,2,3)0;", Form::Newick), WrongDegree { node: 0, .. });
}
