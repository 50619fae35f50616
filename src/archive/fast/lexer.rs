//! The encoder's choice of steps: what in a text is a name, a number or a template. The format does
//! not depend on it: any choice decodes to the same text.

use core::mem::replace;
use core::ops::Range;
use std::vec;
use std::vec::Vec;

use super::join::Model;
use super::label_parts::{self, Part};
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
/// The roles of serial numbers in labels. A key may choose them too, which only costs bits.
const LEAF_SERIAL: u8 = u8::MAX - 1;
const INNER_SERIAL: u8 = u8::MAX;

/// A block's trees are taken to share no names once there have been this many trees and names, and
/// at most one name in [`NAMES_A_REPEAT`] had come before.
const TREES_TO_JUDGE: usize = 8;
const NAMES_TO_JUDGE: usize = 1000;
const NAMES_A_REPEAT: usize = 16;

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
    trees: usize,
    names: usize,
    /// Whether the trees share no names. Spelling then takes most of a reader's time, and no step
    /// is guessed from an earlier tree. So names are cut at their serial numbers, and a length
    /// that repeats the last stays in the template. That is quicker, and a little larger.
    is_hurried: bool,
    last_length: Decimal,
}

impl<'a> Lexer<'a> {
    pub fn new(model: &'a mut Model<Encoder>) -> Self {
        Self {
            model,
            tree: &[],
            done: 0,
            template: vec![role::END],
            trees: 0,
            names: 0,
            is_hurried: false,
            last_length: Decimal::default(),
        }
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
        self.trees += 1;
        self.is_hurried = self.is_hurried || self.trees_share_no_names();
        self.step(role::END, Given::default());
    }

    fn trees_share_no_names(&self) -> bool {
        let repeats = self.names - self.model.distinct_names();
        self.trees >= TREES_TO_JUDGE
            && self.names >= NAMES_TO_JUDGE
            && repeats <= self.names / NAMES_A_REPEAT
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

    #[inline]
    fn name(&mut self, role: u8, name: &[u8]) {
        self.names += 1;
        self.step(role, Given { name, ..Given::default() });
    }

    fn name_in_parts(&mut self, role: u8, place: Place, label: &[u8]) {
        let serial_role = if place == Place::Leaf { LEAF_SERIAL } else { INNER_SERIAL };
        label_parts::cut(label, |part| match part {
            Part::Marks(marks) => marks.iter().for_each(|&byte| self.fixed_byte(byte, place)),
            Part::Name(name) => self.name(role, name),
            Part::Serial(number) => self.number(serial_role, number),
        });
    }

    /// Adds a byte to the template, so that it makes no move.
    #[inline]
    fn fixed_byte(&mut self, byte: u8, place: Place) {
        match byte {
            b'(' | b',' | b')' if place != Place::Gap => self.template.extend([ESCAPE, byte + 1]),
            0 | ESCAPE => self.template.extend([ESCAPE, byte + 1]),
            _ => self.template.push(byte),
        }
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
            Place::Leaf if !(is_bare && is_first_child && self.trees > 0) => role::LEAF_NAME,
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
            match self.is_hurried {
                true => self.name_in_parts(role, place, label),
                false => self.name(role, label),
            }
        }
        rest = &rest[label.len()..];
        // The digits are read up to the next node, so that they come eight at a time.
        let to_end = &self.tree[range.end - rest.len()..];
        if rest.starts_with(b":")
            && let Some((length, len)) = Decimal::parse_start(&to_end[1..])
            && 1 + len == rest.len()
        {
            if self.is_hurried && replace(&mut self.last_length, length) == length {
                self.template.extend(rest);
            } else {
                self.template.push(b':');
                self.number(length_role(place), length);
            }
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
            self.fixed_byte(byte, place);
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
