//! From a block's five streams to its text, with every count and checksum tested.

use core::ops::Range;
use std::vec::Vec;

use super::frames::Frame;
use super::layout::ModelKind;
use super::model::piece::Piece;
use super::streams::Streams;
use super::text::Text;
use super::{fast, model};
use crate::coder::adaptive::range::Decoder;
use crate::error::Result;
use crate::limits::{Limit, Limits};

/// Either model, as a decoder drives it. `None` is what no encoder writes.
trait Decodes<'a> {
    fn gap(&mut self) -> Option<()>;
    /// It stops as soon as the block has more than `most_nodes`.
    fn tree(&mut self, most_nodes: u64) -> Option<()>;
    /// The nodes, leaves and bytes so far.
    fn totals(&self) -> (u64, u64, usize);
    fn into_parts(self) -> (Streams<Decoder<'a>>, Vec<u8>);
}

impl<'a> Decodes<'a> for model::Model<Decoder<'a>> {
    fn gap(&mut self) -> Option<()> {
        self.gap(&Piece::default())
    }

    fn tree(&mut self, most_nodes: u64) -> Option<()> {
        let unknown = Piece::default();
        while self.step(false, &unknown).filter(|_| self.shape().nodes <= most_nodes)? {}
        Some(())
    }

    fn totals(&self) -> (u64, u64, usize) {
        (self.shape().nodes, self.shape().leaves, self.text_len())
    }

    fn into_parts(self) -> (Streams<Decoder<'a>>, Vec<u8>) {
        self.finish()
    }
}

impl<'a> Decodes<'a> for fast::Model<Decoder<'a>> {
    fn gap(&mut self) -> Option<()> {
        self.steps_to_end()
    }

    fn tree(&mut self, most_nodes: u64) -> Option<()> {
        self.begin_tree(most_nodes);
        self.steps_to_end()
    }

    fn totals(&self) -> (u64, u64, usize) {
        let (nodes, leaves) = self.counts();
        (nodes, leaves, self.text_len())
    }

    fn into_parts(self) -> (Streams<Decoder<'a>>, Vec<u8>) {
        self.finish()
    }
}

pub(super) fn decode(frame: &Frame, limits: &Limits) -> Result<Text> {
    let Frame { head, place, streams, .. } = frame;
    limits.check(Limit::BlockBytes, head.text_len)?;
    limits.check(Limit::Nodes, head.nodes.div_ceil(head.trees.max(1)))?;
    let mut rest = &streams[..];
    let coders =
        head.streams.map(|len| Decoder::new(rest.split_off(..len as usize).unwrap_or(&[])));
    let (coders, text_len) = (Streams(coders), head.text_len as usize);
    let text = match head.model {
        ModelKind::Full => run(model::Model::new(coders, text_len), frame, limits),
        ModelKind::Fast => run(fast::Model::new(coders, text_len), frame, limits),
    }?;
    if text.original_sum() != Some((head.original_len, head.original_crc)) {
        return Err(place.damaged("its text does not match its checksum"));
    }
    Ok(text)
}

fn run<'a>(mut model: impl Decodes<'a>, frame: &Frame, limits: &Limits) -> Result<Text> {
    let (head, invalid) = (&frame.head, || frame.place.damaged("its streams do not decode"));
    let mut trees: Vec<Range<usize>> = Vec::new();
    model.gap().ok_or_else(invalid)?;
    for _ in 0..head.trees {
        let (nodes_before, _, start) = model.totals();
        let decoded = model.tree(head.nodes.min(nodes_before + limits.get(Limit::Nodes) as u64));
        let (nodes, _, end) = model.totals();
        if nodes <= head.nodes {
            limits.check(Limit::Nodes, nodes - nodes_before)?;
        }
        decoded.and_then(|()| model.gap()).ok_or_else(invalid)?;
        trees.push(start..end);
    }
    let as_promised = model.totals() == (head.nodes, head.leaves, head.text_len as usize);
    let (coders, bytes) = model.into_parts();
    if !as_promised || !coders.0.iter().all(Decoder::is_finished) {
        return Err(invalid());
    }
    Ok(Text { encoding: head.encoding, bytes, trees })
}
