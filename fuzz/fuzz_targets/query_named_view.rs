//! Does every query on any bytes end without a panic, and does a named view that verifies answer rightly, and
//! as the plain decoder reads it?

#![no_main]

#[path = "../../tests/library/view/any_named_query.rs"]
mod any_named_query;

use treerank::ErrorKind;
use treerank::view::NamedView;
use treerank_fuzz::{plain, reseal, results};

const MAX_LEN: u64 = 1 << 14;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Only one length opens, so fit the bytes to their header.
    let len = match NamedView::open(data).as_ref().map_err(treerank::Error::kind) {
        Err(&ErrorKind::Truncated { needed, .. }) => needed.min(MAX_LEN) as usize,
        Err(&ErrorKind::Damaged { offset, .. }) => offset as usize,
        _ => data.len(),
    };
    let mut bytes: Vec<_> = data.iter().copied().cycle().take(len).collect();
    treerank_fuzz::within(32, || any_named_query::check(&bytes));

    if bytes.len() >= size_of::<u32>() {
        reseal::last_checksum(&mut bytes);
        let plain = plain::named_view(&bytes, 8 * MAX_LEN as usize);
        assert!(plain == Err("limit") || plain.ok() == results::named_view(&bytes).ok());
    }
});
