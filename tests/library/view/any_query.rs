//! What must hold of a view of any bytes. The fuzz target shares it.

use treerank::view::{Node, View};

/// Queries what opens. Then mends the checksum: what passes as a view must be its tree's only one.
pub fn check(bytes: &[u8]) {
    let Ok(view) = View::open(bytes) else { return };
    let (count, mut other) = (view.node_count(), view.root());
    let spread = (0..count).step_by(1 + count / 40).chain([count - 1]);
    for node in spread.filter_map(|index| view.node(index)) {
        query(node, other, count);
        other = node;
    }

    let content = &bytes[..bytes.len() - 4];
    let resealed = [content, &crc32fast::hash(content).to_le_bytes()].concat();
    if let Ok(tree) = View::open(&resealed).unwrap().to_tree() {
        let again = if view.has_labels() {
            View::encode_labeled(&tree)
        } else {
            View::encode(tree.shape())
        };
        assert_eq!(again.unwrap(), resealed);
    }
}

fn query(node: Node, other: Node, count: usize) {
    let near = [
        node.parent(),
        node.ancestor(node.depth() / 2),
        node.first_child(),
        node.last_child(),
        node.child(node.degree() / 2),
        node.children().take(20).last(),
        node.next_sibling(),
        node.previous_sibling(),
        node.find(other.label()),
        node.is_ancestor_of(other).then_some(other),
        Some(node.lca(other)),
        Some(node),
    ];
    for node in near.into_iter().flatten() {
        assert!((1..=count - node.index()).contains(&node.subtree_size()));
        assert!(node.degree() < count);
    }
}
