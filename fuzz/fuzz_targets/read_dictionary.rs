//! Is any dictionary with the right checksum refused, or else good for packing and unpacking?

#![no_main]

use treerank::pack::Dictionary;
use treerank::{NewickTree, Tree};
use treerank_fuzz::{MAX_NODES, MAX_TEXT, check_row, plain, within};

/// The last bytes of the input are also tried as a row.
const ROW_LEN: usize = 12;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = [data, &crc32fast::hash(data).to_le_bytes()].concat();
    let mut read = None;
    within(64, || read = Some(Dictionary::from_bytes(&bytes)));
    let Some(Ok(dictionary)) = read else {
        let plain = plain::row(Some(&bytes), false, &[], MAX_NODES, MAX_TEXT);
        return assert_ne!(plain, Err("truncated"), "only the plain decoder takes the dictionary");
    };
    check_row(Some(&dictionary), true, &data[data.len().saturating_sub(ROW_LEN)..]);

    let newick: NewickTree = "((b,Name,b)a,(items,)Call,new,new)a;".parse().unwrap();
    let tree: Tree<Vec<u8>> = newick.nodes().map(|node| node.name.as_bytes().into());
    let row = dictionary.packer().pack_tree(&tree).unwrap();
    assert_eq!(dictionary.packer().unpack_tree(&row).unwrap(), tree);
    check_row(Some(&dictionary), false, &row);
});
