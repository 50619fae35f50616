//! A block's text, and where its trees are.

use core::ops::Range;
use std::vec::Vec;

use crate::text::input::encoding::Encoding;
use crate::text::newick::grammar::{self, Visitor};

#[derive(Default)]
pub(super) struct Text {
    pub encoding: Encoding,
    pub bytes: Vec<u8>,
    pub trees: Vec<Range<usize>>,
}

impl Text {
    pub fn tree(&self, number: usize) -> &[u8] {
        &self.bytes[self.trees[number].clone()]
    }

    /// Each gap and the tree after it. The last gap has none.
    pub fn gaps_and_trees(&self) -> impl Iterator<Item = (&[u8], Option<&[u8]>)> {
        (0..=self.trees.len()).map(|number| {
            let start = number.checked_sub(1).map_or(0, |before| self.trees[before].end);
            let tree = self.trees.get(number).cloned();
            let end = tree.as_ref().map_or(self.bytes.len(), |tree| tree.start);
            (&self.bytes[start..end], tree.map(|tree| &self.bytes[tree]))
        })
    }

    /// The length and checksum of the text in its own encoding, if it has one there.
    pub fn original_sum(&self) -> Option<(u64, u32)> {
        let original = self.encoding.restore(&self.bytes)?;
        Some((original.len() as u64, crc32fast::hash(&original)))
    }

    /// The text in its own encoding.
    pub fn into_original(self) -> Vec<u8> {
        match self.encoding {
            Encoding::Bytes => self.bytes,
            encoding => encoding.restore(&self.bytes).expect("it has a checksum").into(),
        }
    }
}

/// Shows `visitor` the nodes of a tree that the writer has found.
pub(super) fn visit(tree: &[u8], visitor: &mut impl Visitor) {
    let parsed = grammar::parse(tree, true, usize::MAX, visitor);
    assert_eq!(parsed.ok(), Some(tree.len()), "a tree reads alone as it did in its place");
}
