//! Do the library and the plain decoder agree on any blob and any record?

#![no_main]

use treerank::Family;
use treerank_fuzz::{MAX_NODES, plain};

fn check(name: &str, family: impl Family, bytes: &[u8]) {
    let blob = family.decode(bytes).map(|tree| tree.to_string());
    assert_eq!(blob.ok(), plain::blob(name, bytes, MAX_NODES).ok());
    let record = family.decode_record(bytes).map(|tree| tree.to_string());
    assert_eq!(record.ok(), plain::record(name, bytes, MAX_NODES).ok());
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[family, ref bytes @ ..] = data else { return };
    treerank_fuzz::pick_family!(family, check, bytes);
});
