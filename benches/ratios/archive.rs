//! The archive against bzip2.

use std::path::PathBuf;

use crate::race::{all, each, race, report};
use crate::support;

fn archive(name: &str, folders: &[PathBuf]) {
    let files = folders.iter().flat_map(|folder| support::tree_files(folder));
    let texts: Vec<_> = files.map(|file| file.1).collect();
    let bytes = texts.iter().map(Vec::len).sum();
    let (encode, compress) =
        (|text: &Vec<u8>| support::archive(text), |text: &Vec<u8>| support::bzip2(text));
    let [ours, bzip2] = race([&mut each(&texts, encode), &mut each(&texts, compress)]);
    report(&format!("archive-encode-{name}"), ours, bzip2, bytes, 2.0);
    let [ours, bzip2] = race([
        &mut each(&all(&texts, encode), |stored| support::unarchive(stored)),
        &mut each(&all(&texts, compress), |stored| {
            support::read_all(bzip2::read::BzDecoder::new(&stored[..]))
        }),
    ]);
    report(&format!("archive-decode-{name}"), ours, bzip2, bytes, 5.0);
}

pub fn rows(folders: &[PathBuf]) {
    match folders {
        [] => archive("sample", &[support::project("samples")]),
        _ => archive("folders", folders),
    }
}
