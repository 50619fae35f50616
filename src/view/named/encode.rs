//! Writing a named view.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::layout::{HEADER_LEN, Header};
use super::lookup::LookupWriter;
use super::totals::{self, is_length};
use super::write_column;
use crate::error::{Error, ErrorKind, Result};
use crate::text::NewickTree;
use crate::tree::OrderedTree;
use crate::view::encode::{seal, write_shape};

pub(super) fn newick(tree: &NewickTree) -> Result<Vec<u8>> {
    let nodes = tree.nodes();
    let names: Vec<_> = nodes.iter().map(|node| node.name.as_bytes()).collect();
    let lengths = nodes.iter().map(|node| node.length.as_deref().unwrap_or_default().as_bytes());
    let lengths: Vec<_> = lengths.collect();
    if let Some(node) = lengths.iter().position(|text| !text.is_empty() && !is_length(text)) {
        let cause = "a branch length is not a number that a named view can hold";
        let error = tree.blame(node, Error::syntax(cause));
        return Err(error.named(String::from_utf8_lossy(lengths[node])));
    }
    texts(tree.shape(), &names, &lengths)
}

/// `names` has one for each node in preorder, and so has `lengths` unless it is empty.
pub(super) fn texts(shape: &OrderedTree, names: &[&[u8]], lengths: &[&[u8]]) -> Result<Vec<u8>> {
    let (nodes, mut bytes) = (shape.node_count() as u32, vec![0; HEADER_LEN]);
    write_shape(shape, &mut bytes);

    let name_column = write_column::write(names, &mut bytes)?;
    let mut lookup = LookupWriter::default();
    for (node, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        lookup.add(name, node / name_column.span as usize);
    }
    let slots = lookup.choose_slots();
    let (lookup, parts) = lookup.finish(slots, name_column.buckets(nodes));
    parts.iter().for_each(|part| bytes.extend_from_slice(part));

    let length_column = write_column::write(lengths, &mut bytes)?;
    let (totals, parts) = match length_column.count {
        0 => Default::default(),
        _ => totals::write(shape, |node, text| text.extend(lengths[node]), u32::MAX).ok_or(
            ErrorKind::OutOfRange { value: 1 << u32::BITS, least: 0, most: u32::MAX.into() },
        )?,
    };
    parts.iter().for_each(|part| bytes.extend_from_slice(part));

    Header { nodes, names: name_column, lookup, lengths: length_column, totals }.write(&mut bytes);
    Ok(seal(bytes))
}
