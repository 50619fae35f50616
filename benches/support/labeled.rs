//! Sets of labeled trees and documents, and their peer: zstd with a trained dictionary.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::path::{Path, PathBuf};

use serde_json::Value;
use treerank::{NewickReader, Tree};
use zstd::bulk::{Compressor, Decompressor};
use zstd::zstd_safe::CParameter;

pub enum Rows {
    Trees(Vec<Tree<String>>),
    Documents(Vec<Value>),
}

/// A file with one tree or document a line. Its first half trains, and the rest is measured.
pub struct Set {
    pub name: String,
    pub lines: Vec<Vec<u8>>,
    pub rows: Rows,
}

pub fn halves<T>(all: &[T]) -> (&[T], &[T]) {
    all.split_at(all.len() / 2)
}

fn read(path: &Path) -> Option<Set> {
    let text = std::fs::read(path).ok()?;
    let lines: Vec<_> = text.trim_ascii_end().split(|&byte| byte == b'\n').map(Vec::from).collect();
    let rows = match path.extension()?.to_str()? {
        "nwk" => {
            let trees = NewickReader::new(&text[..]).map(Result::unwrap);
            Rows::Trees(trees.map(|tree| tree.nodes().map(|node| node.name.into_owned())).collect())
        }
        "jsonl" => Rows::Documents(
            lines.iter().map(|line| serde_json::from_slice(line).unwrap()).collect(),
        ),
        _ => return None,
    };
    Some(Set { name: path.file_stem()?.to_string_lossy().into(), lines, rows })
}

/// The sets of more than one row in these folders, or else in `benches/data/labeled`.
pub fn sets(folders: &[PathBuf]) -> Vec<Set> {
    let own = [Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/data/labeled")];
    let folders = if folders.is_empty() { &own } else { folders };
    let entries = folders.iter().flat_map(|folder| folder.read_dir().unwrap());
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().filter_map(|path| read(path)).filter(|set| set.lines.len() > 1).collect()
}

/// A tree as postcard stores it best: each node's label and number of children, in preorder.
pub type Preorder = Vec<(String, u32)>;

pub fn preorder(tree: &Tree<String>) -> Preorder {
    let mut nodes: Preorder = tree.iter().map(|label| (label.clone(), 0)).collect();
    tree.rows().filter_map(|(_, parent, _)| parent).for_each(|parent| nodes[parent].1 += 1);
    nodes
}

/// The sizes of dictionary that zstd is tried with. The second is its default, and ours.
pub const ZSTD_DICTIONARIES: [usize; 2] = [16 << 10, 110 << 10];

/// zstd with a prepared dictionary, in frames with no size and no dictionary id.
pub fn zstd(
    samples: &[Vec<u8>],
    dictionary_len: usize,
    level: i32,
) -> (Compressor<'static>, Decompressor<'static>) {
    let dictionary = zstd::dict::from_samples(samples, dictionary_len).unwrap();
    let mut compressor = Compressor::with_dictionary(level, &dictionary).unwrap();
    compressor.set_parameter(CParameter::ContentSizeFlag(false)).unwrap();
    compressor.set_parameter(CParameter::DictIdFlag(false)).unwrap();
    (compressor, Decompressor::with_dictionary(&dictionary).unwrap())
}
