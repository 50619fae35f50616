//! Builds the labeled tree of a value, node by node.

#![cfg_attr(
    not(feature = "serde"),
    allow(dead_code, reason = "only serde has every kind of value")
)]

use alloc::string::String;
use core::fmt::{Debug, Write};

use super::budget::Budget;
use super::flat::Steps;
use super::label::{DECIMAL, FLOAT, IntegerLabel, NULL};
use super::step::Step;
use crate::error::Result;
use crate::limits::{Limit, Limits};

/// A float whose shortest text has at most this many digits is smaller as that text.
const SHORT_F32_DIGITS: usize = 5;
const SHORT_F64_DIGITS: usize = 12;

/// About how many digits it takes to tell a number.
fn digits(text: &str) -> usize {
    text.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count()
}

pub(super) struct Builder<'a> {
    pub flat: &'a mut Steps,
    budget: Budget,
    depth: u64,
    /// The `Some`s that have begun since the last node.
    pub somes: usize,
    text: String,
}

impl<'a> Builder<'a> {
    pub fn new(flat: &'a mut Steps, limits: Limits) -> Self {
        Self { flat, budget: Budget::new(limits), depth: 0, somes: 0, text: String::new() }
    }

    /// Adds a leaf whose label is these two parts.
    #[inline]
    pub fn node(&mut self, tag: &[u8], rest: &[u8]) -> Result<()> {
        self.budget.spend(tag.len() + rest.len())?;
        self.somes = 0;
        self.flat.push(tag, rest, false);
        Ok(())
    }

    #[inline]
    pub fn leaf(&mut self, tag: u8, rest: &[u8]) -> Result<()> {
        self.node(&[tag], rest)
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> Result<()> {
        self.node(&[], text.as_bytes())
    }

    /// Adds a container, and returns the number of its step.
    #[inline]
    pub fn open(&mut self, tag: u8, name: &str) -> Result<usize> {
        self.descend()?;
        self.leaf(tag, name.as_bytes()).map(|()| self.flat.steps.len() - 1)
    }

    /// Makes all nodes since the container at this step its children.
    #[inline]
    pub fn close(&mut self, node: usize) {
        self.ascend();
        if node + 1 < self.flat.steps.len() {
            self.flat.steps[node] = self.flat.steps[node].as_inner();
            self.flat.steps.push(Step::END);
        }
    }

    #[inline]
    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        self.flat.depth = self.flat.depth.max(self.depth);
        self.budget.limits.check(Limit::Depth, self.depth)
    }

    #[inline]
    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub fn null(&mut self) -> Result<()> {
        self.leaf(NULL, &alloc::vec![0; self.somes])
    }

    #[inline]
    pub fn natural(&mut self, number: u128) -> Result<()> {
        self.node(&[], IntegerLabel::natural(number).as_bytes())
    }

    #[inline]
    pub fn integer(&mut self, number: i128) -> Result<()> {
        self.node(&[], IntegerLabel::of(number).as_bytes())
    }

    pub fn f32(&mut self, number: f32) -> Result<()> {
        // A reader rounds the text twice, which for a few floats gives a neighbour.
        let is_short = self.spell(number) <= SHORT_F32_DIGITS
            && self.text.parse().is_ok_and(|wide: f64| (wide as f32).to_bits() == number.to_bits());
        self.float(is_short && number.is_finite(), &number.to_be_bytes())
    }

    pub fn f64(&mut self, number: f64) -> Result<()> {
        let is_short = self.spell(number) <= SHORT_F64_DIGITS;
        self.float(is_short && number.is_finite(), &number.to_be_bytes())
    }

    /// Puts a float's shortest text in `text`, and returns about how many digits it takes to tell.
    fn spell(&mut self, number: impl Debug) -> usize {
        self.text.clear();
        write!(self.text, "{number:?}").expect("a String takes any text");
        digits(&self.text)
    }

    fn float(&mut self, as_text: bool, bits: &[u8]) -> Result<()> {
        let text = core::mem::take(&mut self.text);
        let added =
            if as_text { self.leaf(DECIMAL, text.as_bytes()) } else { self.leaf(FLOAT, bits) };
        self.text = text;
        added
    }

    /// Adds a number as JSON spells it.
    #[inline]
    pub fn exact_number(&mut self, text: &str) -> Result<()> {
        if let Ok(number) = text.parse() {
            return self.natural(number);
        } else if let Ok(number @ ..0) = text.parse() {
            return self.integer(number);
        }
        // Where nothing is lost, it is stored as the same float from any other writer would be.
        if digits(text) > SHORT_F64_DIGITS {
            let float: f64 = text.parse().unwrap_or_default();
            self.spell(float);
            if self.text == text {
                return self.leaf(FLOAT, &float.to_be_bytes());
            }
        }
        self.leaf(DECIMAL, text.as_bytes())
    }

    /// Removes the node at this step if it is the last and a string, and returns that.
    pub fn take_text(&mut self, node: usize) -> Option<String> {
        let step = self.flat.steps.pop().filter(|_| self.flat.steps.len() == node)?;
        let text = String::from(str::from_utf8(self.flat.label_of(step)?).ok()?);
        self.flat.labels.truncate(step.label()?);
        self.budget.nodes -= 1;
        self.budget.bytes -= text.len() as u64;
        Some(text)
    }
}
