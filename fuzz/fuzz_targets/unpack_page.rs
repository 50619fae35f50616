//! Do any bytes with the right checksum, read as a page, give an error or trees within the limits, as
//! the plain decoder does?

#![no_main]

use treerank::pack::{Dictionary, Explanation, Packer};
use treerank_fuzz::{LIMITS, MAX_NODES, MAX_TEXT, pick_dictionary, plain, results, within};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, rest)) = data.split_first() else { return };
    let dictionary = pick_dictionary(choice);
    let packer = dictionary.map_or(Packer::new(), Dictionary::packer).with_limits(LIMITS);
    // An empty page gives the kind and the tag.
    let mut page = packer.page_writer().finish();
    page.truncate(if dictionary.is_some() { 4 } else { 2 });
    page.extend(rest);
    page.extend(crc32fast::hash(&page).to_le_bytes());

    let mut own = None;
    within(64, || own = results::page(dictionary, &page, LIMITS).ok());
    let stored = dictionary.map(Dictionary::to_bytes);
    let plain = plain::page(stored.as_deref(), &page, MAX_NODES, MAX_TEXT);
    // Only the plain decoder counts a Newick tree's notes as nodes.
    if plain != Err("limit") {
        assert_eq!(own, plain.ok());
    }
    within(64, || {
        let is_explained = Explanation::new().add(packer, &page).is_ok();
        assert!(is_explained || own.is_none());
        let Ok(mut reader) = packer.read(&page) else { return };
        while let Ok(Some(value)) = reader.next_value() {
            let _ = value.get("/k").map(|part| part.map(|part| part.to_json()));
        }
    });
});
