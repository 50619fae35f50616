//! Do the library and the plain decoder agree on any bytes, and on the archive of any text?

#![no_main]

use std::io::Write;

use treerank::archive::Writer;
use treerank::{Limit, Limits};
use treerank_fuzz::{MAX_TEXT, plain, reseal, unpack};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut writer = Writer::new(Vec::new());
    writer.write_all(data).unwrap();
    let packed = writer.finish().ok().map(|(stored, _)| stored);
    let limits = Limits::new().with(Limit::BlockBytes, MAX_TEXT);
    for stored in [Some(data.to_vec()), reseal::first_block(data), packed].into_iter().flatten() {
        assert_eq!(unpack(&stored, limits).ok(), plain::archive(&stored, MAX_TEXT).ok());
    }
});
