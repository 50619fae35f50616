//! Damaged archives, and streams that fail.

use std::io::{self, Cursor, Read, Seek, Write};

use treerank::archive::{Archive, Level, Options, Reader, Writer};
use treerank::{Error, ErrorKind};

use crate::archive::LEVELS;
use crate::support::{assert_fails, pack, phylogenies, unpack};

const TREES: usize = 12;
const OPTIONS: Options = Options::new().with_block_bytes(80);

/// A text of four blocks of three trees, its archive, and where each block and the index begin.
fn sample(level: Level) -> (String, Vec<u8>, Vec<usize>) {
    let text = phylogenies(TREES, 5, 1);
    let stored = pack(text.as_bytes(), OPTIONS.with_level(level));
    let kinds = [if level == Level::Fast { b'F' } else { b'B' }, b'I'];
    let marks =
        (0..stored.len() - 1).filter(|&at| stored[at] == 0xb7 && kinds.contains(&stored[at + 1]));
    let starts: Vec<_> = marks.collect();
    assert_eq!(starts.len(), 5);
    (text, stored, starts)
}

fn salvage(stored: &[u8]) -> (String, Vec<Error>) {
    let (mut text, mut faults) = (Vec::new(), Vec::new());
    Reader::new(stored).salvage(&mut text, |error| faults.push(error)).unwrap();
    (String::from_utf8(text).unwrap(), faults)
}

fn lines(text: &str, keep: impl Fn(usize) -> bool) -> String {
    text.split_inclusive('\n').enumerate().filter(|line| keep(line.0)).map(|line| line.1).collect()
}

#[test]
fn every_flipped_bit_is_found_and_costs_only_its_block() {
    for level in LEVELS {
        let (text, stored, starts) = sample(level);
        for bit in 0..8 * stored.len() {
            let mut changed = stored.clone();
            changed[bit / 8] ^= 1 << (bit % 8);
            let own = starts.windows(2).position(|pair| (pair[0]..pair[1]).contains(&(bit / 8)));
            let first = own.map(|block| 3 * block as u64);
            assert_fails!(unpack(&changed), Damaged { block, trees, .. }
            if *block == own.map(|own| own as u64) && trees.as_ref().map(|trees| trees.start) == first);
            assert_fails!(Reader::new(&changed[..]).summary(), Damaged { .. });

            let (saved, faults) = salvage(&changed);
            assert_eq!(
                (saved, faults.len()),
                (lines(&text, |tree| Some(tree / 3) != own), 1),
                "bit {bit}"
            );
            let mut archive = Archive::open(Cursor::new(changed)).unwrap();
            for (number, line) in text.lines().enumerate().step_by(2) {
                match archive.tree(number as u64) {
                    Ok(tree) => assert!(tree.to_string() == line && Some(number / 3) != own),
                    error => drop(
                        assert_fails!(error, Damaged { trees, .. } if *trees == first.map(|at| at..at + 3)),
                    ),
                }
            }
        }
    }
}

#[test]
fn every_cut_is_found_and_whole_blocks_survive_it() {
    for level in LEVELS {
        let (text, stored, starts) = sample(level);
        for cut in 1..stored.len() {
            assert_fails!(unpack(&stored[..cut]), Damaged { cause, .. } if cause.contains("cut short"));
            let whole = 3 * starts[1..].iter().filter(|&&end| end <= cut).count();
            assert_eq!(salvage(&stored[..cut]).0, lines(&text, |tree| tree < whole));
            let mut archive = Archive::open(Cursor::new(&stored[..cut])).unwrap();
            assert_eq!(archive.tree_count(), whole as u64);
            assert_fails!(archive.tree(whole as u64), Damaged { .. });
        }
    }
}

#[test]
fn lost_moved_and_added_bytes_are_found() {
    for level in LEVELS {
        let (text, stored, at) = sample(level);
        let without_second = lines(&text, |tree| tree / 3 != 1);
        for (parts, expected) in [
            (&[&stored[..at[1]], &stored[at[2]..]][..], &without_second),
            (&[&stored[..at[2] - 9], &stored[at[2]..]], &without_second),
            (&[&stored[..at[1]], &[0; 100_000], &stored[at[1]..]], &text),
            (&[&stored[..], b"\n"], &text),
            (&[&stored[..at[4]], &stored[..]], &text.repeat(2)),
        ] {
            assert_fails!(unpack(&parts.concat()), Damaged { .. });
            assert_eq!(&salvage(&parts.concat()).0, expected);
        }
        assert_eq!(salvage(&[&[0; 6], &stored[6..]].concat()).0, text);

        let mut archive =
            Archive::open(Cursor::new([&stored[..at[1]], &stored[at[2]..]].concat())).unwrap();
        assert!(archive.tree(2).is_ok() && archive.tree(6).is_ok());
        let error = assert_fails!(archive.tree(4), Damaged { .. });
        assert!(error.to_string().starts_with("damaged in block 2 (trees 4-6)"), "{error}");
    }
}

#[test]
fn strange_newer_and_damaged_files_differ() {
    for level in LEVELS {
        let (text, stored, _) = sample(level);
        let newer = [&stored[..4], &[3, !3], &stored[6..]].concat();
        for (bytes, message) in [
            (text.as_bytes(), "not a treerank file"),
            (&[], "not a treerank file"),
            (&newer, "written by a newer version"),
        ] {
            let salvaged = Reader::new(bytes).salvage(io::sink(), drop).unwrap_err();
            for error in [
                unpack(bytes).unwrap_err(),
                Archive::open(Cursor::new(bytes)).unwrap_err(),
                salvaged,
            ] {
                assert!(error.to_string().starts_with(message), "{error}");
            }
        }
    }
}

#[test]
fn a_reader_gives_no_text_after_an_error() {
    for level in LEVELS {
        let (text, mut stored, starts) = sample(level);
        stored[starts[2] - 1] ^= 1;
        let (mut reader, mut read) = (Reader::new(&stored[..]), String::new());
        assert!(reader.read_to_string(&mut read).is_err() && reader.read(&mut [0]).is_err());
        assert_eq!(read, lines(&text, |tree| tree < 3));
        assert!(reader.summary().is_err());
    }
}

/// Moves at most seven bytes a call, and has a fault at one call.
struct Faulty {
    inner: Cursor<Vec<u8>>,
    calls_left: isize,
    fault: io::ErrorKind,
}

impl Faulty {
    fn new(bytes: &[u8], calls_left: isize, fault: io::ErrorKind) -> Self {
        Self { inner: Cursor::new(bytes.into()), calls_left, fault }
    }

    fn call(&mut self, len: usize) -> io::Result<usize> {
        self.calls_left -= 1;
        if self.calls_left == -1 { Err(self.fault.into()) } else { Ok(len.min(7)) }
    }
}

impl Read for Faulty {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.call(buffer.len()).and_then(|len| self.inner.read(&mut buffer[..len]))
    }
}

impl Write for Faulty {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.call(bytes.len()).and_then(|len| self.inner.write(&bytes[..len]))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Faulty {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.inner.seek(to)
    }
}

/// Gives `work` a fault at each call in turn. An interruption must not show, and any other must.
fn at_each_call(bytes: &[u8], work: impl Fn(&mut Faulty) -> treerank::Result<()>) {
    for call in 0.. {
        let mut stream = Faulty::new(bytes, call, io::ErrorKind::Interrupted);
        work(&mut stream).unwrap();
        if stream.calls_left >= 0 {
            return assert!(call > 10);
        }
        let error = work(&mut Faulty::new(bytes, call, io::ErrorKind::StorageFull)).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::Io(io) if io.kind() == io::ErrorKind::StorageFull)
        );
    }
}

#[test]
fn a_fault_at_any_call_is_reported() {
    for level in LEVELS {
        let (text, stored, _) = sample(level);
        for options in [1, 2].map(|threads| OPTIONS.with_level(level).with_threads(threads)) {
            at_each_call(&[], |out| {
                let mut writer = Writer::with_options(out, options);
                writer.write_all(text.as_bytes())?;
                writer.finish().map(|(out, _)| assert_eq!(out.inner.get_ref(), &stored))
            });
            at_each_call(&stored, |source| {
                assert_eq!(io::read_to_string(Reader::with_options(source, options))?, text);
                Ok(())
            });
            at_each_call(&stored, |source| {
                Reader::with_options(source, options)
                    .salvage(io::sink(), |e| panic!("{e}"))
                    .map(drop)
            });
        }
        at_each_call(&[], |out| Reader::new(&stored[..]).salvage(out, drop).map(drop));
        at_each_call(&stored, |source| Archive::open(source)?.tree(7).map(drop));
    }
}

#[test]
fn a_file_of_another_kind_is_named_and_not_called_damaged() {
    let view = treerank::view::View::encode(&"(,);".parse().unwrap()).unwrap();
    let others: [(&[u8], _); 4] = [
        (&view, "it is a view"),
        (b"\x89TRD\x01\xfe and so on", "it is a dictionary"),
        (b"\x89TRD\x02\xfd and so on", "it is a dictionary"),
        (b"\x89TRN\x01\xfe and so on", "it is a named view"),
    ];
    for (bytes, what) in others {
        assert!(!treerank::archive::is_archive(bytes));
        let errors = [
            Archive::open(Cursor::new(bytes)).unwrap_err(),
            Reader::new(bytes).summary().unwrap_err(),
            Reader::new(bytes).salvage(io::sink(), |error| panic!("{error}")).unwrap_err(),
        ];
        for error in errors {
            assert!(matches!(error.kind(), ErrorKind::NotAnArchive), "{error}");
            assert_eq!(error.name(), Some(what));
        }
    }
    let error = treerank::view::View::open(&sample(Level::Default).1).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::NotAView));
    assert_eq!(error.name(), Some("it is an archive"));
}
