//! Do the library and the plain decoder agree on any blob and any record?

#![no_main]

use treerank::{Family, Limit};
use treerank_fuzz::{LIMITS, MAX_NODES, MAX_UNORDERED, plain};

fn check(name: &str, family: impl Family, bytes: &[u8]) {
    // The plain decoder has only a limit on nodes, so that must be the first one reached.
    let max_nodes = match name {
        "unordered" | "free" | "unordered-binary" | "multifurcating" => MAX_UNORDERED,
        _ => MAX_NODES,
    };
    let family = family.with_limits(LIMITS.with(Limit::Nodes, max_nodes));
    let blob = family.decode(bytes).map(|tree| tree.to_string());
    assert_eq!(blob.ok(), plain::blob(name, bytes, max_nodes).ok());
    let record = family.decode_record(bytes).map(|tree| tree.to_string());
    assert_eq!(record.ok(), plain::record(name, bytes, max_nodes).ok());
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[family, ref bytes @ ..] = data else { return };
    treerank_fuzz::pick_family!(family, check, bytes);
});
