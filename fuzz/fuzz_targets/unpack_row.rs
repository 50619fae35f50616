//! Do any bytes, read as a row, give an error or a tree within the limits, as the plain decoder does?

#![no_main]

use std::sync::LazyLock;

use treerank::pack::{Dictionary, Packer};
use treerank_fuzz::value::Value;
use treerank_fuzz::{LIMITS, check_row};

const STORED: [&[u8]; 4] = [
    include_bytes!("../../tests/golden/pack/tiny.trd"),
    include_bytes!("../../tests/golden/pack/empty.trd"),
    include_bytes!("../../tests/golden/pack/syntax.trd"),
    include_bytes!("../../tests/golden/pack/documents.trd"),
];
static DICTIONARIES: LazyLock<[Dictionary; 4]> =
    LazyLock::new(|| STORED.map(|bytes| Dictionary::from_bytes(bytes).unwrap()));

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, row)) = data.split_first() else { return };
    let dictionary = DICTIONARIES.get(usize::from(choice / 2 % 5));
    check_row(dictionary, choice % 2 == 0, row);

    // Few bytes are a sealed row, so the layers above trees get the rows of any tree.
    let packer = Packer::new().with_limits(LIMITS);
    let tree = arbitrary::Arbitrary::arbitrary_take_rest(arbitrary::Unstructured::new(row));
    let Ok(Ok(row)) = tree.map(|tree: treerank::Tree<Vec<u8>>| packer.pack_tree(&tree)) else {
        return;
    };
    treerank_fuzz::within(64, || {
        let _ = packer.unpack::<serde_json::Value>(&row);
        let _ = packer.unpack::<Value>(&row);
        let _ = packer.unpack::<treerank::Tree<serde_json::Value>>(&row);
        let _ = packer.unpack_newick(&row);
    });
});
