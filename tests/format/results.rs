//! What the library decodes, in the text that the examples of `SPEC.md` and the plain decoder give.

use std::fmt::Write;

use treerank::pack::{Dictionary, Packer};
use treerank::topology::{Rooting, Taxa};
use treerank::view::{NamedView, View};
use treerank::{Limits, Result, Tree};

pub fn row(
    dictionary: Option<&Dictionary>,
    bare: bool,
    row: &[u8],
    limits: Limits,
) -> Result<String> {
    let packer = dictionary.map_or(Packer::new(), Dictionary::packer);
    packer.with_bare(bare).with_limits(limits).unpack_tree(row).map(|tree| labeled_tree(&tree))
}

pub fn page(dictionary: Option<&Dictionary>, page: &[u8], limits: Limits) -> Result<String> {
    let packer = dictionary.map_or(Packer::new(), Dictionary::packer);
    let trees = packer.with_limits(limits).unpack_page_trees(page)?;
    Ok(if trees.is_empty() { "-".into() } else { trees.iter().map(labeled_tree).collect() })
}

pub fn labeled_tree(tree: &Tree<Vec<u8>>) -> String {
    let (mut text, mut labels, mut open) = (String::new(), tree.iter(), Vec::new());
    let mut last = None;
    for bracket in tree.shape().to_parentheses().chars() {
        text += match (last.replace(bracket), bracket) {
            (Some('('), '(') => "(",
            (Some(')'), '(') => ",",
            (Some(')'), ')') => ")",
            _ => "",
        };
        if bracket == '(' {
            open.extend(labels.next());
            continue;
        }
        for &byte in open.pop().unwrap() {
            match byte.is_ascii_alphanumeric() {
                true => text.push(byte.into()),
                false => write!(text, "%{byte:02x}").unwrap(),
            }
        }
    }
    text + ";"
}

pub fn view(bytes: &[u8]) -> Result<String> {
    let view = View::open(bytes)?;
    let mut text = view.to_shape()?.to_parentheses();
    for label in (0..).map_while(|node| view.label(node)) {
        write!(text, " \"{}\"", label.escape_ascii()).unwrap();
    }
    Ok(text)
}

/// `taxa` must be named by their numbers.
pub fn topology(taxa: &Taxa, key: &[u8]) -> Result<String> {
    let tree = taxa.tree(key)?;
    let rooting = if Rooting::of(&tree) == Rooting::Rooted { "rooted" } else { "unrooted" };
    let text = tree.to_string();
    Ok(format!("{rooting} {}", text.rsplit(' ').next().unwrap()))
}

/// The text that SPEC.md §15 gives for a named view.
pub fn named_view(bytes: &[u8]) -> Result<String> {
    let view = NamedView::open(bytes)?;
    let names = view.to_tree()?;
    let escaped = |&byte: &u8| match byte.is_ascii_alphanumeric() {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02x}"),
    };
    let own_text = |index: usize| {
        let name: String = names.values()[index].iter().map(escaped).collect();
        let length = view.length(view.node(index).unwrap());
        name + &length.map_or(String::new(), |length| format!(":{length}"))
    };
    let texts = (0..names.node_count()).map(own_text).collect();
    let root = Tree::new(names.shape().clone(), texts)?.fold(|own: String, children| {
        let children: Vec<String> = children.collect();
        if children.is_empty() { own } else { format!("({}){own}", children.join(",")) }
    });
    Ok(root + ";")
}
