//! A tree cut into its nodes' own texts, which can be moved and changed with nothing else lost.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use super::grammar::{self, Visitor};
use super::tokens::{Token, node_tokens};
use crate::tree::{OrderedTree, Tree};

/// What is written for one node.
#[derive(Clone, Default)]
pub(crate) struct Spelled<'a> {
    /// The comments before its `(`.
    pub before: &'a str,
    /// Its name with any quotes, and then all from its first colon or from the comments that end it.
    pub name: Cow<'a, str>,
    pub rest: Cow<'a, str>,
}

/// The tokens of a node's text, or of a part of it.
pub(super) fn words(text: &str) -> impl Iterator<Item = (Token, &str)> {
    let mut at = 0;
    node_tokens(text.as_bytes()).map(move |(token, bytes)| {
        at += bytes.len();
        (token, &text[at - bytes.len()..at])
    })
}

struct Cutter<'a> {
    text: &'a str,
    /// Where the next node's text begins.
    next: usize,
    nodes: Vec<Spelled<'a>>,
    open: Vec<usize>,
}

impl Cutter<'_> {
    fn label(&mut self, node: usize, span: Range<usize>) {
        self.next = span.end + 1;
        let text = &self.text[span];
        let (mut at, mut name) = (0, 0);
        for (token, word) in words(text).take_while(|word| word.0 != Token::Colon) {
            at += word.len();
            name = if matches!(token, Token::Word | Token::Quoted) { at } else { name };
        }
        let node = &mut self.nodes[node];
        (node.name, node.rest) = (text[..name].into(), text[name..].into());
    }
}

impl Visitor for Cutter<'_> {
    fn open(&mut self, at: usize) {
        self.open.push(self.nodes.len());
        self.nodes.push(Spelled { before: &self.text[self.next..at], ..Spelled::default() });
        self.next = at + 1;
    }

    fn leaf(&mut self, text: Range<usize>) {
        self.nodes.push(Spelled::default());
        self.label(self.nodes.len() - 1, text);
    }

    fn close(&mut self, text: Range<usize>) {
        if let Some(node) = self.open.pop() {
            self.label(node, text);
        }
    }
}

/// The nodes of `text`, if it is the Newick of a tree of this shape.
pub(crate) fn cut<'a>(text: &'a str, shape: &OrderedTree) -> Option<Tree<Spelled<'a>>> {
    let nodes = Vec::with_capacity(shape.node_count());
    let mut cutter = Cutter { text, next: 0, nodes, open: Vec::new() };
    grammar::parse(text.as_bytes(), true, usize::MAX, &mut cutter).ok()?;
    Tree::new(shape.clone(), cutter.nodes).ok()
}
