//! Does any text with a tree in it come back from an archive, whole and tree by tree, at
//! either level?

#![no_main]

use std::io::{Cursor, Write};

use treerank::archive::{Archive, Level, Options, Writer};
use treerank::{Limits, NewickReader};

fn check(options: Options, text: &[u8]) {
    let trees: Vec<_> = NewickReader::new(text).flatten().collect();
    let mut writer = Writer::with_options(Vec::new(), options);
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
    let options = Options::new().with_block_bytes(usize::from(size).pow(2));
    for level in [Level::Default, Level::Fast] {
        treerank_fuzz::within(32, || check(options.with_level(level), text));
    }
});
