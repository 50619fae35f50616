//! Do the library and the plain decoder agree on any bytes, and on the archive of any text?

#![no_main]

use std::io::Write;

use treerank::archive::{Level, Options, Writer};
use treerank::{Limit, Limits};
use treerank_fuzz::{MAX_TEXT, plain, reseal, unpack};

fn pack(text: &[u8], level: Level) -> Option<Vec<u8>> {
    // The fast model is not used for a block that is far shorter than it may be.
    let options = Options::new().with_level(level).with_block_bytes(2 * text.len());
    let mut writer = Writer::with_options(Vec::new(), options);
    writer.write_all(text).unwrap();
    writer.finish().ok().map(|(stored, _)| stored)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let packed = [Level::Default, Level::Fast].map(|level| pack(data, level));
    let limits = Limits::new().with(Limit::BlockBytes, MAX_TEXT);
    for stored in
        [Some(data.to_vec()), reseal::first_block(data)].into_iter().chain(packed).flatten()
    {
        assert_eq!(unpack(&stored, limits).ok(), plain::archive(&stored, MAX_TEXT).ok());
    }
});
