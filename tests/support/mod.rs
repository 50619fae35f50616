//! What the test programs share.

#![allow(dead_code, unused_macros, unused_imports, reason = "each test program uses a part")]

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use treerank::archive::{Options, Reader, Writer};
use treerank::{Family, Phylogenies};

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Calls `$check(name, family, ...)` for the family with this name.
macro_rules! with_family {
    ($name:expr, $check:ident $(, $arg:expr)*) => {{
        let name: &str = $name;
        match name.split_once(':').map_or((name, 0), |(kind, d)| (kind, d.parse().unwrap())) {
            ("binary", _) => $check(name, treerank::Binary $(, $arg)*),
            ("ordered", _) => $check(name, treerank::Ordered $(, $arg)*),
            ("dary", d) => $check(name, treerank::Dary::new(d).unwrap() $(, $arg)*),
            ("permutation", _) => $check(name, treerank::Permutations $(, $arg)*),
            ("labeled", d) => $check(name, treerank::Labeled::new(d).unwrap() $(, $arg)*),
            ("increasing", _) => $check(name, treerank::Increasing $(, $arg)*),
            ("rooted", _) => $check(name, treerank::Rooted $(, $arg)*),
            ("phylogeny", _) => $check(name, treerank::Phylogenies $(, $arg)*),
            ("twintree", _) => $check(name, treerank::Twintrees $(, $arg)*),
            ("unordered", _) => $check(name, treerank::Unordered $(, $arg)*),
            ("free", _) => $check(name, treerank::Free $(, $arg)*),
            ("unordered-binary", _) => $check(name, treerank::UnorderedBinary $(, $arg)*),
            ("multifurcating", _) => $check(name, treerank::Multifurcating $(, $arg)*),
            ("unrooted", _) => $check(name, treerank::Unrooted $(, $arg)*),
            _ => panic!("there is no family {name}"),
        }
    }};
}
pub(crate) use with_family;

/// The families of release 1.0.0.
pub const FAMILIES: [&str; 11] = [
    "binary",
    "ordered",
    "dary:3",
    "dary:8",
    "permutation",
    "labeled:2",
    "labeled:3",
    "increasing",
    "rooted",
    "phylogeny",
    "twintree",
];

/// The families that came later, and those of them that are under `Limit::Unordered`.
pub const UNORDERED: [&str; 5] =
    ["unordered", "free", "unordered-binary", "multifurcating", "unrooted"];
pub const TABLED: &[&str] = UNORDERED.split_at(4).0;

pub fn all_families() -> impl Iterator<Item = &'static str> {
    FAMILIES.into_iter().chain(UNORDERED)
}

/// Asserts that a result is an error of this kind, and gives the error.
macro_rules! assert_fails {
    ($result:expr, $($kind:tt)+) => {{
        let Err(error) = $result else { panic!("{} did not fail", stringify!($result)) };
        let error = treerank::Error::from(error);
        assert!(matches!(error.kind(), treerank::ErrorKind::$($kind)+), "{error:?}");
        error
    }};
}
pub(crate) use assert_fails;

/// Runs `work` on a stack of 256 KiB.
pub fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

/// The most bytes that `work` holds at once.
pub fn peak(work: impl FnOnce()) -> usize {
    allocation_counter::measure(work).bytes_max as usize
}

/// All permutations of 0..n, in lexicographic order.
pub fn permutations(n: u32) -> Vec<Vec<u32>> {
    let longer = |start: &Vec<u32>| -> Vec<_> {
        (0..n)
            .filter(|item| !start.contains(item))
            .map(|item| [start, &[item][..]].concat())
            .collect()
    };
    (0..n).fold(vec![vec![]], |starts, _| starts.iter().flat_map(longer).collect())
}

pub fn pack(text: &[u8], options: Options) -> Vec<u8> {
    let mut writer = Writer::with_options(Vec::new(), options);
    writer.write_all(text).unwrap();
    writer.finish().unwrap().0
}

pub fn unpack(stored: &[u8]) -> treerank::Result<Vec<u8>> {
    let mut text = Vec::new();
    Reader::new(stored).read_to_end(&mut text)?;
    Ok(text)
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Random trees on one set of names with random lengths, one a line.
pub fn phylogenies(trees: usize, leaves: usize, seed: u64) -> String {
    let mut rng = rng(seed);
    let names: Vec<_> = (0..leaves).map(|leaf| format!("taxon{leaf}")).collect();
    let mut text = String::new();
    for _ in 0..trees {
        let tree = Phylogenies.random(leaves, &mut rng).unwrap().to_newick(&names).unwrap();
        for part in tree.split_inclusive([',', ')']) {
            let (node, end) = part.split_at(part.len() - 1);
            text += &format!("{node}:{:.4}{end}", rng.random::<f64>());
        }
        text.push('\n');
    }
    text
}
