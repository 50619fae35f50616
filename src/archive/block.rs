//! One block: from text to five coded streams, and back.

use core::ops::Range;
use std::vec::Vec;

use super::frames::Frame;
use super::layout::Head;
use super::model::Model;
use super::model::piece::Piece;
use super::splitter::Splitter;
use super::streams::Streams;
use crate::code::adaptive::range::{Decoder, Encoder};
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::text::encoding::Encoding;
use crate::text::newick::grammar::{self, Visitor};

/// A block's text, and where its trees are.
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

    /// The length and checksum of the text in its own encoding, if it has one there.
    fn original_sum(&self) -> Option<(u64, u32)> {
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

/// Cuts a tree's text into one piece for each step of the walk around it.
struct TreeEncoder<'a, 'm> {
    model: &'m mut Model<Encoder>,
    splitter: &'m mut Splitter<'a>,
    text: &'a [u8],
    done: usize,
}

impl TreeEncoder<'_, '_> {
    /// Codes the answer, and the text up to `end`, in which `label` is the node's own.
    fn step(&mut self, answer: bool, label: Range<usize>, leaf: bool) {
        let own = &self.text[label.clone()];
        // The root takes the semicolon. Other trailing blanks go with what follows them.
        let (own, after) = match !answer && self.model.shape().is_at_root() {
            true => (own, &self.text[label.end..]),
            false => (own.trim_ascii_end(), &b""[..]),
        };
        let piece = self.splitter.node(&self.text[self.done..label.start], own, after, leaf);
        self.done = label.start + own.len();
        self.model.step(answer, piece).expect("an encoder takes any piece");
    }

    /// A node after its elder sibling begins with the parent's answer, which has no text.
    fn begin_node(&mut self) {
        if self.model.shape().has_children() {
            self.model.step(true, &Piece::default()).expect("an encoder takes any piece");
        }
    }
}

impl Visitor for TreeEncoder<'_, '_> {
    fn open(&mut self, at: usize) {
        self.begin_node();
        self.step(true, at + 1..at + 1, false);
    }

    fn leaf(&mut self, text: Range<usize>) {
        self.begin_node();
        self.step(false, text, true);
    }

    fn close(&mut self, text: Range<usize>) {
        self.step(false, text, false);
    }
}

pub(super) fn encode(text: &Text, block: u64, first_tree: u64) -> (Head, Vec<u8>) {
    let mut model = Model::new(Streams(core::array::from_fn(|_| Encoder::new())), text.bytes.len());
    let (mut splitter, mut done) = (Splitter::default(), 0);
    for tree in text.trees.iter().cloned().map(Some).chain([None]) {
        let gap = done..tree.as_ref().map_or(text.bytes.len(), |tree| tree.start);
        model.gap(splitter.gap(&text.bytes[gap])).expect("an encoder takes any piece");
        let Some(tree) = tree else { break };
        done = tree.end;
        let text = &text.bytes[tree];
        let mut encoder = TreeEncoder { model: &mut model, splitter: &mut splitter, text, done: 0 };
        let parsed = grammar::parse(text, true, usize::MAX, &mut encoder);
        assert_eq!(parsed.ok(), Some(text.len()), "a tree reads alone as it did in its place");
    }
    let (nodes, leaves) = (model.shape().nodes, model.shape().leaves);
    let streams = model.finish().0.0.map(Encoder::finish);
    let (original_len, original_crc) = text.original_sum().expect("it is cut between characters");
    let (lengths, streams) = (streams.each_ref().map(|s| s.len() as u64), streams.concat());
    let head = Head {
        encoding: text.encoding,
        block,
        first_tree,
        trees: text.trees.len() as u64,
        nodes,
        leaves,
        text_len: text.bytes.len() as u64,
        original_len,
        streams: lengths,
        original_crc,
        streams_crc: crc32fast::hash(&streams),
    };
    (head, streams)
}

pub(super) fn decode(frame: &Frame, limits: &Limits) -> Result<Text> {
    let Frame { head, place, streams } = frame;
    limits.check(Limit::BlockBytes, head.text_len)?;
    limits.check(Limit::Nodes, head.nodes.div_ceil(head.trees.max(1)))?;
    let invalid = || place.damaged("its streams do not decode");
    let mut rest = &streams[..];
    let coders =
        head.streams.map(|len| Decoder::new(rest.split_off(..len as usize).unwrap_or(&[])));
    let (mut model, none) = (Model::new(Streams(coders), head.text_len as usize), Piece::default());
    let mut trees = Vec::new();
    model.gap(&none).ok_or_else(invalid)?;
    for _ in 0..head.trees {
        let (start, nodes_before) = (model.text_len(), model.shape().nodes);
        while model
            .step(false, &none)
            .filter(|_| model.shape().nodes <= head.nodes)
            .ok_or_else(invalid)?
        {
            limits.check(Limit::Nodes, model.shape().nodes - nodes_before)?;
        }
        trees.push(start..model.text_len());
        model.gap(&none).ok_or_else(invalid)?;
    }
    let counts = (model.shape().nodes, model.shape().leaves, model.text_len() as u64);
    let (coders, bytes) = model.finish();
    if counts != (head.nodes, head.leaves, head.text_len)
        || !coders.0.iter().all(Decoder::is_finished)
    {
        return Err(invalid());
    }
    let text = Text { encoding: head.encoding, bytes, trees };
    if text.original_sum() != Some((head.original_len, head.original_crc)) {
        return Err(place.damaged("its text does not match its checksum"));
    }
    Ok(text)
}
