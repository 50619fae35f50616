//! Do any bytes decode or fail cleanly, read in order, salvaged, or by the index?

#![no_main]

use std::io::Cursor;

use treerank::archive::{Archive, Options, Reader};
use treerank_fuzz::{LIMITS, reseal, unpack, within};

fn check(stored: &[u8]) {
    let options = Options::new().with_limits(LIMITS);
    let (mut saved, mut is_intact) = (Vec::new(), true);
    let summary = Reader::with_options(stored, options).salvage(&mut saved, |error| {
        is_intact = error.to_string().is_empty();
    });
    assert_eq!(unpack(stored, LIMITS).ok(), summary.ok().filter(|_| is_intact).map(|_| saved));
    if let Ok(mut archive) = Archive::with_options(Cursor::new(stored), options) {
        for number in [0, archive.tree_count() / 2, archive.tree_count()] {
            _ = archive
                .tree(number)
                .map(|tree| tree.to_string())
                .map_err(|error| error.to_string());
        }
    }
}

libfuzzer_sys::fuzz_target!(|stored: &[u8]| within(32, || {
    check(stored);
    reseal::first_block(stored).inspect(|resealed| check(resealed));
}));
