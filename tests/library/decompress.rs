//! Compressed input, as the reference libraries write it.

use std::io::{self, Read, Write};

use liblzma::stream::{Check, Filters, LzmaOptions, Stream};
use liblzma::write::XzEncoder;
use treerank::text::Decompressor;
use treerank::{Error, ErrorKind};

const TEXT: &[u8] = b"(a,b);\n((ash,elm),(oak,fir));\n";

fn all_of(mut reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map(|_| bytes)
}

fn read(file: &[u8]) -> io::Result<Vec<u8>> {
    all_of(Decompressor::new(file))
}

/// The cause of the damage to a file.
fn damage(file: &[u8]) -> &'static str {
    match Error::from(read(file).unwrap_err()).kind() {
        ErrorKind::Damaged { cause, .. } => cause,
        other => panic!("{other}"),
    }
}

fn in_each_format(text: &[u8]) -> [Vec<u8>; 4] {
    let mut zstd = zstd::stream::read::Encoder::new(text, 1).unwrap();
    zstd.include_checksum(true).unwrap();
    [
        all_of(flate2::read::GzEncoder::new(text, Default::default())),
        all_of(liblzma::read::XzEncoder::new(text, 0)),
        all_of(zstd),
        all_of(bzip2::read::BzEncoder::new(text, bzip2::Compression::fast())),
    ]
    .map(Result::unwrap)
}

#[test]
fn members_are_joined_and_other_bytes_pass() {
    for (file, empty) in in_each_format(TEXT).iter().zip(in_each_format(b"")) {
        assert_eq!(
            read(&[file, &[0; 3][..], &empty, file, &[0]].concat()).unwrap(),
            TEXT.repeat(2)
        );
        assert!(damage(&[file, TEXT].concat()).contains("other bytes follow"));
    }
    for plain in [TEXT, b"", b"\0\0", b"BZh9"] {
        assert_eq!(read(plain).unwrap(), plain);
    }
    let skipped = [b"\x50\x2a\x4d\x18\x02\0\0\0ab", &in_each_format(TEXT)[2][..]].concat();
    assert_eq!(read(&skipped).unwrap(), TEXT);
}

#[test]
fn every_cut_is_seen_and_no_flipped_bit_changes_the_text() {
    const PAST_MAGIC: usize = 10;
    for file in in_each_format(TEXT) {
        for at in PAST_MAGIC..file.len() {
            assert!(damage(&file[..at]).contains("cut short"), "{at} of {file:x?}");
            let mut changed = file.clone();
            changed[at] ^= 1 << (at % 8);
            assert_eq!(read(&changed).unwrap_or(TEXT.into()), TEXT);
        }
    }
}

#[test]
fn xz_blocks_that_have_changed_places_are_refused() {
    const HEADER_LEN: usize = 12;
    // A full flush ends a block.
    let mut encoder = XzEncoder::new(Vec::new(), 0);
    let [middle, end] = [&TEXT[..7], &TEXT[7..]].map(|part| {
        encoder.write_all(part).and_then(|()| encoder.flush()).unwrap();
        encoder.total_out() as usize
    });
    let mut file = encoder.finish().unwrap();
    assert_eq!(read(&file).unwrap(), TEXT);
    file[HEADER_LEN..end].rotate_left(middle - HEADER_LEN);
    assert!(all_of(liblzma::read::XzDecoder::new(&file[..])).is_err());
    assert!(damage(&file).contains("does not match"));
}

#[test]
fn xz_may_have_a_chain_of_filters() {
    let (mut filters, lzma) = (Filters::new(), LzmaOptions::new_preset(0).unwrap());
    let stream =
        Stream::new_stream_encoder(filters.x86().arm().lzma2(&lzma), Check::Crc32).unwrap();
    let file = all_of(liblzma::read::XzEncoder::new_stream(TEXT, stream)).unwrap();
    assert_eq!(read(&file.repeat(2)).unwrap(), TEXT.repeat(2));
}

#[test]
fn a_zstd_frame_must_have_the_size_that_it_declares() {
    const SIZE_AT: usize = 5;
    let mut file = zstd::bulk::compress(TEXT, 1).unwrap();
    assert_eq!((usize::from(file[SIZE_AT]), read(&file).unwrap()), (TEXT.len(), TEXT.into()));
    for size in [0, TEXT.len() - 1, TEXT.len() + 1] {
        file[SIZE_AT] = size as u8;
        assert!(damage(&file).contains("does not match"));
    }
}

#[test]
fn a_long_zstd_window_is_no_damage() {
    // A window of 2^28 bytes, and one raw block.
    let error = read(b"\x28\xb5\x2f\xfd\x00\x90\x31\0\0(a,b);").unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::Unsupported);
    assert!(error.to_string().contains("decompress it first"));
}

#[test]
fn a_failure_to_read_comes_back_as_itself() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::new(io::ErrorKind::TimedOut, "unplugged"))
        }
    }
    for file in in_each_format(TEXT).into_iter().chain([TEXT.into()]) {
        for len in [0, 20, file.len()] {
            let error = all_of(Decompressor::new(file[..len].chain(Failing))).unwrap_err();
            assert_eq!((error.kind(), &*error.to_string()), (io::ErrorKind::TimedOut, "unplugged"));
        }
    }
}
