//! Increasing trees, against the tables of Peter Luschny's "Permutation Trees".

use std::collections::{BTreeMap, HashSet};

use treerank::{BigUint, Family, Form, Increasing, IncreasingTree, Limits};

use crate::support::{assert_fails, rng};

/// OEIS A123125.
const BY_WIDTH: [&[u32]; 10] = [
    &[1],
    &[0, 1],
    &[0, 1, 1],
    &[0, 1, 4, 1],
    &[0, 1, 11, 11, 1],
    &[0, 1, 26, 66, 26, 1],
    &[0, 1, 57, 302, 302, 57, 1],
    &[0, 1, 120, 1191, 2416, 1191, 120, 1],
    &[0, 1, 247, 4293, 15619, 15619, 4293, 247, 1],
    &[0, 1, 502, 14608, 88234, 156190, 88234, 14608, 502, 1],
];
/// OEIS A179454.
const BY_HEIGHT: [&[u32]; 10] = [
    &[1],
    &[0, 1],
    &[0, 1, 1],
    &[0, 1, 4, 1],
    &[0, 1, 14, 8, 1],
    &[0, 1, 51, 54, 13, 1],
    &[0, 1, 202, 365, 132, 19, 1],
    &[0, 1, 876, 2582, 1289, 265, 26, 1],
    &[0, 1, 4139, 19404, 12859, 3409, 473, 34, 1],
    &[0, 1, 21146, 155703, 134001, 43540, 7666, 779, 43, 1],
];
/// OEIS A179455.
const HEIGHT_AT_MOST: [&[u32]; 10] = [
    &[1],
    &[0, 1],
    &[0, 1, 2],
    &[0, 1, 5, 6],
    &[0, 1, 15, 23, 24],
    &[0, 1, 52, 106, 119, 120],
    &[0, 1, 203, 568, 700, 719, 720],
    &[0, 1, 877, 3459, 4748, 5013, 5039, 5040],
    &[0, 1, 4140, 23544, 36403, 39812, 40285, 40319, 40320],
    &[0, 1, 21147, 176850, 310851, 354391, 362057, 362836, 362879, 362880],
];
/// OEIS A179456.
const HEIGHT_AT_LEAST: [&[u32]; 10] = [
    &[1],
    &[0, 1],
    &[0, 2, 1],
    &[0, 6, 5, 1],
    &[0, 24, 23, 9, 1],
    &[0, 120, 119, 68, 14, 1],
    &[0, 720, 719, 517, 152, 20, 1],
    &[0, 5040, 5039, 4163, 1581, 292, 27, 1],
    &[0, 40320, 40319, 36180, 16776, 3917, 508, 35, 1],
    &[0, 362880, 362879, 341733, 186030, 52029, 8489, 823, 44, 1],
];
/// OEIS A179457.
const WIDTH_AT_MOST: [&[u32]; 10] = [
    &[1],
    &[0, 1],
    &[0, 1, 2],
    &[0, 1, 5, 6],
    &[0, 1, 12, 23, 24],
    &[0, 1, 27, 93, 119, 120],
    &[0, 1, 58, 360, 662, 719, 720],
    &[0, 1, 121, 1312, 3728, 4919, 5039, 5040],
    &[0, 1, 248, 4541, 20160, 35779, 40072, 40319, 40320],
    &[0, 1, 503, 15111, 103345, 259535, 347769, 362377, 362879, 362880],
];
/// For the permutations of 4, in lexicographic order.
const CATERPILLARS: &str = "\
    1234^^^^ 124^3^^^ 13^24^^^ 134^^2^^ 14^23^^^ 14^3^2^^ 2^134^^^ 2^14^3^^ \
    23^^14^^ 234^^^1^ 24^^13^^ 24^3^^1^ 3^124^^^ 3^14^2^^ 3^2^14^^ 3^24^^1^ \
    34^^12^^ 34^^2^1^ 4^123^^^ 4^13^2^^ 4^2^13^^ 4^23^^1^ 4^3^12^^ 4^3^2^1^";

const LIMITS: Limits = Limits::new();

fn small(counts: &[BigUint]) -> Vec<u32> {
    counts.iter().map(|count| count.try_into().unwrap()).collect()
}

#[test]
fn the_caterpillar_table() {
    let trees: Vec<_> = Increasing.list(4).unwrap().collect();
    assert_eq!(
        trees.iter().map(IncreasingTree::to_caterpillar).collect::<Vec<_>>().join(" "),
        CATERPILLARS
    );
    for (tree, text) in trees.iter().zip(CATERPILLARS.split(' ')) {
        assert_eq!(&IncreasingTree::from_caterpillar(text).unwrap(), tree);
        assert_eq!(
            Increasing.format(tree, Form::Perm).unwrap().replace(' ', ""),
            text.replace('^', "")
        );
    }
}

#[test]
fn the_tables_by_recurrence() {
    for n in 0..=9 {
        let widths = Increasing.count_by_width(n, LIMITS).unwrap();
        let heights = Increasing.count_by_height(n, LIMITS).unwrap();
        assert_eq!((small(&widths), small(&heights)), (BY_WIDTH[n].into(), BY_HEIGHT[n].into()));
        assert_eq!(small(&Increasing::cumulative(&widths)), WIDTH_AT_MOST[n]);
        assert_eq!(small(&Increasing::cumulative(&heights)), HEIGHT_AT_MOST[n]);
        let at_least = (1..=n).map(|k| small(&heights[k..]).iter().sum::<u32>());
        assert!(at_least.eq(HEIGHT_AT_LEAST[n][1..].iter().copied()));
    }
    // Stirling cycle numbers.
    assert_eq!(
        small(&Increasing.count_by_last_up_run(6, LIMITS).unwrap()),
        [0, 120, 274, 225, 85, 15, 1]
    );
}

#[test]
fn the_tables_by_enumeration() {
    for n in 0..=9 {
        let (mut shapes, mut runs) = (vec![vec![0; n + 1]; n + 1], vec![0; n + 1]);
        for tree in Increasing.list(n).unwrap() {
            let (width, height) = tree.shape_statistic();
            shapes[width][height] += 1;
            runs[tree.last_up_run()] += 1;
        }
        let widths: Vec<u32> = shapes.iter().map(|row| row.iter().sum()).collect();
        let heights: Vec<u32> = (0..=n).map(|h| shapes.iter().map(|row| row[h]).sum()).collect();
        assert_eq!((widths, heights), (BY_WIDTH[n].into(), BY_HEIGHT[n].into()));
        let counted = Increasing.count_by_shape(n, LIMITS).unwrap();
        assert_eq!(counted.iter().map(|row| small(row)).collect::<Vec<_>>(), shapes);
        assert_eq!(small(&Increasing.count_by_last_up_run(n, LIMITS).unwrap()), runs);
    }
}

#[test]
fn the_shape_statistic() {
    let expected: [&[(u32, u32)]; 6] = [
        &[(1, 1)],
        &[(6, 1)],
        &[(12, 1), (18, 1)],
        &[(24, 1), (36, 4), (54, 1)],
        &[(36, 3), (48, 1), (72, 11), (108, 8), (162, 1)],
        &[(72, 25), (96, 1), (108, 13), (144, 26), (216, 41), (324, 13), (486, 1)],
    ];
    for (n, expected) in expected.into_iter().enumerate() {
        let mut found = BTreeMap::new();
        for tree in Increasing.list(n).unwrap() {
            *found.entry(u32::try_from(tree.shape_number()).unwrap()).or_insert(0) += 1;
        }
        assert_eq!(Vec::from_iter(found), expected);
    }
    let distinct = |n| {
        let counts = Increasing.count_by_shape(n, LIMITS).unwrap().concat();
        counts.iter().filter(|&count| *count != BigUint::ZERO).count()
    };
    assert_eq!((0..=10).map(distinct).collect::<Vec<_>>(), [1, 1, 2, 3, 5, 7, 11, 14, 20, 25, 32]);
}

#[test]
fn trees_of_bounded_height() {
    for (n, row) in HEIGHT_AT_MOST.iter().enumerate().take(9) {
        for (height, &count) in row.iter().enumerate() {
            let trees: Vec<_> =
                IncreasingTree::with_height_at_most(n, height, LIMITS).unwrap().collect();
            assert!(trees.iter().all(|tree| tree.power() == n && tree.height() <= height));
            assert_eq!([trees.len(), HashSet::<_>::from_iter(trees).len()], [count as usize; 2]);
        }
    }
    assert_eq!(IncreasingTree::with_height_at_most(5000, 1, LIMITS).unwrap().count(), 1);
}

#[test]
fn branches_runs_and_parents() {
    let tree = IncreasingTree::from_caterpillar("3^14^2^^").unwrap();
    assert_eq!(tree.branches().collect::<Vec<_>>(), [vec![0, 3], vec![0, 1, 4], vec![0, 1, 2]]);
    assert_eq!((tree.runs(), tree.last_up_run()), (vec![(1, 1), (2, 1), (1, 2)], 2));
    assert_eq!(Increasing.format(&tree, Form::Parents).unwrap(), "-1 0 1 0 1");
    for n in [0, 9, 10, 11, 500] {
        let tree = Increasing.random(n, &mut rng(1)).unwrap();
        assert_eq!(IncreasingTree::from_branches(tree.branches()).unwrap(), tree);
        assert_eq!(IncreasingTree::from_parents(tree.parents()).unwrap(), tree);
        assert_eq!(IncreasingTree::from_caterpillar(&tree.to_caterpillar()).unwrap(), tree);
    }
    let tree = Increasing.parse("2 10 1 3 4 5 6 7 8 9", Form::Perm).unwrap();
    assert_eq!(tree.to_caterpillar(), "2 10^^1 3 4 5 6 7 8 9^^^^^^^^");
}

#[test]
fn faults_are_named() {
    assert_fails!(
        IncreasingTree::from_parents([None, Some(2), Some(0)]),
        NotIncreasing { node: 1, parent: 2, .. }
    );
    assert_fails!("(0)1;".parse::<IncreasingTree>(), NotIncreasing { node: 0, .. });
    assert_fails!(IncreasingTree::from_branches([[1, 2]]), OutOfRange { value: 1, .. });
    assert_fails!(
        IncreasingTree::from_branches([&[0, 1, 2][..], &[0, 2]]),
        RepeatedLabel { label: 2, .. }
    );
    for (text, message) in [
        ("21^^", "column 2: node 1 is not larger than its parent 2"),
        ("11^^", "column 2: 1 is repeated"),
        ("13^^", "column 2: 3 is out of range"),
        ("12^", "column 2: too few '^'"),
        ("1^^", "column 3: a step up from the root"),
        ("1x^", "column 2: expected a node's number"),
    ] {
        let error = IncreasingTree::from_caterpillar(text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
