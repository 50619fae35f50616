//! Input in gzip, xz, zstd and bzip2.

use std::io::Read;

use crate::Folder;
use crate::support::phylogenies;

/// Each format's name and extension, and the text in it.
fn in_each_format(text: &str) -> [(&'static str, &'static str, Vec<u8>); 4] {
    let text = text.as_bytes();
    let mut zstd = zstd::stream::read::Encoder::new(text, 1).unwrap();
    zstd.include_checksum(true).unwrap();
    let encoders: [(_, _, Box<dyn Read>); 4] = [
        ("gzip", "gz", Box::new(flate2::read::GzEncoder::new(text, Default::default()))),
        ("xz", "xz", Box::new(liblzma::read::XzEncoder::new(text, 1))),
        ("zstd", "zst", Box::new(zstd)),
        ("bzip2", "bz2", Box::new(bzip2::read::BzEncoder::new(text, Default::default()))),
    ];
    encoders.map(|(name, extension, mut encoder)| {
        let mut bytes = Vec::new();
        encoder.read_to_end(&mut bytes).unwrap();
        (name, extension, bytes)
    })
}

#[test]
fn the_text_inside_is_read_and_stored() {
    let text = phylogenies(30, 8, 1);
    for (_, extension, bytes) in in_each_format(&text) {
        let folder = Folder::new().with(&format!("a.{extension}"), &bytes);
        assert_eq!(folder.text("filter", &bytes), text);
        folder.text(&format!("encode a.{extension}"), "");
        folder.text(&format!("decode a.{extension}.trk"), "");
        assert_eq!(folder.read("a"), text.as_bytes());
    }
}

#[test]
fn members_may_be_joined_and_padded_with_zeros() {
    let (folder, text) = (Folder::new(), phylogenies(5, 8, 2));
    for (name, _, bytes) in in_each_format(&text) {
        // xz allows padding only in fours.
        for zeros in [0, if name == "xz" { 4 } else { 1 }, 512, 100_000] {
            let padded = [&bytes[..], &bytes, &vec![0; zeros]].concat();
            assert_eq!(folder.text("filter", padded), text.repeat(2), "{name} {zeros}");
        }
    }
}

#[test]
fn damage_and_stray_bytes_leave_no_archive() {
    let folder = Folder::new();
    for (name, _, bytes) in in_each_format(&phylogenies(30, 8, 3)) {
        let mut changed = bytes.clone();
        changed[bytes.len() - 3] ^= 1;
        let stray = [&b"(a,b);"[..], b"\0\0\0\0(a,b);"].map(|more| [&bytes, more].concat());
        let cut = [bytes.len() / 2, bytes.len() - 1].map(|len| bytes[..len].to_vec());
        for input in [changed].into_iter().chain(stray).chain(cut) {
            folder.fails(1, "encode -o a.trk", input, &format!("cannot read it as {name}"));
            assert!(folder.names().is_empty());
        }
    }
}

#[test]
fn a_name_may_begin_as_bzip2_does() {
    assert_eq!(Folder::new().text("filter", "BZh91AY_x:1;\n"), "BZh91AY_x:1;\n");
}
