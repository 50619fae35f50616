//! Are any bytes a record or refused, alike from a slice and from a buffer in two pieces?

#![no_main]

use bytes::Buf;
use treerank::Family;

fn check(_: &str, family: impl Family, cut: usize, bytes: &[u8]) {
    let whole = family.read_record(bytes).ok().map(|(tree, rest)| (tree, rest.len()));
    let (first, second) = bytes.split_at(cut.min(bytes.len()));
    let mut pieces = first.chain(second);
    let tree = treerank::bytes::get_record(&family, &mut pieces).ok();
    assert_eq!(tree.map(|tree| (tree, pieces.remaining())), whole);
    if let Some((tree, _)) = whole {
        assert_eq!(family.decode_record(&family.encode_record(&tree).unwrap()).unwrap(), tree);
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[family, cut, ref bytes @ ..] = data else { return };
    treerank_fuzz::within(4, || treerank_fuzz::pick_family!(family, check, cut.into(), bytes));
});
