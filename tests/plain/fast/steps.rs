//! §9.1, "Steps": a block's gaps and trees.

use super::super::decimal::Number;
use super::super::notation::require;
use super::super::streams::Streams;
use super::super::strings::Strings;
use super::names::Names;
use super::nodes::Nodes;
use super::numbers::Numbers;
use super::shelves::Shelves;
use super::templates::{Template, Templates};
use std::collections::{BTreeMap, VecDeque};

/// The text, nodes and leaves of a block.
pub fn decode(text_len: usize, trees: u64, streams: [&[u8]; 5]) -> Option<(Vec<u8>, u64, u64)> {
    let mut block = Block::start(text_len, streams)?;
    block.gap()?;
    for _ in 0..trees {
        block.tree()?;
        block.gap()?;
    }
    block.streams.end()?;
    Some((block.text, block.nodes.nodes, block.nodes.leaves))
}

#[derive(Clone, Copy)]
struct Step {
    template: usize,
    after: u8,
    role: u8,
    number: Option<Number>,
}

struct Block<'a> {
    streams: Streams<'a>,
    text: Vec<u8>,
    text_len: usize,

    templates: Templates,
    names: Names,
    strings: Strings<Shelves>,
    /// By role.
    numbers: BTreeMap<u8, Numbers>,
    nodes: Nodes,

    /// The last 2¹⁸ of `steps`, the latest first.
    steps: VecDeque<Step>,
    /// The length of all of `steps`.
    steps_len: usize,
    run: u8,
    after: u8,
}

impl<'a> Block<'a> {
    fn start(text_len: usize, streams: [&'a [u8]; 5]) -> Option<Self> {
        Some(Block {
            streams: Streams::start(streams)?,
            text: Vec::new(),
            text_len,
            templates: Templates::default(),
            names: Names::default(),
            strings: Strings::new(text_len),
            numbers: BTreeMap::new(),
            nodes: Nodes::default(),
            steps: VecDeque::new(),
            steps_len: 0,
            run: 0,
            after: 1,
        })
    }

    fn gap(&mut self) -> Option<()> {
        while self.step(false)? != 1 {}
        Some(())
    }

    fn tree(&mut self) -> Option<()> {
        self.nodes.begin_tree();
        (self.after, self.names.last_name) = (0, None);
        while self.step(true)? != 1 {}
        require(self.nodes.only_root_is_open())
    }

    /// Gives the step's role. Each role but 1 appends some text, so `text_len` bounds the steps.
    fn step(&mut self, in_tree: bool) -> Option<u8> {
        let Block { streams, strings, after, .. } = self;
        let after = *after;
        let guess = self.names.distance.checked_sub(1).and_then(|i| self.steps.get(i).copied());
        let trust = match self.run {
            0 => 1,
            1 => 2,
            2..16 => 3,
            _ => 4,
        };
        let guessed = guess.filter(|guess| guess.after == after).map(|guess| guess.template);
        let id = self.templates.template(streams, strings, after, guessed, trust)?;
        let hit = self.templates.hit;
        let trust = if hit { trust } else { 0 };
        let Template { role, ref text, ref moves } = self.templates.list[id];
        self.text.extend(text);
        if in_tree {
            moves.iter().try_for_each(|&m| self.nodes.make_move(m))?;
        }

        let (same, number) = match role {
            1 => (true, None),
            2 | 3 => {
                self.text.extend(self.names.name(streams, strings, role, trust, self.steps_len)?);
                (self.names.followed, None)
            }
            _ => {
                let guessed = guess.filter(|guess| guess.role == role).and_then(|g| g.number);
                let x = self.number(role, trust, guessed, in_tree && role <= 5)?;
                (Some(x) == guessed, Some(x))
            }
        };
        require(self.text.len() <= self.text_len)?;
        self.steps.truncate((1 << 18) - 1);
        self.steps.push_front(Step { template: id, after, role, number });
        self.steps_len += 1;
        self.run = if same && hit { (self.run + 1).min(16) } else { 0 };
        self.after = role;
        Some(role)
    }

    fn number(
        &mut self,
        role: u8,
        trust: u8,
        guessed: Option<Number>,
        is_length: bool,
    ) -> Option<Number> {
        let (top, expected) = if is_length { self.nodes.top_and_expected() } else { (0, 0) };
        let numbers = self.numbers.entry(role).or_default();
        let x = numbers.number(&mut self.streams.numbers, trust, guessed, top, expected)?;
        self.text.extend(x.spelling().bytes());
        if is_length {
            self.nodes.length = Some(x);
        }
        Some(x)
    }
}
