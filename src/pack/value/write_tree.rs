//! Builds the labeled tree of a value, node by node.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{Debug, Write};

use super::label::{self, DECIMAL, FLOAT, NATURAL, NEGATIVE, NULL, OWN_CHILDREN, TREE_ROOT};
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::pack::flat::{Budget, Flat, Step};
use crate::tree::{self, OrderedTree};

/// A float whose shortest text has at most this many digits is smaller as that text.
const SHORT_F32_DIGITS: usize = 5;
const SHORT_F64_DIGITS: usize = 12;

pub(super) struct Builder {
    pub flat: Flat<'static>,
    budget: Budget,
    depth: u64,
    /// The `Some`s that have begun since the last node.
    pub somes: usize,
    text: String,
}

impl Builder {
    pub fn new(limits: Limits) -> Self {
        let budget = Budget::new(limits);
        Self { flat: Flat::new(), budget, depth: 0, somes: 0, text: String::new() }
    }

    /// Adds a leaf whose label is these two parts, and returns the number of its step.
    #[inline]
    pub fn node(&mut self, tag: &[u8], rest: &[u8]) -> Result<usize> {
        self.budget.spend(tag.len() + rest.len())?;
        self.somes = 0;
        self.flat.own.extend(tag);
        self.flat.steps.push(Step::child(self.flat.own.push(rest), false));
        Ok(self.flat.steps.len() - 1)
    }

    #[inline]
    pub fn leaf(&mut self, tag: u8, rest: &[u8]) -> Result<()> {
        self.node(&[tag], rest).map(drop)
    }

    /// Makes all nodes since the one at this step its children.
    #[inline]
    pub fn close(&mut self, node: usize) {
        if node + 1 < self.flat.steps.len() {
            self.flat.steps[node] = self.flat.steps[node].as_inner();
            self.flat.steps.push(Step::END);
        }
    }

    #[inline]
    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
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
        self.leaf(NATURAL, &number.to_be_bytes()[number.leading_zeros() as usize / 8..])
    }

    #[inline]
    pub fn integer(&mut self, number: i128) -> Result<()> {
        if number >= 0 {
            return self.natural(number as u128);
        }
        self.leaf(NEGATIVE, &(!number).to_be_bytes()[number.leading_ones() as usize / 8..])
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
        self.text.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count()
    }

    fn float(&mut self, as_text: bool, bits: &[u8]) -> Result<()> {
        let text = core::mem::take(&mut self.text);
        let added =
            if as_text { self.leaf(DECIMAL, text.as_bytes()) } else { self.leaf(FLOAT, bits) };
        self.text = text;
        added
    }

    /// Replaces the last node, a string, by the number that it spells.
    pub fn exact_number(&mut self, node: usize) -> Result<()> {
        let text = self.take_leaf(node).filter(|text| label::is_decimal(text));
        let text = text.and_then(|text| String::from_utf8(text).ok());
        let text =
            text.ok_or_else(|| label::value_error("an exact number must be spelled as in JSON"))?;
        if let Ok(number) = text.parse() {
            return self.natural(number);
        } else if let Ok(number @ ..0) = text.parse() {
            return self.integer(number);
        }
        // Where nothing is lost, it is stored as the same float from any other writer would be.
        let float: f64 = text.parse().unwrap_or_default();
        self.spell(float);
        if self.text == text { self.f64(float) } else { self.leaf(DECIMAL, text.as_bytes()) }
    }

    /// Removes the node at this step if it is the last, and returns its label.
    pub fn take_leaf(&mut self, node: usize) -> Option<Vec<u8>> {
        self.flat.steps.pop().filter(|_| self.flat.steps.len() == node)?.label()?;
        let label = self.flat.own.pop();
        self.budget.refund(label.len());
        Some(label)
    }
}

/// Hangs the values of a `Tree`, as they come in preorder, into its shape.
pub(super) struct TreeValues {
    /// The steps of the shape that are still to come, the next last.
    walk: Vec<tree::Step>,
    /// The step of the node above the root.
    holder: usize,
}

impl TreeValues {
    pub fn new(builder: &mut Builder, shape: &OrderedTree) -> Result<Self> {
        let mut walk: Vec<_> = shape.steps().collect();
        walk.reverse();
        Ok(Self { walk, holder: builder.node(&[TREE_ROOT], b"")? })
    }

    /// Makes the value that begins at this step, and is complete, the next node.
    #[inline]
    pub fn place(&mut self, builder: &mut Builder, value: usize) -> Result<()> {
        if self.walk.pop().is_none() {
            return Err(label::value_error("a tree has more values than nodes"));
        }
        let is_leaving = |step: &mut tree::Step| *step == tree::Step::Leave;
        if self.walk.pop_if(is_leaving).is_some() {
            while self.walk.pop_if(is_leaving).is_some() {
                builder.flat.steps.push(Step::END);
            }
            return Ok(());
        }
        let first = builder.flat.steps[value];
        builder.flat.steps[value] = first.as_inner();
        if first.is_inner() {
            builder.flat.steps.pop();
        }
        if builder.flat.label_of(first).is_some_and(label::is_container) {
            builder.node(OWN_CHILDREN, b"")?;
        }
        Ok(())
    }

    pub fn finish(self, builder: &mut Builder) -> Result<()> {
        if !self.walk.is_empty() {
            return Err(label::value_error("a tree has fewer values than nodes"));
        }
        builder.close(self.holder);
        Ok(())
    }
}

/// Drops the holder of a `Tree` that is the whole value, if its root shows that it is a tree: no
/// other scalar has children.
pub(super) fn unwrap_tree(flat: &mut Flat<'_>) {
    if let [holder, root, ..] = flat.steps[..]
        && flat.label_of(holder) == Some(&[TREE_ROOT])
        && root.is_inner()
        && !flat.label_of(root).is_some_and(label::is_container)
    {
        flat.steps.pop();
        flat.steps.remove(0);
    }
}
