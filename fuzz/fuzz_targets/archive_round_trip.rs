//! Does any text with a tree in it come back from an archive, whole and tree by tree?

#![no_main]

use std::io::{Cursor, Write};

use treerank::archive::{Archive, Options, Writer};
use treerank::{Limits, NewickReader};

fn check(block_bytes: usize, text: &[u8]) {
    let trees: Vec<_> = NewickReader::new(text).flatten().collect();
    let mut writer = Writer::with_options(Vec::new(), Options::new().with_block_bytes(block_bytes));
    writer.write_all(text).unwrap();
    let Ok((stored, _)) = writer.finish() else { return assert!(trees.is_empty()) };
    assert_eq!(treerank_fuzz::unpack(&stored, Limits::new()).unwrap(), text);
    let mut archive = Archive::open(Cursor::new(stored)).unwrap();
    assert_eq!(archive.tree_count(), trees.len() as u64);
    for (number, tree) in (0..).zip(trees) {
        assert_eq!(archive.tree(number).unwrap().as_bytes(), tree.as_bytes());
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[size, ref text @ ..] = data else { return };
    treerank_fuzz::within(32, || check(usize::from(size).pow(2), text));
});
