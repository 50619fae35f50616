//! The family `phylogeny`, against sets of clades and splits.

use std::collections::{BTreeSet, HashMap, HashSet};

use treerank::{Binary, Family, NewickTree, Phylogenies, Phylogeny};

use crate::support::{assert_fails, permutations, rng};

/// The leaves under each node, a bit each.
fn clades(shape: &treerank::BinaryTree, leaves: &[u32]) -> BTreeSet<u32> {
    let mut leaves = leaves.iter();
    let own: Vec<_> =
        shape.degrees().map(|d| if d == 0 { 1 << leaves.next().unwrap() } else { 0 }).collect();
    shape.preorder().map(|node| own[node..][..shape.subtree_size(node)].iter().sum()).collect()
}

fn newick(text: &str) -> NewickTree {
    text.parse().unwrap()
}

#[test]
fn all_spellings_of_one_topology_have_one_blob() {
    let mut blobs = HashMap::new();
    for shape in Binary.list(4).unwrap() {
        for leaves in permutations(5) {
            let tree = Phylogeny::join(&shape, &leaves).unwrap();
            let (own_shape, own_leaves) = tree.split();
            assert_eq!(clades(&own_shape, &own_leaves), clades(&shape, &leaves));
            let blob = Phylogenies.encode(&tree).unwrap();
            assert_eq!(*blobs.entry(clades(&shape, &leaves)).or_insert(blob.clone()), blob);
        }
    }
    assert_eq!([blobs.len(), HashSet::<_>::from_iter(blobs.values()).len()], [105; 2]);
}

#[test]
fn rerooting_keeps_exactly_the_splits() {
    let splits = |tree: &Phylogeny| -> BTreeSet<u32> {
        let (shape, leaves) = tree.split();
        clades(&shape, &leaves).iter().map(|&clade| clade.min(clade ^ 63)).collect()
    };
    let mut distinct = HashSet::new();
    for tree in Phylogenies.list(6).unwrap() {
        let rerooted = tree.rooted_at_first_leaf();
        assert_eq!(splits(&rerooted), splits(&tree));
        distinct.insert(rerooted);
    }
    assert_eq!(distinct.len(), 105);
}

#[test]
fn names_come_back_in_byte_order() {
    let (tree, names) = Phylogeny::from_newick(&newick("((b,'a x'),(B,10)0.9:1);")).unwrap();
    assert_eq!(names, ["10", "B", "a x", "b"]);
    assert_eq!(tree.to_newick(&names).unwrap(), "((10,B),('a x',b));");
    assert_fails!(tree.to_newick(&names[1..]), LengthMismatch { expected: 4, found: 3, .. });
    assert_fails!(tree.to_newick(&["a", "b", "c", "d\ne"]), Syntax { .. });
    let tree = Phylogenies.random(1000, &mut rng(1)).unwrap();
    assert_eq!(tree.to_string().parse::<Phylogeny>().unwrap(), tree);
    assert_eq!(Phylogenies.encode(&tree).unwrap().len(), 1190);
}

#[test]
fn an_unrooted_tree_is_rooted_at_its_first_name() {
    for text in ["(c,(d,e),(b,a));", "(a,b,(c,(e,d)));", "((a,b),((d,e),c));", "(e,d,((b,a),c));"] {
        let (tree, names) = Phylogeny::from_unrooted_newick(&newick(text)).unwrap();
        assert_eq!(tree.to_newick(&names).unwrap(), "(a,(b,(c,(d,e))));");
    }
    for text in ["a;", "(a,b);"] {
        let (tree, names) = Phylogeny::from_unrooted_newick(&newick(text)).unwrap();
        assert_eq!(tree.to_newick(&names).unwrap(), text);
    }
}

#[test]
fn faults_are_named() {
    let error = assert_fails!("(ash,(elm,ash));".parse::<Phylogeny>(), RepeatedName);
    assert_eq!((error.name(), error.position().unwrap().column), (Some("ash"), 11));
    assert_fails!("(a,b,c);".parse::<Phylogeny>(), WrongDegree { node: 0, children: 3, .. });
    assert_fails!("(a,);".parse::<Phylogeny>(), Syntax { .. });
    let unrooted = |text| Phylogeny::from_unrooted_newick(&newick(text));
    assert_fails!(unrooted("(a,b,(c,d,e));"), WrongDegree { node: 3, children: 3, .. });
    assert_fails!(unrooted("(a,b,c,d);"), WrongDegree { node: 0, children: 4, .. });
    let cherry = "(,);".parse().unwrap();
    assert_fails!(Phylogeny::join(&cherry, &[0]), LengthMismatch { .. });
    assert_fails!(Phylogeny::join(&cherry, &[0, 2]), OutOfRange { .. });
}
