//! §9: a block's streams, its trees, and what the bytes of a template do.

use super::decimal::Number;
use super::hashing::mix;
use super::mixer::Mixer;
use super::names::Names;
use super::notation::require;
use super::numbers::{Numbers, Site};
use super::range::RangeDecoder;
use super::spelling::Spelling;
use super::strings::Strings;
use super::templates::Templates;
use super::walk::Walk;

/// The text, nodes and leaves of a block.
pub fn decode(text_len: usize, trees: u64, streams: [&[u8]; 5]) -> Option<(Vec<u8>, u64, u64)> {
    let mut block = Block::start(text_len, streams)?;
    block.gap()?;
    for _ in 0..trees {
        block.tree()?;
        block.gap()?;
    }
    block.streams.end()?;
    Some((block.text, block.nodes, block.leaves))
}

pub struct Streams<'a> {
    pub shapes: RangeDecoder<'a>,
    pub order: RangeDecoder<'a>,
    pub names: RangeDecoder<'a>,
    pub numbers: RangeDecoder<'a>,
    pub other: RangeDecoder<'a>,
}

impl<'a> Streams<'a> {
    pub fn start(streams: [&'a [u8]; 5]) -> Option<Self> {
        let [shapes, order, names, numbers, other] = streams.map(RangeDecoder::start);
        Some(Streams {
            shapes: shapes?,
            order: order?,
            names: names?,
            numbers: numbers?,
            other: other?,
        })
    }

    pub fn end(&self) -> Option<()> {
        let Streams { shapes, order, names, numbers, other } = self;
        [shapes, order, names, numbers, other].into_iter().try_for_each(RangeDecoder::end)
    }
}

/// What an open node has beside the walk's numbers.
#[derive(Clone, Copy, Default)]
struct Node {
    clade: u64,
    height: u128,
    edges: u64,
    last_length: Option<Number>,
}

struct Block<'a> {
    streams: Streams<'a>,
    text: Vec<u8>,
    text_len: usize,

    mixer: Mixer,
    templates: Templates,
    inner_names: Names,
    leaf_names: Names,
    strings: Strings<Spelling>,
    numbers: Numbers,

    walk: Walk,
    /// The node that the walk is at, which between trees is a new root.
    node: Node,
    /// The other open nodes, from the root to the parent.
    above: Vec<Node>,

    nodes: u64,
    leaves: u64,
    leaves_before: u64,
    last_size: u64,
    lonely: u64,
    last_leaf: u64,
    seen: u64,
    closed: u64,
    since: u64,
    length: Option<Number>,
    indent: usize,
}

impl<'a> Block<'a> {
    fn start(text_len: usize, streams: [&'a [u8]; 5]) -> Option<Self> {
        Some(Block {
            streams: Streams::start(streams)?,
            text: Vec::new(),
            text_len,
            mixer: Mixer::new(),
            templates: Templates::new(),
            inner_names: Names::new(text_len),
            leaf_names: Names::new(text_len),
            strings: Strings::new(text_len),
            numbers: Numbers::new(text_len),
            walk: Walk::default(),
            node: Node::default(),
            above: Vec::new(),
            nodes: 0,
            leaves: 0,
            leaves_before: 0,
            last_size: 0,
            lonely: 0,
            last_leaf: 0,
            seen: 0,
            closed: 0,
            since: 0,
            length: None,
            indent: 0,
        })
    }

    fn gap(&mut self) -> Option<()> {
        (self.last_leaf, self.seen, self.closed, self.since) = (0, 0, 0, 1);
        self.last_size = self.leaves - self.leaves_before;
        self.leaves_before = self.leaves;
        self.piece(0)
    }

    fn tree(&mut self) -> Option<()> {
        self.inner_names.begin_tree();
        self.leaf_names.begin_tree();
        loop {
            let is_new = self.walk.node.children == 0;
            self.nodes += u64::from(is_new);
            // No head allows more nodes than bytes (§8).
            require(self.nodes <= self.text_len as u64)?;
            let place = (self.walk.node.path % 16).min(2) as usize;
            let yes = self.answer()?;
            self.length = None;
            if yes {
                if is_new {
                    self.piece(1 + place)?;
                    self.lonely += 1;
                }
                self.walk.enter();
                self.above.push(std::mem::take(&mut self.node));
                continue;
            }
            if is_new {
                self.node.clade = 1;
                self.piece(4 + place)?;
                self.leaves += 1;
                self.seen = self.seen.wrapping_add(self.node.clade);
                self.last_leaf = self.node.clade;
                self.since = 1;
            } else {
                self.piece(7 + place)?;
            }
            self.lonely -= u64::from(place == 1);
            self.closed = self.node.clade;

            self.walk.leave();
            let node = std::mem::take(&mut self.node);
            let Some(mut parent) = self.above.pop() else { return Some(()) };
            parent.clade = parent.clade.wrapping_add(node.clade);
            parent.last_length = self.length;
            if parent.edges == 0 || node.edges < parent.edges {
                parent.height = node.height.saturating_add(self.length.map_or(0, Number::fixed));
                parent.edges = node.edges + 1;
            }
            self.node = parent;
        }
    }

    fn answer(&mut self) -> Option<bool> {
        let left = (self.leaves_before + self.last_size).saturating_sub(self.leaves);
        let room = (left.min(24) << 16) | (self.lonely.min(24) << 8) | self.walk.depth().min(2);
        let (set, walk_contexts) = (self.walk.set(), self.walk.contexts());
        let yes = if self.last_leaf > 1 {
            let contexts = [
                mix(walk_contexts[0], room),
                mix(self.last_leaf, self.since),
                mix(self.seen, self.since),
                mix(self.closed, self.since),
            ];
            self.mixer.flag(&mut self.streams.shapes, 3 + set, &contexts, 0)?
        } else {
            let contexts = [&walk_contexts[..], &[room]].concat();
            self.mixer.mixed(&mut self.streams.shapes, set, &contexts, 0)?
        };
        self.walk.note(yes);
        self.since = (self.since << 1) | u64::from(yes);
        Some(yes)
    }

    /// Decodes a template and does it.
    fn piece(&mut self, slot: usize) -> Option<()> {
        let (children, clade) = (self.walk.node.children, self.node.clade);
        let other = &mut self.streams.other;
        let template = self.templates.choose(other, &mut self.strings, slot, children, clade)?;
        let leaf = (4..=6).contains(&slot);
        let mut bytes = template.into_iter();
        while let Some(byte) = bytes.next() {
            match byte {
                1 => self.name(leaf)?,
                2 => self.number(bytes.next()?, leaf)?,
                3 => {
                    let (blank, change) = (bytes.next()?, bytes.next()?);
                    self.indent = (self.indent + usize::from(change)).checked_sub(128)?;
                    self.text.push(0x0a);
                    self.text.extend(std::iter::repeat_n(blank, self.indent));
                }
                // A string has no zero byte.
                4 => self.text.push(bytes.next()? - 1),
                _ => self.text.push(byte),
            }
            require(self.text.len() <= self.text_len)?;
        }
        Some(())
    }

    fn name(&mut self, leaf: bool) -> Option<()> {
        let Block { last_leaf, seen, closed, since, .. } = *self;
        let (model, kind, c) = if leaf {
            (&mut self.leaf_names, 1, [last_leaf, mix(closed, since), mix(seen, since), since])
        } else {
            (&mut self.inner_names, 2, [self.node.clade, last_leaf, seen, since])
        };
        let new_name = || self.strings.string(&mut self.streams.names, kind);
        let (id, name) = model.name(&mut self.streams.order, c, new_name)?;
        self.text.extend(name);
        if leaf {
            self.node.clade = mix(id, 0);
        }
        Some(())
    }

    fn number(&mut self, field: u8, leaf: bool) -> Option<()> {
        let (sibling, top) = match self.above.last() {
            Some(parent) if field == 1 => (parent.last_length, parent.height),
            _ => (None, 0),
        };
        let Node { clade, height, .. } = self.node;
        let site = Site { field, leaf, clade, height, sibling, top };
        let x = self.numbers.number(&mut self.streams.numbers, site)?;
        self.text.extend(x.spelling().bytes());
        if field == 1 {
            self.length = Some(x);
        }
        Some(())
    }
}
