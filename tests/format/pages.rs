//! Both decoders on the examples and golden vectors of pages.

use treerank::Limits;
use treerank::pack::Dictionary;

use crate::lines::{Golden, MAX_NODES, MAX_TEXT, examples, fields, reason};
use crate::{plain, results};

#[test]
fn the_examples_and_golden_vectors_of_pages() {
    let golden = Golden("pack");
    for line in examples("pages").into_iter().chain(golden.vectors("pages.txt")) {
        let [dictionary, page, _] = fields(&line);
        let stored = (dictionary != "-").then(|| golden.bytes(dictionary));
        let page = golden.bytes(page);
        let dictionary = stored.as_deref().map(Dictionary::from_bytes).transpose();
        let own = dictionary.and_then(|own| results::page(own.as_ref(), &page, Limits::new()));
        let plain = plain::page(stored.as_deref(), &page, MAX_NODES, MAX_TEXT);
        golden.expect(&line, [own.map_err(reason), plain]);
    }
}
