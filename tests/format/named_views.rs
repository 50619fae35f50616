//! The examples and golden vectors of named views.

use treerank::view::NamedView;

use crate::lines::{Golden, MAX_NODES, examples, fields, reason};
use crate::plain;

/// The text that SPEC.md §15 gives for a named view.
fn text_of(bytes: &[u8]) -> treerank::Result<String> {
    let view = NamedView::open(bytes)?;
    let names = view.to_tree()?;
    let escaped = |&byte: &u8| match byte.is_ascii_alphanumeric() {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02x}"),
    };
    let own_text = |index: usize| {
        let name: String = names.values()[index].iter().map(escaped).collect();
        let length = view.length(view.node(index).unwrap());
        name + &length.map_or(String::new(), |length| format!(":{length}"))
    };
    let texts = (0..names.node_count()).map(own_text).collect();
    let root = treerank::Tree::new(names.shape().clone(), texts)?.fold(|own: String, children| {
        let children: Vec<String> = children.collect();
        if children.is_empty() { own } else { format!("({}){own}", children.join(",")) }
    });
    Ok(root + ";")
}

#[test]
fn the_examples_and_golden_vectors_of_named_views() {
    let golden = Golden("named-view");
    for line in examples("named-views").into_iter().chain(golden.vectors("vectors.txt")) {
        let [view, _] = fields(&line);
        let view = golden.bytes(view);
        golden.expect(&line, [text_of(&view).map_err(reason), plain::named_view(&view, MAX_NODES)]);
    }
}

#[test]
fn each_name_of_a_golden_view_leads_to_its_node() {
    let golden = Golden("named-view");
    for line in golden.vectors("vectors.txt").iter().filter(|line| !line.contains('!')) {
        let bytes = golden.bytes(fields::<2>(line)[0]);
        let view = NamedView::open(&bytes).unwrap();
        for (index, name) in view.to_tree().unwrap().iter().enumerate() {
            let is_found = view.nodes_named(name).any(|node| node.index() == index);
            assert_eq!(is_found, !name.is_empty(), "{line}: {index}");
        }
    }
}
