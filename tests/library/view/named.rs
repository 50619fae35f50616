//! Named views: their answers against plain arrays, their errors, and their size.

use std::collections::BTreeSet;

use rand::RngExt;
use rand::seq::IndexedRandom;
use treerank::view::{LeftOut, NamedView, Node};
use treerank::{Family, Limit, Limits, NewickNode, NewickTree, Ordered, OrderedTree, Tree};

use super::shapes;
use crate::navigation::arrays::Arrays;
use crate::support::{assert_fails, on_small_stack, peak, rng};

/// A tree as plain arrays. Its lengths are whole numbers of thousandths.
pub struct Plain {
    shape: OrderedTree,
    arrays: Arrays,
    names: Vec<String>,
    lengths: Vec<Option<(i64, String)>>,
}

fn shortest(thousandths: i64) -> String {
    (thousandths as f64 / 1000.0).to_string()
}

impl Plain {
    /// Names are missing, unique and repeated. Lengths are missing, negative and variously spelled.
    pub fn random(shape: &OrderedTree, seed: u64) -> Self {
        let (mut rng, count) = (rng(seed), shape.node_count());
        let mut name = |node| match rng.random_range(0..8) {
            0..2 => String::new(),
            2 => ["100", "a b", "a_b", "a", "é"].choose(&mut rng).unwrap().to_string(),
            _ => format!("Genus{}_species{}", node / 7, rng.random_range(0..50)),
        };
        let names = (0..count).map(&mut name).collect();
        let share = [0.0, 0.03, 0.9, 1.0][seed as usize % 4];
        let mut length = |_| {
            let value = rng.random_range(-300..3000);
            let spelling = match rng.random_range(0..3) {
                0 => format!("{value}e-3"),
                1 => format!("{:+.5}", value as f64 / 1000.0),
                _ => shortest(value),
            };
            rng.random_bool(share).then_some((value, spelling))
        };
        let lengths = (0..count).map(&mut length).collect();
        Self { shape: shape.clone(), arrays: Arrays::new(&shape.to_string()), names, lengths }
    }

    fn spelling(&self, node: usize) -> Option<String> {
        self.lengths[node].clone().map(|length| length.1)
    }

    fn newick(&self, shape: OrderedTree, nodes: Vec<(usize, Option<String>)>) -> NewickTree {
        let node = |(node, length): (usize, Option<String>)| {
            NewickNode::new(&self.names[node], length.map(Into::into))
        };
        NewickTree::from_nodes(&Tree::new(shape, nodes).unwrap().map(node)).unwrap()
    }

    fn subtree(&self, top: usize) -> NewickTree {
        let nodes = top..top + self.arrays.sizes[top];
        let degrees = nodes.clone().map(|node| self.arrays.children[node].len());
        let shape = OrderedTree::from_degrees(degrees).unwrap();
        self.newick(shape, nodes.map(|node| (node, self.spelling(node))).collect())
    }

    pub fn encode(&self) -> Vec<u8> {
        NamedView::encode(&self.subtree(0)).unwrap()
    }

    /// The sum of those of these nodes' lengths that there are, if any.
    fn sum(&self, nodes: impl Iterator<Item = usize>) -> Option<i64> {
        nodes.filter_map(|node| Some(self.lengths[node].as_ref()?.0)).reduce(|a, b| a + b)
    }

    fn distance(&self, one: usize, other: usize) -> String {
        let top = self.arrays.lca(one, other);
        let below = |node| self.arrays.climb(node).take_while(move |&above| above != top);
        let path = below(one).chain(below(other));
        match self.lengths[1..].iter().any(Option::is_some) {
            true => shortest(self.sum(path).unwrap_or(0)),
            false => path.count().to_string(),
        }
    }

    fn induced(&self, chosen: &[usize]) -> NewickTree {
        let forks = |&one: &usize| chosen.iter().map(move |&other| self.arrays.lca(one, other));
        let kept: BTreeSet<_> = chosen.iter().flat_map(forks).collect();
        let parent = |node| self.arrays.climb(node).skip(1).find(|above| kept.contains(above));
        let degree = |&node: &usize| kept.iter().filter(|&&own| parent(own) == Some(node)).count();
        let edge = |&node: &usize| {
            let top = parent(node);
            let path: Vec<_> = self.arrays.climb(node).take_while(|&at| Some(at) != top).collect();
            match path[..] {
                [_] => (node, self.spelling(node)),
                _ => (node, self.sum(path.into_iter()).map(shortest)),
            }
        };
        let shape = OrderedTree::from_degrees(kept.iter().map(degree)).unwrap();
        self.newick(shape, kept.iter().map(edge).collect())
    }

    fn check(&self, sets: impl Iterator<Item = Vec<usize>>) {
        let bytes = [&[0], &self.encode()[..]].concat();
        let view = NamedView::open(&bytes[1..]).unwrap();
        let names = view.to_tree().unwrap();
        assert_eq!(names.shape(), &self.shape);
        assert!(names.iter().eq(self.names.iter().map(String::as_bytes)));
        let node = |index| view.node(index).unwrap();
        let keys: Vec<_> = self.names.iter().map(|name| name.replace(' ', "_")).collect();
        for (index, name) in self.names.iter().enumerate() {
            assert_eq!(view.name(node(index)), name.as_bytes());
            assert_eq!(view.length(node(index)), self.spelling(index));
            let alike = (0..keys.len()).filter(|&at| !name.is_empty() && keys[at] == keys[index]);
            assert!(view.nodes_named(name).map(Node::index).eq(alike), "{name}");
            for absent in [format!("{name}!"), format!("!{name}"), name.replace("ies", "ie")] {
                assert!(absent == *name || view.nodes_named(absent).next().is_none());
            }
        }
        for (one, other) in self.arrays.pairs() {
            assert_eq!(view.distance(node(one), node(other)).unwrap(), self.distance(one, other));
        }
        for set in sets {
            let tree = view.induced(set.iter().map(|&index| node(index))).unwrap();
            assert_eq!(tree.to_string(), self.induced(&set).to_string());
            let names = self.arrays.climb(set[0]).map(|above| self.names[above].as_bytes());
            let lineage = view.lineage(node(set[0])).unwrap();
            assert!(lineage.iter().rev().eq(names.filter(|name| !name.is_empty())));
            let subtree = view.subtree(node(set[0])).unwrap();
            assert_eq!(subtree.to_string(), self.subtree(set[0]).to_string());
        }
    }
}

#[test]
fn every_set_of_nodes_of_every_shape_of_up_to_seven() {
    for n in 1..=7 {
        for rank in 0..u32::try_from(Ordered.count(n).unwrap()).unwrap() {
            let set = |bits: u32| (0..n).filter(|node| bits >> node & 1 == 1).collect();
            let shape = Ordered.unrank(n, rank).unwrap();
            Plain::random(&shape, n as u64 + u64::from(rank)).check((1..1 << n).map(set));
        }
    }
}

#[test]
fn larger_shapes_whose_paths_pass_many_stations() {
    for (shape, seed) in [65, 130, 900].into_iter().flat_map(shapes).zip(0..) {
        let mut rng = rng(seed);
        let set = |len| (0..len).map(|_| rng.random_range(0..shape.node_count())).collect();
        Plain::random(&shape, seed + seed / 8).check([1, 2, 2, 3, 5, 12].into_iter().map(set));
    }
}

#[test]
fn a_million_levels_take_no_stack() {
    const DEPTH: usize = 1_000_000;
    on_small_stack(|| {
        let text = format!("{}tip:0.1{},side:2)top;", "(".repeat(DEPTH), "):0.1".repeat(DEPTH - 1));
        let bytes = NamedView::encode(&text.parse().unwrap()).unwrap();
        let view = NamedView::open(&bytes).unwrap();
        view.verify().unwrap();
        let pair = view.resolve(["tip", "side"]).unwrap();
        assert_eq!(view.lineage(pair[0]).unwrap(), [b"top", b"tip"]);
        assert_eq!(view.distance(pair[0], pair[1]).unwrap(), "100002");
        assert!(view.subtree(view.root()).unwrap().to_string() == text);
        let mut induced = String::new();
        assert!(peak(|| induced = view.induced(pair).unwrap().to_string()) < 4096);
        assert_eq!(induced, "(tip:100000,side:2)top;");
    });
}

#[test]
fn names_are_any_bytes_of_any_length() {
    let mut rng = rng(1);
    let mut names: Vec<Vec<u8>> = (0..=255).map(|byte| vec![byte; 1 + byte as usize % 3]).collect();
    names.extend((250..270).map(|len| vec![b'x'; len]));
    names.extend([vec![], (0..70_000).map(|_| rng.random()).collect(), b"a\nb".to_vec()]);
    let tree = Tree::new(Ordered.random(names.len(), &mut rng).unwrap(), names).unwrap();
    let bytes = NamedView::encode_labeled(&tree).unwrap();
    assert_eq!(bytes, NamedView::encode_labeled(&tree).unwrap());
    let view = NamedView::open(&bytes).unwrap();
    assert!(view.to_tree().unwrap() == tree && !view.has_lengths());
    for (index, name) in tree.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        assert!(view.nodes_named(name).any(|node| node.index() == index));
    }
    let last = view.node(tree.node_count() - 1).unwrap();
    assert_fails!(view.subtree(last), Syntax { .. });
    assert_eq!(view.induced_nodes([last, view.root()]).unwrap().values(), [view.root(), last]);
}

fn encoded(text: &str) -> Vec<u8> {
    NamedView::encode(&text.parse().unwrap()).unwrap()
}

#[test]
fn sums_are_exact() {
    let bytes = encoded("((a:0.1,b:1e-30):0.2,c:1E+25,d:-.30,e)r:5;");
    let view = NamedView::open(&bytes).unwrap();
    let distance = |one, other| {
        let pair = view.resolve([one, other]).unwrap();
        view.distance(pair[0], pair[1]).unwrap()
    };
    assert_eq!([distance("a", "r"), distance("a", "d"), distance("e", "r")], ["0.3", "0", "0"]);
    assert_eq!(distance("b", "c"), "10000000000000000000000000.200000000000000000000000000001");
    assert_eq!(view.induced(view.resolve(["a"]).unwrap()).unwrap().to_string(), "a:5.3;");
    assert_fails!(view.induced([]), NoTree);
}

#[test]
fn a_length_that_is_no_number_is_refused_at_its_place() {
    for length in ["nan", "1e1001", "0.1#1", &"1".repeat(1001)] {
        let tree = format!("(a:1,\nb:{length});").parse().unwrap();
        let error = assert_fails!(NamedView::encode(&tree), Syntax { .. });
        assert_eq!((error.name(), error.position().unwrap().line), (Some(length), 2));
    }
}

#[test]
fn a_name_is_never_guessed() {
    let bytes = encoded("((Homo_sapiens,'Pan paniscus',Pan_paniscus)90,Gorilla_ott7)90;");
    let view = NamedView::open(&bytes).unwrap();
    let error = assert_fails!(view.resolve(["Pan paniscus", "90"]), AmbiguousName { nodes: 2, .. });
    assert_eq!(error.name(), Some("Pan paniscus"));
    let asked = ["Homo spaiens", "90", "homo sapiens", "Gorilla", "Pongo", "", "Pongo"];
    let human = Some("Homo_sapiens".to_string());
    let near = [human.clone(), human, Some("Gorilla_ott7".into()), None, None];
    let unknown = ["Homo spaiens", "homo sapiens", "Gorilla", "Pongo", ""];
    assert_fails!(view.resolve(asked), NoSuchNames { names, nearest, .. } if *names == unknown && *nearest == near);
}

#[test]
fn the_first_of_the_nearest_names_is_suggested() {
    let bytes =
        encoded("(Quercus_robur_L,Quercus_rubra,Quercus_rober,Quercus_robor,Quercus_rabar);");
    let view = NamedView::open(&bytes).unwrap();
    let near = [Some("Quercus_rober".to_string())];
    assert_fails!(view.resolve(["Quercus robur"]), NoSuchNames { nearest, .. } if *nearest == near);
}

#[test]
fn an_ending_that_names_share_takes_less_than_a_byte_a_letter() {
    let name_bytes = |ending: &str| {
        let names: Vec<_> = (0..2000).map(|serial| format!("{}{ending}", serial * 7919)).collect();
        let bytes = encoded(&format!("({});", names.join(",")));
        NamedView::open(&bytes).unwrap().summary().name_bytes
    };
    // Sixteen letters, in at most four bytes a name.
    assert!(name_bytes("_subspecies_nova") < name_bytes("") + 4 * 2000);
}

#[test]
fn what_is_copied_out_keeps_to_the_limits() {
    let bytes = encoded("((alder,birch)cedar,elm)forest;");
    for (limit, most) in [(Limit::Nodes, 2), (Limit::BlockBytes, 12)] {
        let view = NamedView::open(&bytes).unwrap().with_limits(Limits::new().with(limit, most));
        let pair = view.resolve(["alder", "birch"]).unwrap();
        assert_fails!(view.subtree(view.root()), LimitExceeded { .. });
        assert_fails!(view.lineage(pair[0]), LimitExceeded { .. });
        assert_fails!(view.to_tree(), LimitExceeded { .. });
        assert_eq!(view.subtree(pair[0]).unwrap().to_string(), "alder;");
        assert_fails!(view.induced(pair), LimitExceeded { .. });
    }
}

#[test]
fn opening_and_searching_allocate_nothing() {
    let bytes = encoded("((alder,birch)cedar,elm)forest;");
    let search = || assert_eq!(NamedView::open(&bytes).unwrap().nodes_named("elm").count(), 1);
    assert_eq!(peak(search), 0);
}

#[test]
fn what_is_left_out_is_counted() {
    for (text, counts) in [
        ("(a:1,'b[x]:y:z':2);", (0, 0)),
        ("[&R]([first](a[&x=1]:1[y],b:1::0.5),c:1:2:3)[z[nested]];", (5, 3)),
    ] {
        let left_out = LeftOut::of(&text.parse().unwrap());
        assert_eq!((left_out.comments, left_out.extra_fields), counts, "{text}");
    }
}

#[test]
fn a_view_is_smaller_than_its_text_and_says_where_its_bytes_went() {
    let plain = Plain::random(&Ordered.random(5000, &mut rng(1)).unwrap(), 3);
    let bytes = plain.encode();
    assert!(2 * bytes.len() < plain.subtree(0).to_string().len());
    let own = NamedView::open(&bytes).unwrap().summary();
    let named = plain.names.iter().filter(|name| !name.is_empty()).count() as u64;
    assert_eq!((own.version, own.nodes, own.named_nodes, own.lengths), (1, 5000, named, 5000));
    let parts = own.shape_bytes + own.name_bytes + own.index_bytes + own.length_bytes;
    assert_eq!([parts + 78, own.stored_bytes], [bytes.len() as u64; 2]);
}
