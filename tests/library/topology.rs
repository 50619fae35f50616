//! Keys and counts of topologies, against sets of clades and of splits.

use std::collections::{BTreeSet, HashMap};

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use treerank::topology::{Counter, Rooting, Taxa};
use treerank::{ErrorKind, Family, Hint, Limit, Limits, NewickReader, NewickTree, Phylogenies};

use crate::support::{assert_fails, on_small_stack, peak, project, rng};

const ROOTINGS: [Rooting; 2] = [Rooting::Rooted, Rooting::Unrooted];

/// A tree as each node's neighbours, and the taxa of its first nodes. Its last node is its root.
pub struct Graph {
    neighbours: Vec<Vec<usize>>,
    taxa: Vec<usize>,
}

impl Graph {
    /// Joins up to `widest` subtrees at a time.
    pub fn random(taxa: &[usize], widest: usize, rng: &mut impl Rng) -> Self {
        let (mut neighbours, mut tops) = (vec![vec![]; taxa.len()], Vec::from_iter(0..taxa.len()));
        while tops.len() > 1 {
            tops.shuffle(rng);
            let children = tops.split_off(tops.len().saturating_sub(rng.random_range(2..=widest)));
            let parent = neighbours.len();
            children.iter().for_each(|&child| neighbours[child].push(parent));
            neighbours.push(children);
            tops.push(parent);
        }
        Self { neighbours, taxa: taxa.into() }
    }

    pub fn root_degree(&self) -> usize {
        self.neighbours.last().map_or(0, Vec::len)
    }

    fn length(a: usize, b: usize) -> usize {
        2 + (a * b + a + b) % 7
    }

    /// The Newick of what lies beyond `node` as seen `from` a neighbour, in a random order.
    fn subtree(&self, node: usize, from: usize, rng: &mut impl Rng) -> String {
        if let Some(taxon) = self.taxa.get(node) {
            return format!("t{taxon}");
        }
        let mut children = self.neighbours[node].clone();
        children.retain(|&child| child != from);
        children.shuffle(rng);
        let text = |&child: &usize| {
            format!("{}:{}", self.subtree(child, node, rng), Self::length(node, child))
        };
        format!("({})", children.iter().map(text).collect::<Vec<_>>().join(","))
    }

    fn rooted(&self, rng: &mut impl Rng) -> String {
        self.subtree(self.neighbours.len() - 1, usize::MAX, rng) + ";"
    }

    /// Newick with its root at a random fork, or on a random edge. A root with two children that
    /// the tree had is part of an edge.
    pub fn rerooted(&self, rng: &mut impl Rng) -> String {
        let root = self.neighbours.len() - 1;
        let node = rng.random_range(0..=root);
        match self.neighbours[node][..] {
            [] => self.rooted(rng),
            [_, _, ..] if rng.random() => self.subtree(node, usize::MAX, rng) + ";",
            [other, ..] => {
                let (near, far) = (self.subtree(node, other, rng), self.subtree(other, node, rng));
                format!("({near}:1,{far}:{});", Self::length(node, other) - 1)
            }
        }
    }
}

/// What a topology is by definition: its clades, or the sides of its splits.
fn sets(tree: &NewickTree, rooting: Rooting) -> BTreeSet<BTreeSet<String>> {
    let nodes = tree.nodes();
    let mut clades = vec![BTreeSet::new(); nodes.node_count()];
    for (node, parent, own) in nodes.rows().collect::<Vec<_>>().into_iter().rev() {
        if clades[node].is_empty() {
            clades[node].insert(own.name.to_string());
        }
        if let Some(parent) = parent {
            clades[parent] = &clades[parent] | &clades[node];
        }
    }
    let others = clades.iter().map(|clade| &clades[0] - clade);
    others.filter(|_| rooting == Rooting::Unrooted).chain(clades.clone()).collect()
}

fn taxa(count: usize) -> Taxa {
    Taxa::from_names((0..count).map(|taxon| format!("t{taxon}"))).unwrap()
}

fn tree(text: &str) -> NewickTree {
    text.parse().unwrap()
}

#[test]
fn keys_are_equal_exactly_when_clades_or_splits_are() {
    let (mut rng, taxa) = (rng(1), taxa(60));
    for rooting in ROOTINGS {
        let (mut by_key, mut by_sets) = (HashMap::new(), HashMap::new());
        for turn in 0..3000 {
            let listed = if turn % 50 == 0 { 60 } else { 6 };
            let present: Vec<usize> =
                (0..listed).filter(|&at| at == 2 || rng.random_bool(0.8)).collect();
            let tree = tree(&Graph::random(&present, 2 + turn % 3, &mut rng).rerooted(&mut rng));
            let (key, own) = (taxa.key(&tree, rooting).unwrap(), sets(&tree, rooting));
            let back = taxa.tree(&key).unwrap();
            assert_eq!((&sets(&back, rooting), Rooting::of(&back)), (&own, rooting), "{tree}");
            assert_eq!(*by_key.entry(key.clone()).or_insert(own.clone()), own, "{tree}");
            assert_eq!(*by_sets.entry(own).or_insert(key.clone()), key, "{tree}");
        }
        assert!((200..2500).contains(&by_key.len()));
    }
}

/// Every string of up to three bytes with this header is tried. The counts are OEIS A000311 and the
/// double factorials.
#[test]
fn each_topology_has_one_key() {
    let taxa = taxa(5);
    let count = |header: u8| {
        let tails = (0..=u16::MAX).map(|tail| tail.to_be_bytes().to_vec());
        let tails = tails.chain((0..=u8::MAX).map(|tail| vec![tail])).chain([vec![]]);
        let is_key = |key: &Vec<u8>| {
            let back = |tree: NewickTree| taxa.key(&tree, Rooting::of(&tree)).unwrap();
            taxa.tree(key).map(|tree| assert_eq!(back(tree), *key)).is_ok()
        };
        tails.map(|tail| [vec![header], tail].concat()).filter(is_key).count()
    };
    // With five leaves: rooted or not, and binary or not.
    assert_eq!([0x28, 0x2c, 0x29, 0x2d].map(count), [105, 236 - 105, 15, 26 - 15]);
    // Rooted, on three taxa of the five other than the first three.
    assert_eq!([0x1a, 0x1e].map(count), [9 * 3, 9]);
}

#[test]
fn the_golden_vectors_and_the_specifications_examples_hold() {
    let taxa = Taxa::from_names((0..100_000).map(|taxon| taxon.to_string())).unwrap();
    let vectors = std::fs::read_to_string(project("tests/golden/topology/vectors.txt")).unwrap();
    let specification = std::fs::read_to_string(project("spec/topology-keys.md")).unwrap();
    let lines = vectors.lines().chain(specification.lines());
    let lines: Vec<_> = lines.filter_map(|line| line.strip_prefix("topology | key | ")).collect();
    assert!(lines.len() > 100);
    for (hex, result) in lines.into_iter().map(|line| line.split_once(" | ").unwrap()) {
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let key: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect();
        let Some((rooting, newick)) = result.split_once(' ') else {
            let reason = match taxa.tree(&key).unwrap_err().kind() {
                ErrorKind::Truncated { .. } => "!truncated",
                ErrorKind::NonCanonical { .. } => "!non-canonical",
                ErrorKind::NewerVersion { .. } => "!newer-version",
                ErrorKind::LimitExceeded { .. } => "!limit",
                other => panic!("{hex}: {other}"),
            };
            assert_eq!(reason, result, "{hex}");
            continue;
        };
        let rooting = ROOTINGS[usize::from(rooting == "unrooted")];
        let back = taxa.tree(&key).unwrap();
        assert_eq!(back.to_string().rsplit(' ').next(), Some(newick), "{hex}");
        assert_eq!(Rooting::of(&back), rooting, "{hex}");
        assert_eq!(taxa.key(&tree(newick), rooting).unwrap(), key, "{newick}");
    }
}

#[test]
fn a_key_is_nearly_as_short_as_a_blob() {
    let (mut rng, taxa) = (rng(2), taxa(1000));
    for _ in 0..5 {
        let phylogeny = Phylogenies.random(1000, &mut rng).unwrap();
        let key = taxa.key(&tree(&phylogeny.to_newick(taxa.names()).unwrap()), Rooting::Rooted);
        let (key, blob) = (key.unwrap().len(), Phylogenies.encode(&phylogeny).unwrap().len());
        assert!(100 * key <= 102 * blob, "{key} bytes against {blob}");
    }
}

#[test]
fn a_key_ignores_all_but_the_topology() {
    let (short, long) = (["ash", "red oak", "elm"], ["ash", "red oak", "elm", "yew"]);
    let key = |names: &[&str], text| {
        Taxa::from_names(names).unwrap().key(&tree(text), Rooting::Rooted).unwrap()
    };
    for text in [
        "(elm:1,(red_oak[x],ash)99:2)top;",
        "((((ash),'red oak')),((elm)));",
        "#NEXUS\nbegin trees; translate 1 ASH; tree t = ((1,Red_Oak),Elm);",
    ] {
        assert_eq!(key(&long, text), key(&short, "((ash,'red oak'),elm);"), "{text}");
    }
}

#[test]
fn a_fault_names_its_taxon() {
    let key = |text| taxa(3).key(&tree(text), Rooting::Unrooted);
    assert_eq!(assert_fails!(key("(t0,(t2,t2));"), RepeatedName).name(), Some("t2"));
    assert_eq!(assert_fails!(key("(t0,T1);"), UnknownName).name(), Some("T1"));
    assert_fails!(key("(t0,);"), Syntax { .. });
    assert_fails!(Taxa::from_names(["a b", "a_b"]), RepeatedName);
    assert_fails!(taxa(2).tree(&key("(t0,t2);").unwrap()), LengthMismatch { .. });
    let small = taxa(3).with_limits(Limits::new().with(Limit::Nodes, 3));
    assert_fails!(small.tree(&key("(t0,t1,t2);").unwrap()), LimitExceeded { .. });
    // A claim of 2^25 leaves.
    let taxa = taxa(3);
    assert!(
        peak(|| _ = assert_fails!(taxa.tree(&[0x80, 0x80, 0x80, 0x80, 1, 0]), Truncated { .. }))
            < 1 << 10
    );
}

#[test]
fn a_tree_with_one_taxon_too_many_adds_none() {
    let mut counter =
        Counter::from_taxa(Taxa::new().with_limits(Limits::new().with(Limit::Nodes, 4)));
    counter.add(&tree("(a,b,c);")).unwrap();
    assert_fails!(counter.add(&tree("(a,d,e);")), LimitExceeded { .. });
    assert_eq!(counter.taxa().names(), ["a", "b", "c"]);
    counter.add(&tree("(a,b,e);")).unwrap();
}

#[test]
fn a_tree_of_any_depth_or_width_has_a_key() {
    const LEAVES: usize = 40_000;
    on_small_stack(|| {
        let taxa = taxa(LEAVES);
        let (rising, falling) =
            (taxa.names().to_vec(), taxa.names().iter().rev().cloned().collect());
        let comb = |names: Vec<String>| {
            format!("{}{});", "(".repeat(LEAVES - 1), names.join("),").replacen(')', "", 1))
        };
        for text in [format!("({});", rising.join(",")), comb(rising), comb(falling)] {
            for rooting in ROOTINGS {
                let key = taxa.key(&tree(&text), rooting).unwrap();
                assert!(taxa.key(&taxa.tree(&key).unwrap(), rooting).unwrap() == key);
            }
        }
    });
}

#[test]
fn a_counter_agrees_with_a_map_of_sets() {
    let mut rng = rng(3);
    let graphs = [&[4, 3, 1, 0][..], &[0, 1, 2, 3, 4]].repeat(200);
    let text: String =
        graphs.iter().map(|taxa| Graph::random(taxa, 3, &mut rng).rooted(&mut rng)).collect();
    for rooting in ROOTINGS {
        let (mut counter, mut expected) = (Counter::new().with_rooting(rooting), HashMap::new());
        for tree in NewickReader::new(text.as_bytes()).map(Result::unwrap) {
            counter.add(&tree).unwrap();
            *expected.entry(sets(&tree, rooting)).or_insert(0) += 1;
        }
        let found = |(count, key)| (sets(&counter.taxa().tree(key).unwrap(), rooting), count);
        assert_eq!(counter.most_frequent().len(), expected.len());
        assert_eq!(counter.most_frequent().map(found).collect::<HashMap<_, _>>(), expected);
        assert!(counter.most_frequent().is_sorted_by(|a, b| a.0 >= b.0));
    }
}

#[test]
fn a_counter_gives_each_key_and_forgets_a_tree_that_it_refuses() {
    let mut counter = Counter::from_taxa(Taxa::from_names(["b", "a"]).unwrap());
    assert!(counter.add(&tree("((q,q),r);")).is_err());
    assert_eq!(counter.taxa().names(), ["b", "a"]);
    let key = counter.add(&tree("((r,a),b);")).unwrap().to_vec();
    assert_eq!(counter.taxa().tree(&key).unwrap().to_string(), "(b,(a,r));");
}

#[test]
fn a_counter_follows_the_marks_and_refuses_a_mix() {
    let mut counter = Counter::new();
    for text in ["(a,b,(c,d));", "[&U] ((a,b),(c,d));", "[&lnL=-1] [&u] (d,(c,(a,b)));"] {
        counter.add(&tree(text)).unwrap();
    }
    for text in ["((a,b),(c,d));", "[&R] (a,b,(c,d));"] {
        assert_eq!(counter.add(&tree(text)).unwrap_err().hint(), Some(Hint::Rooting));
    }
    assert_eq!(counter.rooting(), Some(Rooting::Unrooted));
    assert_eq!(counter.most_frequent().map(|row| row.0).collect::<Vec<_>>(), [3]);
}

fn counted(mut counter: Counter, text: &str) -> Counter {
    for tree in NewickReader::new(text.as_bytes()) {
        counter.add(&tree.unwrap()).unwrap();
    }
    counter
}

fn weights(counter: &Counter) -> Vec<f64> {
    counter.heaviest().map(|row| row.0).collect()
}

#[test]
fn weights_are_added_up_when_asked_for() {
    let run = "#NEXUS\nbegin trees;\ntree a = [&R] (a,(b,c));\n\
        tree b [p = 0.1, P = 0.1] = [&W 0.1] ((a,b),c);\ntree c = [&R] [&w 2e-1] (c,(a,b));\n\
        tree d [&W 1/3] = (b,(a,c));\ntree e = [&W 8 / 3][&R](b,(c,a));\n\
        tree f = [&width=9] (a,(b,c));\nend;";
    let mut weighed = counted(Counter::new().with_weights(true), run);
    assert_eq!((weights(&weighed), weighed.total_weight()), (vec![3.0, 2.0, 0.3], 5.3));
    assert!(weighed.take_doubts().is_empty());
    let mut plain = counted(Counter::new(), run);
    assert_eq!(weights(&plain), [2.0; 3]);
    let [doubt] = &plain.take_doubts()[..] else { panic!("one doubt is due") };
    assert_eq!((doubt.hint(), doubt.position().unwrap().line), (Some(Hint::Weights), 4));
    assert!(plain.take_doubts().is_empty());
}

#[test]
fn a_tree_that_fails_adds_no_name() {
    let mut counter = counted(Counter::new().with_weights(true), "(a,b);");
    for weight in ["-1", "1/0", "0/0", "inf", "0,5", ""] {
        let error = counter.add(&format!("[&W {weight}] (c,d);").parse().unwrap()).unwrap_err();
        assert!(error.to_string().contains("a weight is"), "{weight}");
    }
    for text in ["(c,c);", "(c,(a,a));", "(c_d,'c d');", "(c,);"] {
        assert!(counter.add(&text.parse().unwrap()).is_err(), "{text}");
    }
    assert_eq!((counter.taxa().names().len(), counter.total_weight()), (2, 1.0));
}

#[test]
fn what_a_topology_loses_or_mistakes_is_doubted_once() {
    for (text, name) in [
        ("(((a:1)old:1,b),c);", Some("old")),
        ("((a,b),c)top; ((a,b))stem;", Some("stem")),
        ("[&U] ((a,b),(c)old);", Some("old")),
        ("[&U] ((a,b,c))stem;", Some("stem")),
        ("[&U] ((a,b)x,(c,d)y)top;", None),
        ("((a{Test}:1,b),c);", Some("a{Test}")),
        ("(('a b'{FG},b),c);", Some("a b{FG}")),
        ("[&W 1] (((a):1,b)95,('c {x} d',e:{s,1}){Test});", None),
    ] {
        let doubts = counted(Counter::new(), &text.repeat(2)).take_doubts();
        let names: Vec<_> = doubts.iter().map(|doubt| doubt.name().unwrap()).collect();
        assert_eq!(names, Vec::from_iter(name), "{text}");
    }
}
