//! Does every query on any bytes end without a panic, and does a named view that verifies answer rightly?

#![no_main]

#[path = "../../tests/library/view/any_named_query.rs"]
mod any_named_query;

use treerank::ErrorKind;
use treerank::view::NamedView;

const MAX_LEN: u64 = 1 << 14;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Only one length opens, so fit the bytes to their header.
    let len = match NamedView::open(data).as_ref().map_err(treerank::Error::kind) {
        Err(&ErrorKind::Truncated { needed, .. }) => needed.min(MAX_LEN) as usize,
        Err(&ErrorKind::Damaged { offset, .. }) => offset as usize,
        _ => data.len(),
    };
    let bytes: Vec<_> = data.iter().copied().cycle().take(len).collect();
    treerank_fuzz::within(32, || any_named_query::check(&bytes));
});
