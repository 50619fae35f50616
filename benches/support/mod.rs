//! What the benchmarks share: their trees, and the peers' types.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use serde::{Deserialize, Serialize};
use treerank::archive::{Level, Options, Reader, Writer};
use treerank::{BinaryTree, Family, NewickReader, OrderedTree, Tree, ValuedBinaryTree};

/// A binary tree as its users write it. With `()` as the value it is a bare shape.
pub type Boxed<T> = Option<Box<Node<T>>>;

#[derive(PartialEq, Serialize, Deserialize, bitcode::Encode, bitcode::Decode)]
#[bitcode(recursive)]
pub struct Node<T> {
    value: T,
    left: Boxed<T>,
    right: Boxed<T>,
}

pub fn to_boxed<T>(tree: ValuedBinaryTree<T>) -> Boxed<T> {
    tree.fold(|value, left, right| Box::new(Node { value, left, right }))
}

pub fn from_boxed<T: Copy>(root: &Boxed<T>) -> ValuedBinaryTree<T> {
    let tree = ValuedBinaryTree::unfold(root.as_deref(), |node| {
        (node.value, node.left.as_deref(), node.right.as_deref())
    });
    tree.unwrap()
}

/// The shape with `value(k)` at its inner node k.
pub fn boxed<T>(shape: &BinaryTree, value: impl FnMut(usize) -> T) -> Boxed<T> {
    let values = (0..shape.leaf_count() - 1).map(value).collect();
    to_boxed(ValuedBinaryTree::new(shape.clone(), values).unwrap())
}

/// A shape of any arity as its users write it.
#[derive(Serialize, Deserialize, bitcode::Encode, bitcode::Decode)]
#[bitcode(recursive)]
pub struct Branch(Vec<Branch>);

impl Branch {
    pub fn new(shape: &OrderedTree) -> Self {
        let tree = Tree::new(shape.clone(), vec![(); shape.node_count()]).unwrap();
        tree.fold(|(), children| Self(children.collect()))
    }
}

/// Seeded uniform trees of size `n`: one, or as many as make `total`, so that a processor cannot
/// learn their branches.
pub fn random_trees<F: Family>(family: &F, n: usize, total: usize) -> Vec<F::Tree> {
    let mut rng = ChaCha8Rng::seed_from_u64(n as u64);
    (0..total.div_ceil(n)).map(|_| family.random(n, &mut rng).unwrap()).collect()
}

/// The folders named on the command line.
pub fn folders() -> Vec<PathBuf> {
    std::env::args_os().skip(1).filter(|arg| arg != "--bench").map(Into::into).collect()
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The name and text of each file in `folder` that begins with a tree.
pub fn tree_files(folder: &Path) -> Vec<(String, Vec<u8>)> {
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: &PathBuf| {
        let text = std::fs::read(path).ok()?;
        NewickReader::new(&text[..]).next()?.ok()?;
        Some((path.file_stem()?.to_string_lossy().into_owned(), text))
    };
    paths.iter().filter_map(read).collect()
}

pub fn real_shapes() -> Vec<(String, Vec<u8>)> {
    tree_files(&project("benches/data"))
}

pub fn shapes_of(text: &[u8]) -> Vec<OrderedTree> {
    NewickReader::new(text).map(|tree| tree.unwrap().into_shape()).collect()
}

pub fn read_all(mut source: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).unwrap();
    bytes
}

/// Whether most nodes have a length, as the colons tell.
pub fn has_lengths(text: &[u8]) -> bool {
    let count = |wanted| text.iter().filter(|&&byte| byte == wanted).count();
    count(b':') >= count(b',')
}

pub fn archive(text: &[u8]) -> Vec<u8> {
    archive_at(Level::Default, text)
}

pub fn archive_at(level: Level, text: &[u8]) -> Vec<u8> {
    let mut writer = Writer::with_options(Vec::new(), Options::new().with_level(level));
    writer.write_all(text).unwrap();
    writer.finish().unwrap().0
}

pub fn unarchive(stored: &[u8]) -> Vec<u8> {
    read_all(Reader::new(stored))
}

pub fn bzip2(bytes: &[u8]) -> Vec<u8> {
    read_all(bzip2::read::BzEncoder::new(bytes, bzip2::Compression::best()))
}

pub fn bunzip2(stored: &[u8]) -> Vec<u8> {
    read_all(bzip2::read::BzDecoder::new(stored))
}

pub fn xz(bytes: &[u8]) -> Vec<u8> {
    const EXTREME: u32 = 1 << 31;
    read_all(liblzma::read::XzEncoder::new(bytes, 9 | EXTREME))
}

/// The sizes under `xz -9e`, `zstd -19` and `bzip2 -9`.
pub fn compressed(bytes: &[u8]) -> [usize; 3] {
    [xz(bytes), zstd::bulk::compress(bytes, 19).unwrap(), bzip2(bytes)].map(|out| out.len())
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
