//! The models of a block's text. One code path serves the encoder and the decoder: each function is
//! given what an encoder knows, and returns what was coded, or `None` if no encoder writes that.

mod bytes;
mod grid;
mod memo;
mod names;
mod number;
mod numbers;
mod spelling;
mod strings;
mod templates;

use std::vec::Vec;

use super::layout::STREAMS;
use crate::code::adaptive::mixer::{Mixer, mix};
use crate::code::adaptive::range::Coder;
use crate::code::adaptive::shape::Walk;
use names::Names;
pub(super) use number::Number;
use numbers::{Around, Numbers};
use strings::Strings;
use templates::{Slot, Templates};

/// The bytes of a template that do not stand for themselves.
pub(super) mod op {
    pub const NAME: u8 = 1;
    /// Then the field.
    pub const NUMBER: u8 = 2;
    /// A line end and an indent. Then the blank, and the indent's change plus 128.
    pub const INDENT: u8 = 3;
    /// Then a byte plus 1.
    pub const ESCAPE: u8 = 4;
}

/// The field of branch lengths.
pub(super) const LENGTH: u8 = 1;

const SHAPES: usize = 0;
const ORDER: usize = 1;
const NAMES: usize = 2;
const NUMBERS: usize = 3;
const OTHER: usize = 4;

/// A stretch of text: a template, and what fills it in.
#[derive(Default)]
pub(super) struct Piece<'a> {
    pub template: Vec<u8>,
    pub name: &'a [u8],
    pub numbers: Vec<Number>,
}

impl Piece<'_> {
    pub fn clear(&mut self) {
        self.template.clear();
        self.numbers.clear();
        self.name = &[];
    }
}

/// What is known of an open node.
#[derive(Clone, Copy, Default)]
struct Clade {
    /// The sum of its leaves' hashes, which does not depend on their order.
    leaves: u64,
    /// The way down to its nearest leaf, which has the least rounding: in length, and in edges.
    height: u128,
    edges: u32,
    /// The length of its last child.
    last: Option<Number>,
}

pub(super) struct Model<C> {
    pub coders: [C; STREAMS],
    /// What a decoder has decoded.
    pub text: Vec<u8>,
    text_len: usize,
    pub nodes: u64,
    pub leaves: u64,

    shapes: Mixer<9>,
    strings: Strings,
    templates: Templates,
    /// Those of other nodes, and those of leaves.
    names: [Names; 2],
    numbers: Numbers,

    walk: Walk,
    node: Clade,
    ancestors: Vec<Clade>,
    length: Option<Number>,
    indent: usize,
    /// In this tree: the last leaf's hash, the sum of all leaves' hashes, the last clade closed,
    /// and the answers since the last leaf, after a 1.
    last_leaf: u64,
    seen: u64,
    closed: u64,
    since: u64,
    /// The ancestors whose first child is open. In a binary tree each needs another leaf.
    lonely: u64,
    /// The leaves before this tree, and those of the tree before it.
    leaves_before: u64,
    last_size: u64,
}

impl<C: Coder> Model<C> {
    pub fn new(coders: [C; STREAMS], text_len: usize) -> Self {
        let mut strings = Strings::new(text_len);
        Self {
            coders,
            text: Vec::new(),
            text_len,
            nodes: 0,
            leaves: 0,
            shapes: Mixer::new(6),
            templates: Templates::new(&mut strings),
            strings,
            names: [Names::new(text_len), Names::new(text_len)],
            numbers: Numbers::new(text_len),
            walk: Walk::default(),
            node: Clade::default(),
            ancestors: Vec::new(),
            length: None,
            indent: 0,
            last_leaf: 0,
            seen: 0,
            closed: 0,
            since: 0,
            lonely: 0,
            leaves_before: 0,
            last_size: 0,
        }
    }

    pub fn is_at_root(&self) -> bool {
        self.ancestors.is_empty()
    }

    /// Whether the open node has a child yet.
    pub fn has_children(&self) -> bool {
        self.walk.children() > 0
    }

    /// Codes the text before a tree, or after the last.
    pub fn gap(&mut self, piece: &Piece<'_>) -> Option<()> {
        (self.last_leaf, self.seen, self.closed, self.since) = (0, 0, 0, 1);
        self.last_size = self.leaves - core::mem::replace(&mut self.leaves_before, self.leaves);
        self.piece(Slot::Gap, piece)
    }

    /// Codes whether the open node has another child, and the piece that goes with that. Returns
    /// whether the tree goes on.
    pub fn step(&mut self, answer: bool, piece: &Piece<'_>) -> Option<bool> {
        let (is_new, is_root) = (!self.has_children(), self.is_at_root());
        if is_new && is_root {
            self.names.iter_mut().for_each(Names::begin_tree);
        }
        self.nodes += u64::from(is_new);
        let answer = self.answer(answer);
        self.length = None;
        let place = if is_root { 0 } else { self.walk.position().min(2) as u8 };
        match (is_new, answer) {
            (true, true) => self.piece(Slot::Open(place), piece)?,
            (true, false) => {
                self.node.leaves = 1;
                self.piece(Slot::Leaf(place), piece)?;
                self.leaves += 1;
                self.seen = self.seen.wrapping_add(self.node.leaves);
                (self.last_leaf, self.since) = (self.node.leaves, 1);
            }
            (false, true) => {}
            (false, false) => self.piece(Slot::Close(place), piece)?,
        }
        if answer {
            self.walk.enter();
            self.lonely += u64::from(is_new);
            self.ancestors.push(core::mem::take(&mut self.node));
        } else {
            self.lonely -= u64::from(place == 1);
            self.leave();
        }
        (!self.coders[SHAPES].failed()).then_some(answer || !is_root)
    }

    fn answer(&mut self, answer: bool) -> bool {
        let Self { walk, last_leaf, since, seen, closed, lonely, shapes, coders, .. } = self;
        let left = (self.leaves_before + self.last_size).saturating_sub(self.leaves);
        // Trees of one size end when their leaves run out.
        let room = left.min(24) << 16 | (*lonely).min(24) << 8 | walk.depth().min(2) as u64;
        let (coder, set) = (&mut coders[SHAPES], walk.set());
        let answer = if *last_leaf > 1 {
            let contexts = || {
                let names = [*last_leaf, *seen, *closed].map(|hash| mix(hash, *since));
                [mix(walk.contexts()[0], room), names[0], names[1], names[2]]
            };
            shapes.flag(coder, 3 + set, contexts, 0, answer)
        } else {
            let [a, b, c, d, e, f, g, h] = walk.contexts();
            shapes.bit(coder, set, [a, b, c, d, e, f, g, h, room], 0, answer)
        };
        self.walk.note(answer);
        self.since = self.since << 1 | u64::from(answer);
        answer
    }

    fn leave(&mut self) {
        self.walk.leave();
        let child = core::mem::replace(&mut self.node, self.ancestors.pop().unwrap_or_default());
        self.closed = child.leaves;
        if self.has_children() {
            let node = &mut self.node;
            (node.leaves, node.last) = (node.leaves.wrapping_add(child.leaves), self.length);
            if node.edges == 0 || child.edges < node.edges {
                let length = self.length.map_or(0, Number::fixed_point);
                (node.height, node.edges) = (child.height.saturating_add(length), child.edges + 1);
            }
        }
    }

    fn piece(&mut self, slot: Slot, piece: &Piece<'_>) -> Option<()> {
        let hints = [self.node.leaves, self.walk.children().min(3).into()];
        let coder = &mut self.coders[OTHER];
        let mut template =
            self.templates.code(coder, &mut self.strings, slot, hints, &piece.template)?;
        let (leaf, mut numbers) = (matches!(slot, Slot::Leaf(_)), piece.numbers.iter().copied());
        let mut next = |strings: &Strings| template.next().map(|at| strings.history()[at]);
        while let Some(byte) = next(&self.strings) {
            match byte {
                op::NAME => self.name(leaf, piece.name)?,
                op::NUMBER => {
                    let field = next(&self.strings)?;
                    self.number(field, leaf, numbers.next().unwrap_or_default())?;
                }
                _ if C::ENCODES => {
                    let arguments =
                        [(op::INDENT, 2), (op::ESCAPE, 1)].into_iter().find(|op| op.0 == byte);
                    (0..arguments.map_or(0, |op| op.1)).for_each(|_| _ = next(&self.strings));
                }
                op::INDENT => {
                    let (blank, change) = (next(&self.strings)?, next(&self.strings)?);
                    self.indent = (self.indent + usize::from(change)).checked_sub(128)?;
                    self.text.push(b'\n');
                    self.text.resize(self.text.len() + self.indent, blank);
                }
                op::ESCAPE => self.text.push(next(&self.strings)? - 1),
                _ => self.text.push(byte),
            }
            if self.text.len() > self.text_len {
                return None;
            }
        }
        Some(())
    }

    fn name(&mut self, leaf: bool, given: &[u8]) -> Option<()> {
        let contexts = match leaf {
            true => [
                self.last_leaf,
                mix(self.closed, self.since),
                mix(self.seen, self.since),
                self.since,
            ],
            false => [self.node.leaves, self.last_leaf, self.seen, self.since],
        };
        let [order, spelling] = self.coders.get_disjoint_mut([ORDER, NAMES]).ok()?;
        let names = &mut self.names[usize::from(leaf)];
        let (id, name) = names.code(order, spelling, &mut self.strings, leaf, contexts, given)?;
        if leaf {
            self.node.leaves = mix(id.into(), 0);
        }
        if !C::ENCODES {
            self.text.extend_from_slice(&self.strings.history()[name]);
        }
        Some(())
    }

    fn number(&mut self, field: u8, leaf: bool, given: Number) -> Option<()> {
        let parent = self.ancestors.last().filter(|_| field == LENGTH).copied().unwrap_or_default();
        let around = Around {
            field,
            leaf,
            clade: self.node.leaves,
            sibling: parent.last,
            height: parent.height,
            expected: parent.height.saturating_sub(self.node.height),
        };
        let number = self.numbers.code(&mut self.coders[NUMBERS], &around, given)?;
        if field == LENGTH {
            self.length = Some(number);
        }
        if !C::ENCODES {
            number.write(&mut self.text);
        }
        Some(())
    }
}
