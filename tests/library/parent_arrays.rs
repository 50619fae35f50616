//! The family `rooted`.

use treerank::{Family, Form, Rooted, RootedTree};

use crate::support::{assert_fails, rng};

#[test]
fn exactly_the_trees_are_accepted() {
    for n in 1..=5u32 {
        let array =
            |code: u32| (0..n).map(move |at| (code / (n + 1).pow(at) % (n + 1)).checked_sub(1));
        let trees =
            (0..(n + 1).pow(n)).filter_map(|code| RootedTree::from_parents(array(code)).ok());
        let mut ranks: Vec<u32> =
            trees.map(|t| Rooted.rank(&t).unwrap().try_into().unwrap()).collect();
        ranks.sort_unstable();
        assert!(ranks.into_iter().eq(0..n.pow(n - 1)));
    }
}

#[test]
fn parents_and_labels_come_back() {
    let tree = Rooted.parse("3 0 0 -1 3", Form::Parents).unwrap();
    assert_eq!((tree.root(), tree.node_count(), tree.to_string()), (3, 5, "((1,2)0,4)3;".into()));
    assert_eq!([0, 3, 5].map(|node| tree.parent(node)), [Some(3), None, None]);
    assert_eq!("(4,(2,1)0)3;".parse::<RootedTree>().unwrap(), tree);
    let tree = Rooted.random(500, &mut rng(1)).unwrap();
    assert_eq!(RootedTree::from_parents(tree.parents()).unwrap(), tree);
    assert_eq!(RootedTree::from_tree(&tree.to_tree()).unwrap(), tree);
}

#[test]
fn faults_are_named() {
    let parse = |text| Rooted.parse(text, Form::Parents);
    assert_fails!(parse("1 0"), NoRoot);
    assert_fails!(RootedTree::from_parents([]), NoRoot);
    assert_fails!(parse("-1 0 -1"), TwoRoots { first: 0, second: 2, .. });
    assert_fails!(parse("-1 2 3 2"), Cycle { node: 2, .. });
    assert_fails!(parse("-1 1"), Cycle { node: 1, .. });
    assert_fails!(RootedTree::from_parents([None, Some(u32::MAX)]), OutOfRange { .. });
    let error = assert_fails!(parse("-1 3 0"), OutOfRange { value: 3, most: 2, .. });
    assert_eq!(error.position().unwrap().column, 4);
    assert_fails!("(1,3)0;".parse::<RootedTree>(), OutOfRange { value: 3, .. });
}
