//! Sets of labeled trees and of documents, and their sizes beside the peer's.

#![allow(dead_code, reason = "each benchmark uses a part")]

#[path = "peer.rs"]
pub mod peer;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use treerank::pack::{Dictionary, Trainer};
use treerank::{NewickReader, Ordered, OrderedTree, Tree};

/// A file with one tree or document a line. Its first half trains, and the rest is measured.
pub struct Set {
    pub name: String,
    pub lines: Vec<String>,
    /// Unless the lines are JSON.
    pub trees: Option<Vec<Tree<String>>>,
}

pub fn halves<T>(all: &[T]) -> (&[T], &[T]) {
    all.split_at(all.len() / 2)
}

fn read(path: &Path) -> Option<Set> {
    let text = std::fs::read_to_string(path).ok()?;
    let trees = match path.extension()?.to_str()? {
        "nwk" => {
            let trees = NewickReader::new(text.as_bytes()).map(Result::unwrap);
            Some(trees.map(|tree| tree.nodes().map(|node| node.name.into_owned())).collect())
        }
        "jsonl" => None,
        _ => return None,
    };
    let lines = text.lines().map(String::from).collect();
    Some(Set { name: path.file_stem()?.to_string_lossy().into(), lines, trees })
}

/// The sets of more than one row in these folders, or else in those of `benches/data`.
pub fn sets(folders: &[PathBuf]) -> Vec<Set> {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/data");
    let own = [data.join("documents"), data.join("labeled")];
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

/// The lines in pages, each of which ends with the line that brings its text to `len` bytes.
pub fn pages(lines: &[String], len: usize) -> Vec<&[String]> {
    let mut filled = 0;
    let has_room = |last: &String, _: &String| {
        filled = if filled < len { filled } else { 0 } + last.len() + 1;
        filled < len
    };
    lines.chunk_by(has_room).collect()
}

pub fn page_text(lines: &[String]) -> String {
    lines.join("\n") + "\n"
}

/// The bytes of the same values on each side.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// Uncompressed: the text of documents, postcard's bytes for trees, and two bits a node for shapes.
    pub natural: usize,
    pub zstd: usize,
    /// Rows are bare, and so do not name their dictionary, just as zstd's frames do not.
    pub packed: usize,
}

impl Sizes {
    pub fn ratio(&self) -> f64 {
        self.packed as f64 / self.zstd as f64
    }
}

/// Both sides' dictionaries for some documents.
pub struct Documents {
    pub dictionary: Dictionary,
    zstd: peer::Best,
}

impl Documents {
    pub fn train(samples: &[String]) -> Self {
        let mut trainer = Trainer::new();
        samples.iter().for_each(|sample| trainer.add_json(sample).unwrap());
        Self { dictionary: trainer.train(), zstd: peer::Best::new(samples) }
    }

    pub fn rows(&mut self, lines: &[String]) -> Sizes {
        let packer = self.dictionary.packer().with_bare(true);
        let value = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
        let row_len = |line: &String| {
            let row = packer.pack_json(line).unwrap();
            assert!(
                value(&packer.unpack_json(&row).unwrap()) == value(line),
                "a row gives its value back"
            );
            row.len()
        };
        let (natural, packed) =
            (lines.iter().map(String::len).sum(), lines.iter().map(row_len).sum());
        Sizes { natural, zstd: self.zstd.bytes(lines), packed }
    }

    /// Our pages have their headers and checksums, and zstd's frames have neither.
    pub fn pages(&mut self, lines: &[String], len: usize) -> Sizes {
        let pages = pages(lines, len);
        let page_len =
            |page: &&[String]| self.dictionary.packer().pack_page_json(*page).unwrap().len();
        let (texts, packed): (Vec<_>, Vec<_>) =
            pages.iter().map(|page| (page_text(page), page_len(page))).unzip();
        let natural = texts.iter().map(String::len).sum();
        Sizes { natural, zstd: self.zstd.bytes(&texts), packed: packed.iter().sum() }
    }
}

/// `layouts` are the same trees as bytes, in each form that zstd gets. The first is the natural one.
fn tree_sizes(trees: &[Tree<String>], layouts: &[Vec<Vec<u8>>]) -> Sizes {
    let (samples, rest) = halves(trees);
    let dictionary = Dictionary::train(samples).unwrap();
    let packer = dictionary.packer().with_bare(true);
    let row_len = |tree: &Tree<String>| {
        let row = packer.pack(tree).unwrap();
        assert!(packer.unpack::<Tree<String>>(&row).unwrap() == *tree, "a row gives its tree back");
        row.len()
    };
    let zstd = layouts.iter().map(|rows| peer::Best::new(halves(rows).0).bytes(halves(rows).1));
    let natural = halves(&layouts[0]).1.iter().map(Vec::len).sum();
    Sizes { natural, zstd: zstd.min().unwrap(), packed: rest.iter().map(row_len).sum() }
}

fn natural_bytes(shape: &OrderedTree) -> Vec<u8> {
    let mut natural = Ordered.encode_natural(shape).unwrap();
    natural.set_uninitialized(false);
    natural.into_vec()
}

/// The trees with a number for each label, in three layouts: with each node's number of children after
/// it, with a 0 after its children, and with the whole shape first. The list of labels is not counted,
/// which favors zstd.
fn with_numbered_labels(trees: &[Tree<String>]) -> [Vec<Vec<u8>>; 3] {
    let (mut numbers, mut layouts) = (HashMap::new(), <[Vec<_>; 3]>::default());
    for tree in trees {
        let (mut counted, mut closed, mut apart) =
            (Vec::new(), Vec::new(), natural_bytes(tree.shape()));
        let mut to_come = Vec::new();
        for (label, degree) in preorder(tree) {
            let next = numbers.len() + 1;
            let number = postcard::to_allocvec(numbers.entry(label).or_insert(next)).unwrap();
            [&mut counted, &mut closed, &mut apart].into_iter().for_each(|own| own.extend(&number));
            counted.extend(postcard::to_allocvec(&degree).unwrap());
            to_come.last_mut().into_iter().for_each(|siblings| *siblings -= 1);
            to_come.push(degree);
            while to_come.pop_if(|children| *children == 0).is_some() {
                closed.push(0);
            }
        }
        layouts.iter_mut().zip([counted, closed, apart]).for_each(|(rows, row)| rows.push(row));
    }
    layouts
}

impl Set {
    /// How many of the measured rows equal a sample, which flatters both sides.
    pub fn repeats(&self) -> usize {
        let (samples, rest) = halves(&self.lines);
        let samples: HashSet<_> = samples.iter().collect();
        rest.iter().filter(|line| samples.contains(line)).count()
    }

    /// The sizes of a set of trees.
    pub fn tree_sizes(&self) -> Option<Sizes> {
        let trees = self.trees.as_ref()?;
        let natural = trees.iter().map(|tree| postcard::to_allocvec(&preorder(tree)).unwrap());
        let text = self.lines.iter().map(|line| line.clone().into_bytes());
        let mut layouts = vec![natural.collect(), text.collect()];
        layouts.extend(with_numbered_labels(trees));
        Some(tree_sizes(trees, &layouts))
    }

    /// The sizes of a set of trees with their labels taken off.
    pub fn shape_sizes(&self) -> Option<Sizes> {
        let trees = self.trees.as_ref()?;
        let shapes: Vec<_> = trees.iter().map(|tree| tree.clone().map(|_| String::new())).collect();
        let layouts = trees
            .iter()
            .map(Tree::shape)
            .map(|own| (natural_bytes(own), own.to_string().into_bytes()));
        let (natural, text) = layouts.unzip();
        Some(tree_sizes(&shapes, &[natural, text]))
    }
}
