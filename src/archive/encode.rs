//! From a block's text to its five streams, and the choice of a model for it.

use core::ops::Range;
use std::vec::Vec;

use super::fast::{self, Lexer};
use super::layout::{Head, ModelKind};
use super::level::Level;
use super::model::Model;
use super::model::piece::Piece;
use super::options::Options;
use super::splitter::Splitter;
use super::streams::Streams;
use super::text::{Text, visit};
use crate::coder::adaptive::range::Encoder;
use crate::text::newick::grammar::Visitor;

/// A block this many times shorter than it may be takes little time under any model, so it gets the
/// full one at either level.
const SHORT_BLOCK: usize = 64;

/// What a model made of a block.
struct Coded {
    model: ModelKind,
    nodes: u64,
    leaves: u64,
    streams: Streams<Vec<u8>>,
}

pub(super) fn encode(
    text: &Text,
    block: u64,
    first_tree: u64,
    options: &Options,
) -> (Head, Vec<u8>) {
    let is_short = text.bytes.len() < options.block_bytes / SHORT_BLOCK;
    let coded = match options.level {
        Level::Fast if !is_short => with_fast_model(text),
        _ => with_full_model(text),
    };
    let (original_len, original_crc) = text.original_sum().expect("it is cut between characters");
    let streams = coded.streams.0.concat();
    let head = Head {
        model: coded.model,
        encoding: text.encoding,
        block,
        first_tree,
        trees: text.trees.len() as u64,
        nodes: coded.nodes,
        leaves: coded.leaves,
        text_len: text.bytes.len() as u64,
        original_len,
        streams: coded.streams.0.map(|stream| stream.len() as u64),
        original_crc,
        streams_crc: crc32fast::hash(&streams),
    };
    (head, streams)
}

fn encoders() -> Streams<Encoder> {
    Streams(core::array::from_fn(|_| Encoder::new()))
}

fn with_fast_model(text: &Text) -> Coded {
    let mut model = fast::Model::new(encoders(), text.bytes.len());
    let mut lexer = Lexer::new(&mut model);
    for (gap, tree) in text.gaps_and_trees() {
        lexer.gap(gap);
        let Some(tree) = tree else { break };
        lexer.begin_tree(tree);
        visit(tree, &mut lexer);
        lexer.end_tree();
    }
    let (nodes, leaves) = model.counts();
    let streams = Streams(model.finish().0.0.map(Encoder::finish));
    Coded { model: ModelKind::Fast, nodes, leaves, streams }
}

fn with_full_model(text: &Text) -> Coded {
    let (mut model, mut splitter) = (Model::new(encoders(), text.bytes.len()), Splitter::default());
    for (gap, tree) in text.gaps_and_trees() {
        model.gap(splitter.gap(gap)).expect("an encoder takes any piece");
        let Some(text) = tree else { break };
        visit(text, &mut TreeEncoder { model: &mut model, splitter: &mut splitter, text, done: 0 });
    }
    let (nodes, leaves) = (model.shape().nodes, model.shape().leaves);
    let streams = Streams(model.finish().0.0.map(Encoder::finish));
    Coded { model: ModelKind::Full, nodes, leaves, streams }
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
