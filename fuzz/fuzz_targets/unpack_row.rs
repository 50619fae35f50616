//! Do any bytes, read as a row, give an error or a tree within the limits, as the plain decoder does?

#![no_main]

use treerank::pack::Packer;
use treerank_fuzz::value::Value;
use treerank_fuzz::{LIMITS, check_row, pick_dictionary};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, row)) = data.split_first() else { return };
    let dictionary = pick_dictionary(choice / 2);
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
        let _ = packer.get::<serde_json::Value>(&row, "/0/a/1");
        if let Ok(text) = packer.unpack_json(&row) {
            packer.with_limits(treerank::Limits::new()).pack_json(&text).expect("it is JSON");
        }
    });
});
