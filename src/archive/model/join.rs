//! Joins the parts of the model: which is asked when, with which facts, on which stream
//! (SPEC.md §9, "Trees").

use std::vec::Vec;

use super::decimal::Decimal;
use super::heights::{Expectation, Heights};
use super::names::Names;
use super::numbers::{Numbers, Site};
use super::piece::{Piece, field, op};
use super::shape::Shape;
use super::speller::{FullStrings, Mixing};
use super::strings::Kind;
use super::templates::{Slot, Templates};
use crate::archive::streams::{Stream, Streams};
use crate::coder::adaptive::range::Coder;

/// What a decoder has decoded. An encoder leaves it empty.
struct Output {
    text: Vec<u8>,
    most: usize,
    indent: usize,
}

impl Output {
    fn new_line(&mut self, blank: u8, change: u8) -> Option<()> {
        self.indent = (self.indent + usize::from(change)).checked_sub(op::SAME_INDENT)?;
        self.text.push(b'\n');
        self.text.resize(self.text.len() + self.indent, blank);
        Some(())
    }
}

pub(in crate::archive) struct Model<C> {
    coders: Streams<C>,
    output: Output,
    shape: Shape,
    heights: Heights,
    templates: Templates,
    leaf_names: Names,
    inner_names: Names,
    numbers: Numbers,
    strings: FullStrings,
}

impl<C: Coder> Model<C> {
    pub fn new(coders: Streams<C>, text_len: usize) -> Self {
        let mut strings = FullStrings::with(Mixing::new(), text_len);
        Self {
            coders,
            output: Output { text: Vec::new(), most: text_len, indent: 0 },
            shape: Shape::new(),
            heights: Heights::default(),
            templates: Templates::new(&mut strings),
            leaf_names: Names::new(Kind::LeafName, text_len),
            inner_names: Names::new(Kind::InnerName, text_len),
            numbers: Numbers::new(text_len),
            strings,
        }
    }

    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The bytes that a decoder has decoded so far.
    pub fn text_len(&self) -> usize {
        self.output.text.len()
    }

    /// The coders, and a decoder's text.
    pub fn finish(self) -> (Streams<C>, Vec<u8>) {
        (self.coders, self.output.text)
    }

    /// Codes the text before a tree, or after the last.
    pub fn gap(&mut self, given: &Piece<'_>) -> Option<()> {
        self.shape.begin_gap();
        self.piece(Slot::Gap, given)
    }

    /// Codes whether the open node has another child, and the piece that goes with that. Returns
    /// whether the tree goes on.
    pub fn step(&mut self, another_child: bool, given: &Piece<'_>) -> Option<bool> {
        let (is_new, is_root) = (!self.shape.has_children(), self.shape.is_at_root());
        if is_new && is_root {
            self.leaf_names.begin_tree();
            self.inner_names.begin_tree();
        }
        let another_child = self.shape.answer(&mut self.coders[Stream::Shapes], another_child);
        self.heights.forget_length();
        let place = self.shape.place();
        match (is_new, another_child) {
            (true, true) => self.piece(Slot::Open(place), given)?,
            (true, false) => self.piece(Slot::Leaf(place), given)?,
            (false, true) => {}
            (false, false) => self.piece(Slot::Close(place), given)?,
        }
        if another_child {
            self.shape.enter();
            self.heights.enter();
        } else {
            self.shape.leave();
            self.heights.leave();
        }
        (!self.coders[Stream::Shapes].failed()).then_some(another_child || !is_root)
    }

    /// Codes a template, and then does its bytes in order.
    fn piece(&mut self, slot: Slot, given: &Piece<'_>) -> Option<()> {
        let (coder, strings) = (&mut self.coders[Stream::Other], &mut self.strings);
        let mut template =
            self.templates.code(coder, strings, slot, &self.shape, &given.template)?;
        let mut next = |strings: &FullStrings| template.next().map(|at| strings.history()[at]);
        let (is_leaf, mut numbers) = (matches!(slot, Slot::Leaf(_)), given.numbers.iter().copied());
        while let Some(byte) = next(&self.strings) {
            match byte {
                op::NAME => self.name(is_leaf, given.name)?,
                op::NUMBER => {
                    let field = next(&self.strings)?;
                    self.number(field, is_leaf, numbers.next().unwrap_or_default())?;
                }
                op::INDENT => {
                    let (blank, change) = (next(&self.strings)?, next(&self.strings)?);
                    if !C::ENCODES {
                        self.output.new_line(blank, change)?;
                    }
                }
                op::ESCAPE if C::ENCODES => _ = next(&self.strings),
                op::ESCAPE => self.output.text.push(next(&self.strings)? - 1),
                _ if C::ENCODES => {}
                _ => self.output.text.push(byte),
            }
            if self.output.text.len() > self.output.most {
                return None;
            }
        }
        Some(())
    }

    fn name(&mut self, is_leaf: bool, given: &[u8]) -> Option<()> {
        let names = if is_leaf { &mut self.leaf_names } else { &mut self.inner_names };
        let id = names.code(&mut self.coders, &mut self.strings, &self.shape, given)?;
        if is_leaf {
            self.shape.name_leaf(id);
        }
        if !C::ENCODES {
            self.output.text.extend_from_slice(names.get(id, &self.strings));
        }
        Some(())
    }

    fn number(&mut self, field: u8, is_leaf: bool, given: Decimal) -> Option<()> {
        let is_length = field == field::LENGTH;
        let expectation =
            if is_length { self.heights.expectation() } else { Expectation::default() };
        let site = Site { field, is_leaf, clade: self.shape.clade(), expectation };
        let number = self.numbers.code(&mut self.coders[Stream::Numbers], &site, given)?;
        if is_length {
            self.heights.set_length(number);
        }
        if !C::ENCODES {
            number.write(&mut self.output.text);
        }
        Some(())
    }
}
