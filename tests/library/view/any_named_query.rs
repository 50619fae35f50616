//! What must hold of a named view of any bytes. The fuzz target shares it.

use treerank::view::NamedView;
use treerank::{Limit, Limits};

const LIMITS: Limits = Limits::new().with(Limit::Nodes, 5000).with(Limit::BlockBytes, 1 << 18);

/// Queries what opens. Then mends the checksum: what passes as a named view must answer rightly.
pub fn check(bytes: &[u8]) {
    let Ok(view) = NamedView::open(bytes) else { return };
    query(view.with_limits(LIMITS), false);

    let content = &bytes[..bytes.len() - 4];
    let resealed = [content, &crc32fast::hash(content).to_le_bytes()].concat();
    let view = NamedView::open(&resealed).unwrap().with_limits(LIMITS);
    if let Ok(names) = view.to_tree() {
        query(view, true);
        for (index, name) in names.iter().enumerate().step_by(1 + names.node_count() / 20) {
            let node = view.node(index).unwrap();
            assert_eq!(&view.name(node), name);
            assert_eq!(view.nodes_named(name).any(|found| found == node), !name.is_empty());
        }
    }
}

fn query(view: NamedView, is_sound: bool) {
    let count = view.node_count();
    let spread = (0..count).step_by(1 + count / 6).chain([count - 1]);
    let nodes: Vec<_> = spread.filter_map(|index| view.node(index)).collect();
    let mut other = view.root();
    for &node in &nodes {
        let name = view.name(node);
        assert!(view.nodes_named(&name).all(|found| found.index() < count));
        let is_number = view.length(node).is_none_or(|length| length.parse::<f64>().is_ok());
        let distances = [view.distance(node, other).ok(), view.distance(other, node).ok()];
        assert!(!is_sound || is_number && distances[0].is_some() && distances[0] == distances[1]);
        _ = view.lineage(node);
        other = node;
    }
    _ = view.resolve([view.name(other), b"no such name".to_vec()]);
    for top in [view.root(), other.parent().unwrap_or(other)] {
        let nodes = view.subtree(top).map(|tree| tree.shape().node_count());
        assert!(nodes.ok().is_none_or(|nodes| nodes == top.subtree_size()));
    }
    _ = view.induced(nodes);
}
