//! Finding a node by its name, or by its path of labels, against a map of the fst crate.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use treerank::view::{NamedView, View};
use treerank::{Edits, Family, NewickTree, Phylogenies, Tree};

use crate::race::{all, each, race, report};

/// So many that a processor cannot learn their branches.
const QUERIES: usize = 50_000;
const TIME_TARGET: f64 = 5.0;
pub const SIZE_TARGET: f64 = 0.6;

/// A map from each key to its first node, and random keys of it.
fn peer(keys: impl Iterator<Item = (Vec<u8>, usize)>) -> (fst::Map<Vec<u8>>, Vec<Vec<u8>>) {
    let mut firsts = BTreeMap::new();
    keys.for_each(|(key, node)| _ = firsts.entry(key).or_insert(node as u64));
    let (keys, mut rng): (Vec<_>, _) = (firsts.keys().collect(), ChaCha8Rng::seed_from_u64(1));
    let asked = (0..QUERIES).map(|_| keys.choose(&mut rng).unwrap().to_vec()).collect();
    (fst::Map::from_iter(firsts).unwrap(), asked)
}

/// A phylogeny whose leaves have made-up binomials, with each genus a run of them.
pub fn made_up_phylogeny(leaves: usize) -> NewickTree {
    const SYLLABLES: [&str; 16] = [
        "a", "ca", "do", "er", "fi", "gon", "i", "la", "mi", "ne", "o", "phy", "ri", "sta", "tu",
        "x",
    ];
    let mut rng = ChaCha8Rng::seed_from_u64(leaves as u64);
    let numbers: Vec<_> = (0..leaves).map(|leaf| leaf.to_string()).collect();
    let text = Phylogenies.random(leaves, &mut rng).unwrap().to_newick(&numbers).unwrap();
    let word = |rng: &mut ChaCha8Rng| -> String {
        (0..rng.random_range(4..7)).map(|_| *SYLLABLES.choose(rng).unwrap()).collect()
    };
    let (tree, mut genus) = (text.parse::<NewickTree>().unwrap(), word(&mut rng));
    let mut nodes = tree.nodes();
    for node in nodes.values_mut() {
        if rng.random_ratio(1, 8) {
            genus = word(&mut rng);
        }
        if !node.name.is_empty() {
            node.name = format!("{genus}_{}", word(&mut rng)).into();
        }
        node.length = Some(format!("{:.6}", rng.random::<f64>()).into());
    }
    NewickTree::from_nodes(&nodes).unwrap()
}

/// Prints the rows of a tree's named view, and gives its size without lengths over its text's.
pub fn named(name: &str, tree: &NewickTree) -> f64 {
    let mut edits = Edits::default();
    edits.drop_comments = true;
    let measured = tree.edited(&edits).unwrap();
    edits.drop_lengths = true;
    let bare = tree.edited(&edits).unwrap();
    let [bytes, with_lengths] = [&bare, &measured].map(|tree| NamedView::encode(tree).unwrap());
    let [text_len, measured_len] = [&bare, &measured].map(|tree| tree.to_string().len() as f64);
    let size = bytes.len() as f64 / text_len;
    println!("ratio named-size-{name} {size:.3} {SIZE_TARGET}");
    if measured_len > text_len {
        let added = (with_lengths.len() - bytes.len()) as f64 / (measured_len - text_len);
        println!("ratio named-lengths-{name} {added:.3} {SIZE_TARGET}");
    }

    let (view, nodes) = (NamedView::open(&bytes).unwrap(), bare.nodes());
    let keys = nodes.iter().map(|node| node.name.replace(' ', "_").into_bytes()).zip(0..);
    let (map, asked) = peer(keys.filter(|(key, _)| !key.is_empty()));
    let found = all(&asked, |key| view.nodes_named(key).next().unwrap());
    assert_eq!(all(&found, |node| Some(node.index() as u64)), all(&asked, |key| map.get(key)));
    let [ours, theirs, naming] = race([
        &mut each(&asked, |key| view.nodes_named(key).next().map(|node| node.index())),
        &mut each(&asked, |key| map.get(key)),
        &mut each(&found, |&node| view.name(node)),
    ]);
    report(&format!("named-by-name-{name}"), ours, theirs, QUERIES, TIME_TARGET);
    println!("ratio named-microseconds-a-name-{name} {:.2} 1", naming * 1e6 / QUERIES as f64);
    size
}

/// Whether a byte of UTF-8 is not the first of its letter.
fn is_continuation(byte: u8) -> bool {
    (0x80..0xc0).contains(&byte)
}

/// Prints the row of `find` on the paths to the leaves, once the children are sorted, if all have labels. Both are given
/// the same key: the labels, with a `/` between them unless each is one letter.
pub fn find(name: &str, tree: &NewickTree) {
    let nodes = tree.nodes();
    if nodes.iter().skip(1).any(|node| node.name.is_empty()) {
        return;
    }
    let label = |node: usize| &*nodes.values()[node].name;
    let expand = |node| {
        let mut children: Vec<_> = nodes.children(node).collect();
        children.sort_by_key(|&child| label(child));
        (label(node), children)
    };
    let sorted = Tree::unfold(0, expand).unwrap();
    let bytes = View::encode_labeled(&sorted).unwrap();
    let view = View::open(&bytes).unwrap();

    let is_trie = sorted.iter().skip(1).all(|label| label.chars().count() == 1);
    let path_to = |leaf: usize| {
        let climb = std::iter::successors(Some(leaf), |&node| sorted.parent(node));
        let mut path: Vec<_> = climb.map(|node| sorted.values()[node]).collect();
        path.pop();
        path.reverse();
        path
    };
    let leaves = (0..sorted.node_count()).filter(|&node| sorted.degree(node) == 0);
    let key = |leaf| path_to(leaf).join(if is_trie { "" } else { "/" }).into_bytes();
    let (map, asked) = peer(leaves.map(|leaf| (key(leaf), leaf)));
    let follow = |key: &Vec<u8>| {
        let root = view.root();
        let node = match is_trie {
            true => root.find(key.chunk_by(|_, &next| is_continuation(next))),
            false => root.find(key.split(|&byte| byte == b'/')),
        };
        node.map(|node| node.index() as u64)
    };
    if all(&asked, follow) != all(&asked, |key| map.get(key)) {
        // Siblings share labels, so that paths are no keys.
        return;
    }
    let [ours, theirs] = race([&mut each(&asked, follow), &mut each(&asked, |key| map.get(key))]);
    report(&format!("view-find-{name}"), ours, theirs, QUERIES, TIME_TARGET);
}
