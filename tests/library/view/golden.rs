//! The stored views of `tests/golden/view`, which every release must read as this one does.

use std::fs;
use std::path::PathBuf;

use treerank::view::View;
use treerank::{ErrorKind, OrderedTree, Tree};

use crate::support::project;

fn views(folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let entries = project("tests/golden/view").join(folder).read_dir().unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let views = paths.filter(|path| path.extension().is_some_and(|ending| ending == "trv"));
    let views: Vec<_> = views.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
    assert!(!views.is_empty());
    views
}

fn from_hex(line: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&line[at..at + 2], 16).unwrap();
    (0..line.len()).step_by(2).map(byte).collect()
}

/// Beside each view is its tree: a line of parentheses, and a line of hexadecimal for each label.
#[test]
fn each_view_holds_its_tree_and_is_written_alike() {
    for (path, bytes) in views("pass") {
        let text = fs::read_to_string(path.with_extension("txt")).unwrap();
        let mut lines = text.lines();
        let shape = OrderedTree::from_parentheses(lines.next().unwrap()).unwrap();
        let labels: Vec<_> = lines.map(from_hex).collect();
        let view = View::open(&bytes).unwrap();
        assert_eq!(view.to_shape().unwrap(), shape, "{path:?}");
        assert!((0..).map_while(|node| view.label(node)).eq(&labels), "{path:?}");
        let written = match labels.is_empty() {
            true => View::encode(&shape),
            false => View::encode_labeled(&Tree::new(shape, labels).unwrap()),
        };
        assert!(written.unwrap() == bytes, "{path:?}");
    }
}

/// A file's name begins with the reason, up to a dot.
#[test]
fn each_bad_view_is_refused_for_its_reason() {
    for (path, bytes) in views("fail") {
        let error = View::open(&bytes).and_then(|view| view.verify()).expect_err("a bad view");
        let reason = match error.kind() {
            ErrorKind::NotAView => "not-a-view.",
            ErrorKind::NewerVersion { .. } => "newer-version.",
            ErrorKind::Truncated { .. } => "truncated.",
            ErrorKind::Damaged { .. } => "damaged.",
            _ => panic!("{path:?}: {error}"),
        };
        assert!(path.file_name().unwrap().to_str().unwrap().starts_with(reason), "{path:?}");
    }
}
