//! Sets of labeled trees and documents, and their peer: zstd with a trained dictionary.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use treerank::pack::Dictionary;
use treerank::{NewickReader, Ordered, Tree};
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

/// The bytes of a set's second half, with each row stored alone.
pub struct Sizes {
    pub rows: usize,
    /// postcard's bytes for trees, the text for documents, and two bits a node for shapes.
    pub natural: usize,
    /// At level 19, with the better size of dictionary, on the layout that suits it best.
    pub zstd: usize,
    /// As bare rows, which do not name their dictionary, just as zstd's frames do not.
    pub packed: usize,
    /// Our dictionary, which is stored once and is not a part of `packed`.
    pub dictionary: usize,
}

/// The bytes that begin every zstd frame, and that a store could leave out.
const ZSTD_MAGIC_LEN: usize = 4;

fn zstd_size(rows: &[Vec<u8>], dictionary_len: usize) -> usize {
    let (samples, rest) = halves(rows);
    let (mut compressor, _) = zstd(samples, dictionary_len, 19);
    rest.iter().map(|row| compressor.compress(row).unwrap().len() - ZSTD_MAGIC_LEN).sum()
}

/// `layouts` are the same values as bytes, in each form that zstd gets. The first is the natural one.
fn sizes<T>(values: &[T], layouts: &[&[Vec<u8>]]) -> Sizes
where
    T: Serialize + DeserializeOwned + PartialEq,
{
    let (samples, rest) = halves(values);
    let dictionary = Dictionary::train(samples).unwrap();
    let packer = dictionary.packer().with_bare(true);
    let row_len = |value: &T| {
        let row = packer.pack(value).unwrap();
        assert!(packer.unpack::<T>(&row).unwrap() == *value, "a row must give its value back");
        row.len()
    };
    let tries = layouts.iter().flat_map(|rows| ZSTD_DICTIONARIES.map(|len| zstd_size(rows, len)));
    Sizes {
        rows: rest.len(),
        natural: halves(layouts[0]).1.iter().map(Vec::len).sum(),
        zstd: tries.min().unwrap(),
        packed: rest.iter().map(row_len).sum(),
        dictionary: dictionary.to_bytes().len(),
    }
}

/// Each tree with a number for each label, in two layouts: with each node's number of children after
/// it, and with a 0 after its children. The list of labels is not counted, which favors zstd.
fn with_numbered_labels(trees: &[Tree<String>]) -> (Vec<Vec<u8>>, Vec<Vec<u8>>) {
    let mut numbers = HashMap::new();
    let layouts = trees.iter().map(|tree| {
        let (mut counted, mut closed, mut to_come) = (Vec::new(), Vec::new(), Vec::new());
        for (label, degree) in preorder(tree) {
            let next = numbers.len() + 1;
            let number = *numbers.entry(label).or_insert(next);
            counted.extend(postcard::to_allocvec(&(number, degree)).unwrap());
            closed.extend(postcard::to_allocvec(&number).unwrap());
            to_come.last_mut().into_iter().for_each(|siblings| *siblings -= 1);
            to_come.push(degree);
            while to_come.pop_if(|children| *children == 0).is_some() {
                closed.push(0);
            }
        }
        (counted, closed)
    });
    layouts.unzip()
}

impl Set {
    pub fn sizes(&self) -> Sizes {
        match &self.rows {
            Rows::Documents(documents) => sizes(documents, &[&self.lines]),
            Rows::Trees(trees) => {
                let natural = |tree| postcard::to_allocvec(&preorder(tree)).unwrap();
                let natural: Vec<_> = trees.iter().map(natural).collect();
                let (counted, closed) = with_numbered_labels(trees);
                sizes(trees, &[&natural, &self.lines, &counted, &closed])
            }
        }
    }

    /// The sizes of a set of trees with their labels taken off.
    pub fn shape_sizes(&self) -> Option<Sizes> {
        let Rows::Trees(trees) = &self.rows else { return None };
        let shapes: Vec<_> = trees.iter().map(|tree| tree.clone().map(|_| String::new())).collect();
        let layouts = trees.iter().map(Tree::shape).map(|shape| {
            let mut natural = Ordered.encode_natural(shape).unwrap();
            natural.set_uninitialized(false);
            (natural.into_vec(), shape.to_string().into_bytes())
        });
        let (natural, text): (Vec<_>, Vec<_>) = layouts.unzip();
        Some(sizes(&shapes, &[&natural, &text]))
    }
}
