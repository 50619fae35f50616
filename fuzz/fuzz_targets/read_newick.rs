//! Does any text give the same trees and errors however it arrives, and do they write back?

#![no_main]

use treerank::{NewickReader, NewickTree};
use treerank_fuzz::Trickle;

fn describe(tree: treerank::Result<NewickTree>) -> String {
    tree.map_or_else(|error| error.to_string(), |tree| format!("{tree} {:?}", tree.position()))
}

fn check(text: &[u8]) {
    let whole: Vec<_> = NewickReader::new(text).map(describe).collect();
    assert_eq!(NewickReader::new(Trickle(text)).map(describe).collect::<Vec<_>>(), whole);
    for tree in NewickReader::new(text).flatten() {
        let nodes = tree.nodes();
        if let Ok(written) = NewickTree::from_nodes(&nodes) {
            assert_eq!(written.to_string().parse::<NewickTree>().unwrap().nodes(), nodes);
        }
    }
}

libfuzzer_sys::fuzz_target!(|text: &[u8]| treerank_fuzz::within(8, || check(text)));
