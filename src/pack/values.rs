//! How a labeled tree reads as a value (SPEC.md §12, "Values"). serde, JSON and pointers share this.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use bitvec::view::BitView;

use super::cursor::Cursor;
use super::label::{self, BOOL, BYTES, DECIMAL, FLOAT, NATURAL, NEGATIVE, NULL};
use super::label::{LIST, MAP, NEWTYPE_VARIANT, OWN_CHILDREN, STRUCT_VARIANT, TREE_ROOT};
use super::step::Step;
use crate::error::{Error, Result};
use crate::family::Ordered;
use crate::limits::Limit;
use crate::text::json::is_number;

pub(super) fn no_value() -> Error {
    label::value_error("the row holds a tree of bytes, and no value")
}

#[inline]
pub(super) fn text(bytes: &[u8]) -> Result<&str> {
    str::from_utf8(bytes).map_err(|_| no_value())
}

/// A value that has no parts.
#[derive(Clone, Copy)]
pub(super) enum Scalar<'a> {
    Text(&'a str),
    Null,
    Bool(bool),
    Bytes(&'a [u8]),
    Natural(u128),
    Negative(i128),
    Decimal(&'a str),
    F32(f32),
    F64(f64),
}

impl<'a> Scalar<'a> {
    #[inline(always)]
    pub fn of(label: &'a [u8]) -> Result<Self> {
        let magnitude = |bytes: &[u8]| {
            let is_canonical = bytes.len() <= size_of::<u128>() && bytes.first() != Some(&0);
            is_canonical.then(|| bytes.iter().fold(0, |high, &byte| high << 8 | u128::from(byte)))
        };
        let scalar = match *label {
            [] | [0..=0x7f | 0xc2..=0xf4, ..] => str::from_utf8(label).ok().map(Self::Text),
            [NULL, ..] => Some(Self::Null),
            [BOOL, value @ (0 | 1)] => Some(Self::Bool(value == 1)),
            [BYTES, ref bytes @ ..] => Some(Self::Bytes(bytes)),
            [NATURAL, ref bytes @ ..] => magnitude(bytes).map(Self::Natural),
            [NEGATIVE, ref bytes @ ..] => {
                magnitude(bytes).and_then(|n| i128::try_from(n).ok()).map(|n| Self::Negative(!n))
            }
            [DECIMAL, ref bytes @ ..] if is_number(bytes) => Some(Self::Decimal(text(bytes)?)),
            [FLOAT, a, b, c, d] => Some(Self::F32(f32::from_be_bytes([a, b, c, d]))),
            [FLOAT, ref bytes @ ..] => bytes.try_into().ok().map(f64::from_be_bytes).map(Self::F64),
            _ => None,
        };
        scalar.ok_or_else(no_value)
    }
}

/// As a key of JSON, with no quotes.
impl fmt::Display for Scalar<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(text) | Self::Decimal(text) => f.write_str(text),
            Self::Null => f.write_str("null"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Bytes(bytes) => write!(f, "{}", bytes.escape_ascii()),
            Self::Natural(number) => write!(f, "{number}"),
            Self::Negative(number) => write!(f, "{number}"),
            Self::F32(number) => write!(f, "{number:?}"),
            Self::F64(number) => write!(f, "{number:?}"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Scalar,
    List,
    Map,
    /// A variant with contents, which reads as a map from its name to them.
    Variant,
    /// A `Tree`, which reads as a map of its `shape` and its `values`.
    Tree,
}

/// Where a value begins.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub step: usize,
    /// If the value is the contents of the variant at that step: the label that it reads as.
    pub contents: Option<&'static [u8]>,
}

/// A container whose children are being read.
#[derive(Clone, Copy)]
pub(super) struct Open {
    is_inner: bool,
    /// Whether it is a node of a `Tree`, whose own children may follow those of its value.
    is_tree_node: bool,
}

/// A `Tree` whose values are being read.
pub(super) struct OpenTree {
    /// Its shape in the natural encoding, filled up with 0s: a 1 opens a node, and a 0 closes it.
    pub parentheses: Vec<u8>,
    pub nodes: usize,
    /// The node above its root, if it has one, and the step after its root's subtree.
    holder: Option<Open>,
    end: usize,
}

impl OpenTree {
    /// Its shape as Newick.
    pub fn shape_text(&self) -> Result<String> {
        Ok(Ordered.decode_natural(&self.parentheses.view_bits()[..2 * self.nodes])?.to_string())
    }
}

/// A place in a row, from which values are read.
pub(super) struct Values<'c, 'a> {
    pub cursor: &'c mut Cursor<'a>,
    /// The step at which the next value begins.
    pub at: usize,
    /// The last variant that was opened to its contents.
    variant: Position,
    /// The last step that was read as a node of a `Tree`.
    tree_node: Option<usize>,
    depth: usize,
}

impl<'c, 'a> Values<'c, 'a> {
    #[inline]
    pub fn new(cursor: &'c mut Cursor<'a>, start: Position) -> Self {
        Self { cursor, at: start.step, variant: start, tree_node: None, depth: 0 }
    }

    pub fn position(&self) -> Position {
        if self.variant.step == self.at {
            self.variant
        } else {
            Position { step: self.at, contents: None }
        }
    }

    /// Takes the next value if it is a string among the dictionary's words. Most values are.
    #[inline(always)]
    pub fn take_word(&mut self) -> Option<&'a str> {
        let step = *self.cursor.log.own.steps.get(self.at)?;
        let is_scalar = !step.is_inner() || self.tree_node == Some(self.at);
        let word = self.cursor.log.words.text(step.label().filter(|_| is_scalar)?)?;
        self.at += 1;
        Some(word)
    }

    /// The kind of the next value, and its label.
    #[inline(always)]
    pub fn peek(&mut self) -> Result<(Kind, &[u8])> {
        let step = self.cursor.step(self.at)?;
        let own = self.cursor.log.label(step.label().ok_or_else(no_value)?);
        let label = self.variant.contents.filter(|_| self.variant.step == self.at).unwrap_or(own);
        let kind = match *label {
            [LIST] => Kind::List,
            [MAP] => Kind::Map,
            [NEWTYPE_VARIANT..=STRUCT_VARIANT, ..] => Kind::Variant,
            [TREE_ROOT] => Kind::Tree,
            [LIST..=TREE_ROOT, ..] => return Err(no_value()),
            // No other scalar has children.
            _ if step.is_inner() && self.tree_node != Some(self.at) => Kind::Tree,
            _ => Kind::Scalar,
        };
        Ok((kind, label))
    }

    /// Takes the next value, which has been seen to be a scalar.
    #[inline(always)]
    pub fn take_scalar(&mut self) -> Result<Scalar<'_>> {
        let label = self.cursor.step(self.at)?.label().ok_or_else(no_value)?;
        self.at += 1;
        Scalar::of(self.cursor.log.label(label))
    }

    #[inline]
    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        self.cursor.limits.check(Limit::Depth, self.depth as u64)
    }

    #[inline]
    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Steps into the container that is the next value.
    #[inline(always)]
    pub fn open(&mut self) -> Result<Open> {
        let is_inner = self.cursor.step(self.at)?.is_inner();
        let open = Open { is_inner, is_tree_node: self.tree_node == Some(self.at) };
        self.at += 1;
        self.descend().map(|()| open)
    }

    /// Whether the step at `at` ends the children that are a part of a container's value.
    #[inline(always)]
    fn ends_value(&mut self, at: usize, is_tree_node: bool) -> Result<bool> {
        let step = self.cursor.step(at)?;
        let is_divider = |label| !step.is_inner() && self.cursor.log.label(label) == OWN_CHILDREN;
        Ok(step.label().is_none_or(|label| is_tree_node && is_divider(label)))
    }

    #[inline(always)]
    pub fn has_next(&mut self, open: Open) -> Result<bool> {
        Ok(open.is_inner && !self.ends_value(self.at, open.is_tree_node)?)
    }

    /// Fails unless the container has another child, as a map does after a key.
    #[inline(always)]
    pub fn expect_next(&mut self, open: Open) -> Result<()> {
        if self.has_next(open)? { Ok(()) } else { Err(no_value()) }
    }

    /// Steps out of a container, whose children must all have been read.
    #[inline(always)]
    pub fn close(&mut self, open: Open) -> Result<()> {
        if self.has_next(open)? {
            return Err(label::value_error("the row has more items here than the type takes"));
        }
        self.at += usize::from(open.is_inner);
        self.ascend();
        Ok(())
    }

    /// The name of the variant that is the next value.
    pub fn variant_name(&mut self) -> Result<&str> {
        text(self.peek()?.1.get(1..).unwrap_or_default())
    }

    /// Makes the contents of the variant that is the next value the next value. If that gives a
    /// container, it must be closed after them.
    pub fn open_variant(&mut self) -> Result<Option<Open>> {
        let contents: &[u8] = match self.peek()?.1.first() {
            Some(&NEWTYPE_VARIANT) => {
                let open = self.open()?;
                return self.expect_next(open).map(|()| Some(open));
            }
            Some(&STRUCT_VARIANT) => &[MAP],
            _ => &[LIST],
        };
        self.variant = Position { step: self.at, contents: Some(contents) };
        Ok(None)
    }

    /// The step after the last child that is a part of the value of the container at `at`.
    fn after_parts(&mut self, at: usize) -> Result<usize> {
        let mut child = at + 1;
        while !self.ends_value(child, true)? {
            child = self.cursor.after_subtree(child)?;
        }
        Ok(child)
    }

    /// Passes over the next value.
    pub fn skip(&mut self) -> Result<()> {
        self.at = match self.tree_node == Some(self.at) {
            true if self.has_parts(self.at)? => self.after_parts(self.at)? + 1,
            true => self.at + 1,
            false => self.cursor.after_subtree(self.at)?,
        };
        Ok(())
    }

    /// Whether a node of a `Tree` has children that may be a part of its value.
    #[inline]
    fn has_parts(&mut self, at: usize) -> Result<bool> {
        let step = self.cursor.step(at)?;
        let is_container = |label| label::is_container(self.cursor.log.label(label));
        Ok(step.is_inner() && step.label().is_some_and(is_container))
    }

    /// Steps into the `Tree` that is the next value. Its shape comes first, so all of it is decoded.
    pub fn open_tree(&mut self) -> Result<OpenTree> {
        const BYTES_AT_ONCE: usize = 64;
        let holder = match self.peek()?.1 {
            [TREE_ROOT] => Some(self.open()?),
            _ => self.descend().map(|()| None)?,
        };
        holder.map_or(Ok(()), |holder| self.expect_next(holder))?;

        let (mut parentheses, mut nodes, mut depth, mut at) = (Vec::new(), 0, 0, self.at);
        while depth > 0 || nodes == 0 {
            let mut stays_open = false;
            if self.cursor.step(at)? != Step::END {
                // Each node before has had its 1, and each of those that has ended its 0 too.
                let bit = 2 * nodes - depth;
                if bit / 8 >= parentheses.len() {
                    parentheses.resize(bit / 8 + BYTES_AT_ONCE, 0);
                }
                parentheses[bit / 8] |= 0x80 >> (bit % 8);
                (nodes, depth, stays_open) =
                    (nodes + 1, depth + 1, self.cursor.step(at)?.is_inner());
                if self.has_parts(at)? {
                    // After its value's parts comes its end, or the divider before its children.
                    at = self.after_parts(at)?;
                    stays_open = self.cursor.step(at)? != Step::END;
                }
            }
            (depth, at) = (depth - usize::from(!stays_open), at + 1);
        }
        parentheses.resize(nodes.div_ceil(4), 0);
        Ok(OpenTree { parentheses, nodes, holder, end: at })
    }

    /// Makes the next node of the open `Tree` the next value.
    #[inline]
    pub fn next_tree_node(&mut self) -> Result<()> {
        while self.cursor.step(self.at)? == Step::END {
            self.at += 1;
        }
        self.tree_node = Some(self.at);
        Ok(())
    }

    pub fn close_tree(&mut self, tree: &OpenTree) -> Result<()> {
        self.at = tree.end;
        match tree.holder {
            Some(holder) => self.close(holder)?,
            None => self.ascend(),
        }
        Ok(())
    }
}
