//! The encoder's choice of steps: what in a text is a name, a number or a template. The format does
//! not depend on it: any choice decodes to the same text.

use core::ops::Range;
use std::vec;
use std::vec::Vec;

use super::join::Model;
use super::step::{Given, role};
use crate::archive::model::decimal::Decimal;
use crate::archive::model::piece::op::ESCAPE;
use crate::coder::adaptive::range::Encoder;
use crate::text::newick::grammar::Visitor;
use crate::text::newick::tokens::{Token, tokens};

/// The role of an inner node's label, and the first of those that a number's key chooses.
const SUPPORT: u8 = role::INNER_LENGTH + 1;
const FIRST_KEYED: u8 = SUPPORT + 1;
/// Numbers in a row with no letters between them get roles of their own, up to this many.
const MOST_IN_A_ROW: u32 = 40;

/// Where free text stands. Each place has roles of its own.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Gap,
    BeforeBracket,
    Leaf,
    Inner,
}

/// Cuts text into steps, and gives them to a model. A tree's brackets and commas come from the
/// grammar, which calls it as a [`Visitor`].
pub(in crate::archive) struct Lexer<'a> {
    model: &'a mut Model<Encoder>,
    /// The tree that is being visited, and how much of it is done.
    tree: &'a [u8],
    done: usize,
    /// Room for the role, and the text since the last step.
    template: Vec<u8>,
    has_seen_a_tree: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(model: &'a mut Model<Encoder>) -> Self {
        Self { model, tree: &[], done: 0, template: vec![role::END], has_seen_a_tree: false }
    }

    pub fn gap(&mut self, text: &[u8]) {
        self.free_text(text, Place::Gap);
        self.step(role::END, Given::default());
    }

    pub fn begin_tree(&mut self, tree: &'a [u8]) {
        (self.tree, self.done) = (tree, 0);
        self.model.begin_tree(u64::MAX);
    }

    pub fn end_tree(&mut self) {
        self.has_seen_a_tree = true;
        self.step(role::END, Given::default());
    }

    #[inline]
    fn step(&mut self, role: u8, token: Given<'_>) {
        self.template[0] = role;
        let given = Given { template: &self.template, ..token };
        self.model.step(&given).expect("an encoder takes any step");
        self.template.truncate(1);
    }

    #[inline]
    fn number(&mut self, role: u8, number: Decimal) {
        self.step(role, Given { number, ..Given::default() });
    }

    /// The role of a node's name, which `is_bare` if nothing follows it.
    ///
    /// A name's role is the context of the next template. Where trees are bare topologies, it
    /// serves better to tell which leaves are first children. The first tree spells most names, and
    /// for that the leaves' are best kept together.
    #[inline]
    fn name_role(&self, place: Place, is_bare: bool) -> u8 {
        let is_first_child = self.template.last() == Some(&b'(');
        match place {
            Place::Leaf if !(is_bare && is_first_child && self.has_seen_a_tree) => role::LEAF_NAME,
            _ => role::INNER_NAME,
        }
    }

    /// A node's own text, and the bracket, comma or semicolon after it.
    #[inline]
    fn node(&mut self, range: Range<usize>, place: Place) {
        let own = &self.tree[range.clone()];
        let mut rest = own.trim_ascii_start();
        if rest.len() < own.len() {
            self.template.extend(&own[..own.len() - rest.len()]);
        }
        let label = label(rest);
        // Supports such as `95/100` are numbers with text between them.
        let is_numeric = || label.iter().all(|byte| matches!(byte, b'.'..=b'9'));
        if label.is_empty() {
        } else if place == Place::Inner
            && let Some(number) = Decimal::parse(label)
        {
            self.number(SUPPORT, number);
        } else if place == Place::Inner && is_numeric() {
            self.free_text(label, Place::BeforeBracket);
        } else {
            let role = self.name_role(place, label.len() == rest.len());
            self.step(role, Given { name: label, ..Given::default() });
        }
        rest = &rest[label.len()..];
        // The digits are read up to the next node, so that they come eight at a time.
        let to_end = &self.tree[range.end - rest.len()..];
        if rest.starts_with(b":")
            && let Some((length, len)) = Decimal::parse_start(&to_end[1..])
            && 1 + len == rest.len()
        {
            self.template.push(b':');
            self.number(length_role(place), length);
        } else {
            self.free_text(rest, place);
        }
        self.template.extend(self.tree.get(range.end));
        self.done = range.end + 1;
    }

    /// Adds text, with its numbers as steps. In a node the first outside comments is the length.
    /// The letters before any other choose its role.
    fn free_text(&mut self, text: &[u8], place: Place) {
        let mut wants_length = matches!(place, Place::Leaf | Place::Inner);
        let (mut at, mut comments, mut in_word) = (0, 0usize, false);
        let (mut key, mut in_a_row) = (place as u32, 0);
        while let Some(&byte) = text.get(at) {
            if byte.is_ascii_digit()
                && !in_word
                && let Some((number, len)) = Decimal::parse_start(&text[at..])
            {
                if wants_length && comments == 0 {
                    self.number(length_role(place), number);
                    wants_length = false;
                } else {
                    let keyed = key.wrapping_mul(MOST_IN_A_ROW).wrapping_add(in_a_row);
                    self.number(
                        FIRST_KEYED + (keyed % u32::from(u8::MAX - FIRST_KEYED + 1)) as u8,
                        number,
                    );
                    in_a_row = (in_a_row + 1).min(MOST_IN_A_ROW - 1);
                }
                at += len;
                continue;
            }
            match byte {
                b'[' => comments += 1,
                b']' => comments = comments.saturating_sub(1),
                b'\n' => (key, in_a_row) = (place as u32, 0),
                b'a'..=b'z' | b'A'..=b'Z' => {
                    let before = if in_a_row > 0 { place as u32 } else { key };
                    (key, in_a_row) = (before.wrapping_mul(31).wrapping_add(byte.into()), 0);
                }
                _ => {}
            }
            match byte {
                b'(' | b',' | b')' if place != Place::Gap => {
                    self.template.extend([ESCAPE, byte + 1])
                }
                0 | ESCAPE => self.template.extend([ESCAPE, byte + 1]),
                _ => self.template.push(byte),
            }
            (at, in_word) = (at + 1, byte.is_ascii_alphanumeric());
        }
    }
}

impl Visitor for Lexer<'_> {
    #[inline]
    fn open(&mut self, at: usize) {
        if at > self.done {
            self.free_text(&self.tree[self.done..at], Place::BeforeBracket);
        }
        self.template.push(b'(');
        self.done = at + 1;
    }

    fn leaf(&mut self, text: Range<usize>) {
        self.node(text, Place::Leaf);
    }

    fn close(&mut self, text: Range<usize>) {
        self.node(text, Place::Inner);
    }
}

fn length_role(place: Place) -> u8 {
    if place == Place::Leaf { role::LEAF_LENGTH } else { role::INNER_LENGTH }
}

/// The label that a node's text begins with. It has no 0 byte, since that ends a string.
#[inline]
fn label(text: &[u8]) -> &[u8] {
    match text.first() {
        None | Some(b':' | b'[') => &[],
        Some(b'\'' | b'"') => match tokens(text).next() {
            Some((Token::Quoted, word)) if !word.contains(&0) => word,
            _ => &[],
        },
        Some(_) => {
            text[..memchr::memchr3(b':', b'[', 0, text).unwrap_or(text.len())].trim_ascii_end()
        }
    }
}
