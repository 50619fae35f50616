//! Trees with names: finding them in a text, reading them from tables, and writing them out.

mod brackets;
mod edges;
mod edits;
mod foreign;
mod nexus;
mod parents;
mod prose;
mod sample;

use std::io::Read;

use treerank::{Form, NewickTree, Notice, ReadOptions, TreeReader, TreeWriter};

use crate::newick::Trickle;

/// All that a reader gives: its trees as lines of Newick, its errors and its notices.
#[derive(Debug, Default, PartialEq)]
struct Outcome {
    trees: Vec<String>,
    errors: Vec<String>,
    doubts: Vec<String>,
    /// The lines of other text.
    passed: u64,
}

impl Outcome {
    fn of(source: impl Read, form: Form, options: &ReadOptions) -> Self {
        let (mut reader, mut this) =
            (TreeReader::with_options(source, form, options.clone()), Self::default());
        for tree in reader.by_ref() {
            match tree {
                Ok(tree) => this.trees.push(write(&[tree], Form::Newick).trim_end().into()),
                Err(error) => this.errors.push(format!("{error} {:?}", error.hint())),
            }
        }
        for notice in reader.take_notices() {
            match notice {
                Notice::PassedOver { lines, .. } => this.passed += lines,
                other => this.doubts.push(other.to_string()),
            }
        }
        this
    }

    /// The trees with a blank between each two, if there was no error and no doubt.
    #[track_caller]
    fn sound(&self) -> String {
        assert!(self.errors.is_empty() && self.doubts.is_empty(), "{self:#?}");
        self.trees.join(" ")
    }

    #[track_caller]
    fn assert_error(&self, part: &str) {
        assert!(matches!(&self.errors[..], [error] if error.contains(part)), "{part}: {self:#?}");
    }

    #[track_caller]
    fn assert_doubt(&self, part: &str) {
        assert!(matches!(&self.doubts[..], [doubt] if doubt.contains(part)), "{part}: {self:#?}");
    }
}

/// Reads a text, which must give the same when it comes a byte at a time.
#[track_caller]
fn read_with(text: impl AsRef<[u8]>, form: Form, options: &ReadOptions) -> Outcome {
    let whole = Outcome::of(text.as_ref(), form, options);
    assert_eq!(Outcome::of(Trickle(text.as_ref(), false), form, options), whole);
    whole
}

#[track_caller]
fn read(text: impl AsRef<[u8]>, form: Form) -> Outcome {
    read_with(text, form, &ReadOptions::new())
}

fn write(trees: &[NewickTree], form: Form) -> String {
    let mut writer = TreeWriter::new(Vec::new(), form).unwrap();
    trees.iter().for_each(|tree| writer.write_tree(tree).unwrap());
    String::from_utf8(writer.into_inner()).unwrap()
}

/// A tree for each of many awkward names, which has it at its root, at an inner node and at leaves.
fn awkwardly_named() -> impl Iterator<Item = NewickTree> {
    let signs =
        ["", "a", " ", "'", "\"", "\\", ",", ";", "(", ")", "[", "#", "=", "-", "1", "\t", "é"];
    let triples = signs.into_iter().flat_map(move |first| {
        signs
            .into_iter()
            .flat_map(move |second| ["", "a", "\"", " "].map(|last| [first, second, last].concat()))
    });
    let words =
        ["NA", "null", "-1", "id", "node1", "MISSING", "[0, 0] - [0, 1]", "@sum(A1)", "---"];
    triples.chain(words.map(Into::into)).filter_map(|name| {
        let names = [&*name, &*name, &*name, "leaf", &*name, "node2", &*name];
        let nodes = names.map(|name| treerank::NewickNode::new(name, None)).into();
        let tree = treerank::Tree::new("((,,),,);".parse().unwrap(), nodes).unwrap();
        NewickTree::from_nodes(&tree).ok()
    })
}
