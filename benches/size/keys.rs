//! Topology keys beside the blob and the natural encoding of the same binary phylogeny.

use treerank::topology::{Rooting, Taxa};
use treerank::{Family, NewickTree, Phylogenies};

use crate::Table;
use crate::support::random_trees;

pub fn publish() {
    let mut table = Table::new(&["Leaves", "Key", "Blob", "Natural"]);
    for leaves in [10, 100, 1_000] {
        let phylogeny = &random_trees(&Phylogenies, leaves, 1)[0];
        let tree: NewickTree = phylogeny.to_string().parse().unwrap();
        let mut taxa = Taxa::new();
        taxa.add_leaves(&tree).unwrap();
        let key = taxa.key(&tree, Rooting::Rooted).unwrap();
        let blob = Phylogenies.encode(phylogeny).unwrap();
        let natural = Phylogenies.natural_width(leaves).unwrap().div_ceil(8) as usize;
        table.row(&leaves.to_string(), [key.len(), blob.len(), natural]);
    }
    table.publish("keys");
}
