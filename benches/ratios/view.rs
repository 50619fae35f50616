//! Views, against the balanced parentheses of vers-vecs, and by name against fst.

#[path = "names.rs"]
mod names;

use std::path::PathBuf;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use treerank::view::View;
use treerank::{NewickReader, Ordered, OrderedTree};
use vers_vecs::{BitVec, BpTree, SubtreeSize, Tree};

use crate::race::{all, each, race, report};
use crate::support::{geometric_mean, random_trees, real_shapes, tree_files};

type Peer = BpTree<512>;

/// So many that a processor cannot learn their branches.
const QUERIES: usize = 100_000;
/// Climbing is slow.
const PAIRS: usize = 2_000;

fn lca_by_climbing(peer: &Peer, pair: [usize; 2]) -> usize {
    let [mut low, mut high] = pair.map(|node| (peer.depth(node), node));
    while low != high {
        (low, high) = (low.max(high), low.min(high));
        low = (low.0 - 1, peer.parent(low.1).unwrap());
    }
    low.1
}

/// Prints the rows of one tree, and gives the ratios of the four common queries.
fn queries(name: &str, shape: &OrderedTree, is_deep: bool) -> [f64; 4] {
    let mut bits = BitVec::new();
    shape.to_parentheses().chars().for_each(|symbol| bits.append(symbol == '('));
    let (bytes, peer) = (View::encode(shape).unwrap(), Peer::from_bit_vector(bits.clone()));
    let (view, count) = (View::open(&bytes).unwrap(), shape.node_count());
    println!("ratio view-bits-a-node-{name} {:.3} 2.3", 8.0 * bytes.len() as f64 / count as f64);

    // A shape in memory has its index already. Copying it out of a view builds that anew.
    let [ours, theirs] = race([
        &mut each(&[view], |view| View::encode(&view.to_shape().unwrap()).unwrap()),
        &mut each(&[bits], |bits| Peer::from_bit_vector(bits.clone())),
    ]);
    report(&format!("view-write-{name}"), ours, theirs, count, 1.0);

    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let numbers: Vec<_> = (0..QUERIES).map(|_| rng.random_range(0..count)).collect();
    let nodes = all(&numbers, |&number| view.node(number).unwrap());
    let handles = all(&numbers, |&number| peer.node_handle(number));

    if is_deep {
        let (pairs, peer_pairs) = (&nodes.as_chunks().0[..PAIRS], &handles.as_chunks().0[..PAIRS]);
        assert_eq!(
            all(pairs, |[one, other]| one.lca(*other).index()),
            all(peer_pairs, |&pair| peer.node_index(lca_by_climbing(&peer, pair)))
        );
        let [ours, theirs] = race([
            &mut each(pairs, |[one, other]| one.lca(*other)),
            &mut each(peer_pairs, |&pair| lca_by_climbing(&peer, pair)),
        ]);
        report(&format!("view-lca-{name}"), ours, theirs, PAIRS, 0.25);
    }

    assert_eq!(
        all(&nodes, |node| Some(node.subtree_size())),
        all(&handles, |&node| peer.subtree_size(node))
    );
    let times: [f64; 8] = race([
        &mut each(&nodes, |node| node.parent()),
        &mut each(&handles, |&node| peer.parent(node)),
        &mut each(&nodes, |node| node.next_sibling()),
        &mut each(&handles, |&node| peer.next_sibling(node)),
        &mut each(&nodes, |node| node.subtree_size()),
        &mut each(&handles, |&node| peer.subtree_size(node)),
        &mut each(&numbers, |&number| view.node(number)),
        &mut each(&numbers, |&number| peer.node_handle(number)),
    ]);
    std::array::from_fn(|k| {
        let query = ["parent", "next-sibling", "subtree-size", "by-number"][k];
        let [ours, theirs] = times.as_chunks().0[k];
        report(&format!("view-{query}-{name}"), ours, theirs, QUERIES, 1.5);
        ours / theirs
    })
}

pub fn rows(folders: &[PathBuf]) {
    let mut files: Vec<_> = folders.iter().flat_map(|folder| tree_files(folder)).collect();
    let mut ratios = Vec::new();
    if folders.is_empty() {
        files = real_shapes();
        files.retain(|(name, _)| ["file-tree", "word-trie"].contains(&name.as_str()));
        ratios.extend(queries("random", &random_trees(&Ordered, 1_000_000, 1)[0], true));
    }
    let mut sizes = Vec::new();
    for (name, text) in files {
        let trees = NewickReader::new(&text[..]).map(Result::unwrap);
        let largest = trees.max_by_key(|tree| tree.shape().node_count()).unwrap();
        ratios.extend(queries(&name, largest.shape(), false));
        if largest.nodes().iter().any(|node| !node.name.is_empty()) {
            names::find(&name, &largest);
            sizes.push(names::named(&name, &largest));
        }
    }
    if sizes.is_empty() {
        sizes.push(names::named("made-up", &names::made_up_phylogeny(100_000)));
    }
    println!("ratio view-queries-geometric-mean {:.2} 0.9", geometric_mean(&ratios));
    let size = geometric_mean(&sizes);
    println!("ratio named-size-geometric-mean {size:.3} {}", names::SIZE_TARGET);
}
