//! The five families whose children have no order, against brute force over ordered trees.

use std::collections::{BTreeSet, HashSet};

use rand::RngExt;
use rand::seq::SliceRandom;
use treerank::{
    BigUint, Binary, BinaryTree, Family, Form, Free, FreeTree, Limit, Limits, Multifurcating,
    MultifurcatingTree, Ordered, OrderedTree, Phylogenies, Tree, TreeReader, Unordered,
    UnorderedBinary, UnorderedBinaryTree, UnorderedTree, Unrooted, UnrootedTree,
};

use crate::support::{
    TABLED, UNORDERED, assert_fails, on_small_stack, peak, permutations, rng, with_family,
};

/// A tree as a graph, with a name at each node.
struct Graph {
    neighbours: Vec<Vec<usize>>,
    names: Vec<String>,
}

impl Graph {
    fn new(shape: &OrderedTree, names: Vec<String>) -> Self {
        let around = |node| shape.children(node).chain(shape.parent(node)).collect();
        Self { neighbours: shape.preorder().map(around).collect(), names }
    }

    fn bare(shape: &OrderedTree) -> Self {
        Self::new(shape, vec![String::new(); shape.node_count()])
    }

    fn with_leaves(shape: &OrderedTree, leaves: &[u32]) -> Self {
        let mut leaves = leaves.iter().map(u32::to_string);
        let name = |degree| if degree == 0 { leaves.next().unwrap() } else { String::new() };
        Self::new(shape, shape.degrees().map(name).collect())
    }

    fn parse(text: &str) -> Self {
        let tree: treerank::NewickTree = text.parse().unwrap();
        Self::new(tree.shape(), tree.nodes().into_iter().map(|node| node.name.into()).collect())
    }

    /// The Newick of what hangs from `node`, with each list of children arranged by `arrange`.
    fn hang(&self, node: usize, from: usize, arrange: &mut impl FnMut(&mut [String])) -> String {
        let below = self.neighbours[node].iter().filter(|&&other| other != from);
        let mut children: Vec<_> = below.map(|&child| self.hang(child, node, arrange)).collect();
        arrange(&mut children);
        match children.is_empty() {
            true => self.names[node].clone(),
            false => format!("({}){}", children.join(","), self.names[node]),
        }
    }

    /// The same text for all orders of the children.
    fn rooted_key(&self, root: usize) -> String {
        self.hang(root, usize::MAX, &mut |children| children.sort())
    }

    /// The same text for all roots too.
    fn unrooted_key(&self) -> String {
        (0..self.names.len()).map(|root| self.rooted_key(root)).min().unwrap()
    }
}

/// Asserts that the family lists exactly the trees with these keys, each once, and reads them back.
fn assert_lists(family: &impl Family, n: usize, key: fn(&Graph) -> String, all: Vec<Graph>) {
    let listed: Vec<_> = family.list(n).unwrap().map(|tree| tree.to_string()).collect();
    let mut keys: Vec<_> = listed.iter().map(|text| key(&Graph::parse(text))).collect();
    keys.sort();
    assert_eq!(keys, Vec::from_iter(BTreeSet::from_iter(all.iter().map(key))), "{family:?} {n}");
    for graph in all {
        let tree = family.parse(&(graph.hang(0, usize::MAX, &mut |_| {}) + ";"), Form::Newick);
        let rank = usize::try_from(family.rank(&tree.unwrap()).unwrap()).unwrap();
        assert_eq!(key(&Graph::parse(&listed[rank])), key(&graph), "{family:?} {n}");
    }
}

#[test]
fn shapes_are_those_of_brute_force() {
    for n in 1..=9 {
        let ordered = || Ordered.list(n).unwrap().map(|shape| Graph::bare(&shape)).collect();
        assert_lists(&Unordered, n, |graph| graph.rooted_key(0), ordered());
        assert_lists(&Free, n, Graph::unrooted_key, ordered());
        let binary = Binary.list(n - 1).unwrap().map(|shape| Graph::bare(&shape.to_ordered()));
        assert_lists(&UnorderedBinary, n, |graph| graph.rooted_key(0), binary.collect());
    }
}

#[test]
fn labeled_trees_are_those_of_brute_force() {
    for n in 1..=5 {
        let labeled = |fits: &dyn Fn(usize, usize) -> bool| -> Vec<Graph> {
            let shapes = (n..2 * n).flat_map(|nodes| Ordered.list(nodes).unwrap());
            let shapes = shapes.filter(|shape| {
                let mut degrees = shape.degrees().enumerate();
                shape.leaf_count() == n && degrees.all(|(node, degree)| fits(node, degree))
            });
            let orders = permutations(n as u32);
            let label =
                |shape| Vec::from_iter(orders.iter().map(|p| Graph::with_leaves(&shape, p)));
            shapes.flat_map(label).collect()
        };
        let no_only_child = labeled(&|_, degree| degree != 1);
        assert_lists(&Multifurcating, n, |graph| graph.rooted_key(0), no_only_child);
        if n >= 3 {
            let cubic = labeled(&|node, degree| [0, 2 + usize::from(node == 0)].contains(&degree));
            assert_lists(&Unrooted, n, Graph::unrooted_key, cubic);
        }
    }
}

/// The sizes of the subtrees in preorder, which compare as canonical order does.
fn sizes(shape: &OrderedTree) -> Vec<usize> {
    shape.preorder().map(|node| shape.subtree_size(node)).collect()
}

#[test]
fn unordered_trees_are_ranked_in_canonical_order() {
    let listed: Vec<_> = Unordered.list(13).unwrap().collect();
    assert!(listed.iter().all(|tree| *tree.shape() == tree.shape().canonical()));
    assert!(listed.iter().map(|tree| sizes(tree.shape())).is_sorted_by(|a, b| a < b));
    for n in [40, 88, 89, 200] {
        let mut rng = rng(1);
        let mut trees: Vec<_> = (0..40).map(|_| Unordered.random(n, &mut rng).unwrap()).collect();
        trees.sort_by_cached_key(|tree| sizes(tree.shape()));
        assert!(trees.iter().map(|tree| Unordered.rank(tree).unwrap()).is_sorted());
    }
}

/// The leaves and the rank from 1, by the formula that is published for Furnas's rank.
fn furnas(counts: &[BigUint], shape: &BinaryTree, node: usize) -> (usize, BigUint) {
    let mut children: Vec<_> = shape.children(node).map(|at| furnas(counts, shape, at)).collect();
    children.sort();
    let [(alpha, left), (beta, right)] = &children[..] else { return (1, BigUint::ONE) };
    let n = alpha + beta;
    let lighter: BigUint = (1..*alpha).map(|i| &counts[i] * &counts[n - i]).sum();
    let repeats = if alpha == beta { (left * left - left) / 2u8 } else { BigUint::ZERO };
    (n, lighter + (left - 1u8) * &counts[*beta] + right - repeats)
}

#[test]
fn unordered_binary_trees_have_furnass_ranks() {
    let counts: Vec<_> = (0..=240).map(|n| UnorderedBinary.count(n).unwrap_or_default()).collect();
    let mut trees: Vec<_> = (1..=14).flat_map(|n| UnorderedBinary.list(n).unwrap()).collect();
    let mut rng = rng(2);
    for half in (5..20).cycle().take(300).chain(20..=120) {
        let [a, b] = [(); 2].map(|()| UnorderedBinary.random(half, &mut rng).unwrap());
        trees.push(UnorderedBinaryTree::new(&BinaryTree::join(a.shape(), b.shape()).unwrap()));
    }
    for tree in trees {
        let (n, rank) = furnas(&counts, tree.shape(), 0);
        assert_eq!(UnorderedBinary.rank(&tree).unwrap() + 1u8, rank, "{tree}");
        assert_eq!(UnorderedBinary.unrank(n, rank - 1u8).unwrap(), tree);
        assert_eq!(tree.shape().canonical(), *tree.shape());
    }
}

#[test]
fn ranks_survive_shuffling_and_rerooting() {
    fn check(name: &str, family: impl Family) {
        let mut rng = rng(3);
        for n in (3..110).chain([200]) {
            let tree = family.random(n, &mut rng).unwrap();
            let graph = Graph::parse(&tree.to_string());
            let has_root = !matches!(name, "free" | "unrooted");
            for _ in 0..3 {
                let root = if has_root { 0 } else { rng.random_range(0..graph.names.len()) };
                let text = graph.hang(root, usize::MAX, &mut |list| list.shuffle(&mut rng)) + ";";
                let other = family.parse(&text, Form::Newick).unwrap();
                assert_eq!(family.rank(&other).unwrap(), family.rank(&tree).unwrap(), "{text}");
                assert_eq!(HashSet::from([&other, &tree]).len(), 1, "{name} {text}");
            }
        }
    }
    UNORDERED.iter().for_each(|name| with_family!(name, check));
}

/// Uniform trees seldom have large siblings of one size, which take other paths.
#[test]
fn siblings_of_one_size_round_trip() {
    let mut rng = rng(4);
    for (size, copies) in [(3, 25), (5, 17), (12, 7), (22, 4), (29, 3), (43, 2), (47, 2), (70, 3)] {
        for kinds in 1..=3 {
            let kinds: Vec<_> =
                (0..kinds).map(|_| Ordered.random(size, &mut rng).unwrap()).collect();
            let branches = || kinds.iter().cycle().take(copies).flat_map(OrderedTree::degrees);
            let shape = OrderedTree::from_degrees([copies].into_iter().chain(branches())).unwrap();
            let tree = UnorderedTree::new(&shape);
            assert_eq!(Unordered.decode(&Unordered.encode(&tree).unwrap()).unwrap(), tree);
            // Two halves, joined at their roots.
            let mut halves: Vec<_> = branches().take(2 * size).collect();
            halves[0] += 1;
            for shape in [shape, OrderedTree::from_degrees(halves).unwrap()] {
                let tree = FreeTree::new(&shape);
                assert_eq!(Free.decode(&Free.encode(&tree).unwrap()).unwrap(), tree);
            }
        }
    }
}

#[test]
fn an_unrooted_tree_is_a_phylogeny_less_its_root() {
    for n in (3..40).chain([5000]) {
        let rooted = Phylogenies.random(n, &mut rng(5)).unwrap();
        let tree = UnrootedTree::new(&rooted).unwrap();
        assert_eq!((tree.leaf_count(), tree.to_rooted()), (n, rooted.rooted_at_first_leaf()));
        assert_eq!(rooted.to_string().parse::<UnrootedTree>().unwrap(), tree);
    }
}

#[test]
fn trees_of_another_kind_are_refused_at_the_node_at_fault() {
    let column = |error: treerank::Error| error.position().unwrap().column;
    assert_eq!(column(assert_fails!("(a,(b),c);".parse::<MultifurcatingTree>(), Syntax { .. })), 4);
    assert_fails!("(a,b,a);".parse::<MultifurcatingTree>(), RepeatedName);
    assert_fails!("(a,b,);".parse::<MultifurcatingTree>(), Syntax { .. });
    assert_fails!(
        MultifurcatingTree::join(&"(,);".parse().unwrap(), &[0, 0]),
        RepeatedLabel { .. }
    );
    assert_fails!(MultifurcatingTree::join(&"(,);".parse().unwrap(), &[0]), LengthMismatch { .. });
    assert_fails!(MultifurcatingTree::join(&"();".parse().unwrap(), &[0]), Syntax { .. });
    assert_fails!("(,,);".parse::<UnorderedBinaryTree>(), WrongDegree { children: 3, .. });
    assert_fails!("(a,b,c,d);".parse::<UnrootedTree>(), WrongDegree { children: 4, .. });
    assert_eq!(column(assert_fails!("((a,b,c))d;".parse::<UnrootedTree>(), WrongDegree { .. })), 2);
    assert_fails!("((a,b))a;".parse::<UnrootedTree>(), RepeatedName);
    assert_fails!("((a,b));".parse::<UnrootedTree>(), Syntax { .. });
    for text in ["a;", "(a,b);", "(a)b;"] {
        assert_fails!(text.parse::<UnrootedTree>(), SizeTooSmall { least: 3, .. })
            .position()
            .unwrap();
    }
}

#[test]
fn names_are_numbered_in_order_and_inner_names_are_ignored() {
    let text = "(oak:1,('red elm',yew,ash)95:2);";
    let mut reader = TreeReader::new(text.as_bytes(), Form::Newick);
    let tree = Multifurcating.read_next(&mut reader).unwrap().unwrap();
    assert_eq!((tree.to_string(), tree.node_count()), ("((0,2,3),1);".into(), 6));
    assert_eq!(reader.leaf_names(), ["ash", "oak", "red elm", "yew"]);
    let from_a_leaf: UnrootedTree = "((yew,(oak,ash)70))elm;".parse().unwrap();
    assert_eq!(from_a_leaf.to_string(), "(0,(1,3),2);");
}

#[test]
fn past_the_limit_the_refusal_is_immediate_and_names_canonical_order() {
    fn check(name: &str, family: impl Family) {
        let most = Limits::new().get(Limit::Unordered);
        let leaves = (1..=most).map(|leaf| format!(",{leaf})"));
        let comb = match name {
            "unordered" | "free" => "(".repeat(most) + &")".repeat(most),
            _ => "(".repeat(most) + "0" + &leaves.collect::<String>(),
        };
        // Text needs no table, so it has no such limit.
        let (tree, blob) = (family.parse(&(comb + ";"), Form::Newick).unwrap(), [1; 5000]);
        let held = peak(|| {
            let errors = [
                family.encode(&tree).err(),
                family.count(most + 1).err(),
                family.random(most + 1, &mut rng(6)).err(),
                family.decode(&blob).err(),
            ];
            for error in errors {
                let error = assert_fails!(
                    error.map_or(Ok(()), Err),
                    LimitExceeded { limit: Limit::Unordered, .. }
                );
                assert!(error.to_string().contains("canonical order"));
            }
        });
        assert!(held < 1 << 16, "{name}: {held}");
    }
    TABLED.iter().for_each(|name| with_family!(name, check));
}

#[test]
fn trees_at_the_limit_round_trip_and_share_their_tables() {
    fn check(name: &str, family: impl Family) {
        let n = Limits::new().get(Limit::Unordered);
        let round_trip = |rank: BigUint| {
            let tree = family.unrank(n, rank).unwrap();
            assert_eq!(family.decode(&family.encode(&tree).unwrap()).unwrap(), tree, "{name}");
        };
        assert!(peak(|| round_trip(BigUint::ZERO)) < 150 << 20, "{name}");
        let count = family.count(n).unwrap();
        for rank in [&count / 3u8, count - 1u8] {
            assert!(peak(|| round_trip(rank)) < 1 << 20, "{name}");
        }
    }
    on_small_stack(|| TABLED.iter().for_each(|name| with_family!(name, check)));
}

#[test]
fn deep_and_wide_trees_convert_in_linear_time() {
    on_small_stack(|| {
        const N: u32 = 100_000;
        let comb = Tree::unfold(N, |n| ((), if n > 1 { vec![n - 1, 1] } else { vec![] })).unwrap();
        let star = Tree::unfold(N as usize, |n| ((), vec![0; n])).unwrap();
        // Leaf 0 is deepest, and each node above it came before the one below.
        let leaves: Vec<_> = [0].into_iter().chain((1..N).rev()).collect();
        for shape in [comb.shape(), star.shape()] {
            let tree = MultifurcatingTree::join(shape, &leaves).unwrap();
            assert!(tree.split().0 == *shape && tree == tree.to_string().parse().unwrap());
        }
    });
}
