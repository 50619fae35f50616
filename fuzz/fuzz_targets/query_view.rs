//! Does every query on any bytes end without a panic, and does only a tree's own view verify?

#![no_main]

#[path = "../../tests/library/view/any_query.rs"]
mod any_query;

use treerank::ErrorKind;
use treerank::view::View;
use treerank_fuzz::{plain, results};

const MAX_LEN: u64 = 1 << 16;
const CHECKSUM_LEN: usize = 4;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Only one length opens, so fit the bytes to their header.
    let len = match View::open(data).as_ref().map_err(treerank::Error::kind) {
        Err(&ErrorKind::Truncated { needed, .. }) => needed.min(MAX_LEN) as usize,
        Err(&ErrorKind::Damaged { offset, .. }) => offset as usize,
        _ => data.len(),
    };
    let bytes: Vec<_> = data.iter().copied().cycle().take(len).collect();
    treerank_fuzz::within(16, || any_query::check(&bytes));

    // With its checksum put right, a view is refused only for what it holds.
    let Some(body) = bytes.len().checked_sub(CHECKSUM_LEN).map(|len| &bytes[..len]) else { return };
    let sealed = [body, &crc32fast::hash(body).to_le_bytes()].concat();
    match plain::view(&sealed, usize::MAX) {
        Err("limit") => {}
        plain => assert_eq!(results::view(&sealed).ok(), plain.ok()),
    }
});
