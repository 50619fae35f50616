//! Twintrees, against the facts in Donald Knuth's "Twintree to Baxter".

use std::collections::HashSet;

use treerank::{ErrorKind, Family, Form, Permutation, Permutations, Twintree, Twintrees};

use crate::support::{permutations, rng};

const COUNTS: [usize; 10] = [1, 1, 2, 6, 22, 92, 422, 2074, 10754, 58202];

fn orders(n: u32) -> impl Iterator<Item = Permutation> {
    permutations(n).into_iter().map(|items| Permutation::new(items).unwrap())
}

/// The definition in §10.
fn is_baxter(order: &Permutation) -> bool {
    let (p, q) = (order.as_slice(), order.inverse().into_vec());
    let pairs = || (0..).zip(p.windows(2));
    !(0..).zip(q.windows(2)).any(|(k, q)| {
        pairs().any(|(l, p)| {
            q[1] < l && q[0] > l + 1 && p[0] < k && p[1] > k + 1
                || q[0] < l && q[1] > l + 1 && p[0] > k + 1 && p[1] < k
        })
    })
}

/// The twintree that plain insertion into two search trees gives.
fn by_insertion(order: &Permutation) -> Twintree {
    let (mut roots, mut links) = ([0; 2], vec![[0; 4]; order.len()]);
    for (tree, order) in [order.clone(), order.reverse()].iter().enumerate() {
        for node in order.as_slice().iter().map(|item| item + 1) {
            let mut link = &mut roots[tree];
            while *link != 0 {
                let above = *link;
                link = &mut links[above as usize - 1][2 * tree + usize::from(node > above)];
            }
            *link = node;
        }
    }
    Twintree::from_links(roots, &links).unwrap()
}

#[test]
fn the_papers_example() {
    let twins: Twintree = "3 2\n3 1 4 0 0\n1 0 2 0 0\n4 0 0 3 0\n2 0 0 1 4\n".parse().unwrap();
    assert_eq!(Twintrees.format(&twins, Form::Perm).unwrap(), "3 4 1 2");
    assert_eq!(Twintrees.parse("3 1 4 2", Form::Perm).unwrap(), twins);
    assert_eq!(twins.to_string(), "3 2\n1 0 2 0 0\n2 0 0 1 4\n3 1 4 0 0\n4 0 0 3 0");
    assert_eq!(
        twins.shapes().unwrap().map(|shape| shape.to_string()),
        ["((,(,)),(,));", "((,),((,),));"]
    );
}

#[test]
fn twintrees_match_the_baxter_permutations() {
    for (n, count) in COUNTS.into_iter().enumerate() {
        let listed: HashSet<_> = Twintrees.list(n).unwrap().map(|t| t.to_permutation()).collect();
        assert_eq!((listed.len(), Twintrees.count(n).unwrap()), (count, count.into()));
        assert!(listed.iter().all(is_baxter));
    }
}

fn check(order: &Permutation) {
    let twins = Twintree::from_permutation(order);
    assert_eq!(twins, by_insertion(order));
    let baxter = twins.to_permutation();
    assert_eq!(by_insertion(&baxter), twins);
    assert_eq!([order.check_baxter().is_ok(), baxter == *order], [is_baxter(order); 2], "{order}");
    if let Err(error) = order.check_baxter() {
        let ErrorKind::NotBaxter { positions: at, .. } = *error.kind() else { panic!("{error}") };
        let [a, b, c, d] = at.map(|at| order.as_slice()[at]);
        assert!(at.is_sorted() && at[1] + 1 == at[2], "{order}: {at:?}");
        assert!(b < d && d < a && a < c || c < a && a < d && d < b, "{order}: {at:?}");
    }
}

#[test]
fn any_permutation_has_its_twintree_and_its_verdict() {
    (0..=8).flat_map(orders).for_each(|order| check(&order));
    let mut rng = rng(1);
    for n in [30, 200, 1500] {
        check(&Permutations.random(n, &mut rng).unwrap());
        check(&Twintrees.random(n, &mut rng).unwrap().to_permutation());
    }
}

#[test]
fn the_symmetries_of_sections_7_to_11() {
    for order in orders(6) {
        let (twins, baxter) = (Twintree::from_permutation(&order), is_baxter(&order));
        let ([t0, t1], links) = (twins.roots(), twins.links());
        let swapped: Vec<_> = links.iter().map(|&[a, b, c, d]| [c, d, a, b]).collect();
        assert_eq!(
            Twintree::from_permutation(&order.reverse()),
            Twintree::from_links([t1, t0], &swapped).unwrap()
        );
        let bar = |node: u32| (7 - node) % 7;
        let mirrored: Vec<_> =
            links.iter().rev().map(|&[a, b, c, d]| [b, a, d, c].map(bar)).collect();
        let mirrored = Twintree::from_links([t0, t1].map(bar), &mirrored).unwrap();
        assert_eq!(Twintree::from_permutation(&order.complement()), mirrored);
        for image in [order.reverse(), order.complement(), order.inverse()] {
            assert_eq!(image.check_baxter().is_ok(), baxter);
        }
        assert_eq!(order.reverse().inverse(), order.inverse().complement());
        assert_eq!(order.reverse().complement(), order.complement().reverse());
    }
}

#[test]
fn the_insertion_rule_of_section_12() {
    let allowed = |items: &[u32], at: usize| {
        let longer = [&items[..at], &[items.len() as u32], &items[at..]].concat();
        Permutation::new(longer).unwrap().check_baxter().is_ok()
    };
    let example = [1, 0, 7, 2, 5, 6, 3, 4];
    assert_eq!((0..=8).filter(|&at| !allowed(&example, at)).collect::<Vec<_>>(), [1, 4, 5, 7]);
    for items in orders(6).filter(is_baxter).map(Permutation::into_vec) {
        for at in 0..=6 {
            let before_maximum = at < 6 && items[..at].iter().all(|&item| item < items[at]);
            let after_maximum = at > 0 && items[at..].iter().all(|&item| item < items[at - 1]);
            assert_eq!(allowed(&items, at), before_maximum || after_maximum);
        }
    }
}

#[test]
fn links_are_accepted_only_if_they_are_a_twintree() {
    let digit = |code: u32, at: u32| code >> (2 * at) & 3;
    let mut accepted = 0;
    for code in 0..1 << 20 {
        // Node 1 has no left links, and node 3 no right ones.
        let [t0, t1, a, b, c, d, e, f, g, h] = std::array::from_fn(|at| digit(code, at as u32));
        let links = [[0, a, 0, b], [c, d, e, f], [g, 0, h, 0]];
        accepted += usize::from(Twintree::from_links([t0, t1], &links).is_ok());
    }
    assert_eq!(accepted, COUNTS[3]);
}

#[test]
fn each_fault_has_its_line_and_node() {
    for (table, message) in [
        ("1 0 0 0 0", "line 1, column 1: a table begins with its two roots"),
        ("1 1/1 0 0 0", "line 2, column 1: expected five numbers"),
        ("1 1/1 0 -1 0 0", "line 2, column 5: expected a whole number"),
        ("1 1/0 0 0 0 0", "line 2, column 1: bad index 0"),
        ("1 1/7 0 0 0 0", "line 2, column 1: node 7: bad index"),
        ("1 2/2 0 0 1 0", "line 1, column 1: node 1: its line is missing"),
        ("1 2/1 0 2 0 0/1 0 2 0 0", "line 3, column 1: node 1: its line is repeated"),
        ("3 2/1 0 2 0 0/2 0 0 1 0", "line 1, column 1: the roots: a root is out of range"),
        ("0 2/1 0 2 0 0/2 0 0 1 0", "line 1, column 1: the roots: a root is out of range"),
        ("1 2/2 0 0 1 0/1 0 3 0 0", "line 3, column 1: node 1: a link is out of range"),
        ("1 2/1 0 2 0 0/2 0 0 2 0", "line 3, column 1: node 2: a left link must go to a smaller"),
        ("1 2/1 0 1 0 0/2 0 0 1 0", "line 2, column 1: node 1: a right link must go to a larger"),
        ("1 2/1 0 2 0 0/2 1 0 1 0", "line 3, column 1: node 2: l0 and l1 overlap"),
        ("1 2/1 0 2 0 2/2 0 0 1 0", "line 2, column 1: node 1: r0 and r1 overlap"),
        ("2 2/1 0 0 0 0/2 0 0 1 0", "line 2, column 1: node 1: r0 and r1 are both null"),
        ("2 2/1 0 2 0 0/2 0 0 1 0", "line 3, column 1: node 2: wrong inorder: T0"),
        ("1 1/1 0 2 0 0/2 0 0 1 0", "line 2, column 1: node 1: wrong inorder: T1"),
        ("1 2/1 0 2 0 0/2 1 0 0 0", "line 3, column 1: node 2: a link of T0 leaves its subtree"),
    ] {
        let error = table.replace('/', "\n").parse::<Twintree>().unwrap_err().to_string();
        assert!(error.starts_with(message), "{table}: {error}");
    }
}
