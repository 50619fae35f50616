//! Are any bytes one tree's blob, or refused?

#![no_main]

use treerank::Family;

fn check(_: &str, family: impl Family, blob: &[u8]) {
    if let Ok(tree) = family.decode(blob) {
        assert_eq!(family.encode(&tree).unwrap(), blob);
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[family, ref blob @ ..] = data else { return };
    treerank_fuzz::within(4, || treerank_fuzz::pick_family!(family, check, blob));
});
