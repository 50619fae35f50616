//! The labels of a value's nodes (SPEC.md §12, "Values"). A string is its own label, and any other
//! begins with a byte that no UTF-8 has.

#![cfg_attr(
    not(feature = "serde"),
    allow(dead_code, reason = "only serde has every kind of value")
)]

use alloc::string::ToString;
use core::fmt::Display;
use core::ops::RangeInclusive;

use crate::error::{Error, ErrorKind};

/// `None` or a unit, and then a byte for each `Some` around it.
pub(super) const NULL: u8 = 0xc0;
/// Then 0 or 1.
pub(super) const BOOL: u8 = 0xc1;

/// Its children are its items.
pub(super) const LIST: u8 = 0xf5;
/// Its children are keys and values in turn.
pub(super) const MAP: u8 = 0xf6;
/// Then the variant's name. It has one child, items or fields.
pub(super) const NEWTYPE_VARIANT: u8 = 0xf7;
pub(super) const TUPLE_VARIANT: u8 = 0xf8;
pub(super) const STRUCT_VARIANT: u8 = 0xf9;
/// Its one child is the root of a `Tree`.
pub(super) const TREE_ROOT: u8 = 0xfa;
/// In a `Tree`, a leaf that parts the children of a node's value from the node's own.
pub(super) const OWN_CHILDREN: &[u8] = &[TREE_ROOT, 0];
/// In a Newick tree these begin a name that is written in an unusual way, as it is written; a note
/// of the text before a node's `(`; and one of the text after its name.
pub(super) const AS_WRITTEN: &[u8] = &[TREE_ROOT, 1];
pub(super) const FIRST_NOTE: &[u8] = &[TREE_ROOT, 2];
pub(super) const LAST_NOTE: &[u8] = &[TREE_ROOT, 3];

/// Then the bytes.
pub(super) const BYTES: u8 = 0xfb;
/// Then a number as JSON spells it.
pub(super) const DECIMAL: u8 = 0xfc;
/// Then n, big-endian with no leading 0, for the integer n or −1 − n.
pub(super) const NATURAL: u8 = 0xfd;
pub(super) const NEGATIVE: u8 = 0xfe;
/// Then the 4 or 8 bytes of a float, big-endian.
pub(super) const FLOAT: u8 = 0xff;

/// The integers of an `i64` or a `u64`.
pub(super) const SMALL: RangeInclusive<i128> = i64::MIN as i128..=u64::MAX as i128;

/// Whether the children of a node with this label are a part of its value.
#[inline]
pub(super) fn is_container(label: &[u8]) -> bool {
    matches!(label.first(), Some(LIST..=TREE_ROOT))
}

/// Whether the children of a node with this label are keys and values in turn.
#[inline]
pub(super) fn is_map(label: &[u8]) -> bool {
    matches!(label.first(), Some(&(MAP | STRUCT_VARIANT)))
}

pub(super) fn is_note(label: &[u8]) -> bool {
    label.starts_with(FIRST_NOTE) || label.starts_with(LAST_NOTE)
}

/// The integer of a label, if it is one of the [`SMALL`].
#[inline]
pub(super) fn small_integer(label: &[u8]) -> Option<i128> {
    let [tag @ (NATURAL | NEGATIVE), bytes @ ..] = label else { return None };
    if bytes.len() > size_of::<u64>() || bytes.first() == Some(&0) {
        return None;
    }
    let n = i128::from(bytes.iter().fold(0, |high, &byte| high << 8 | u64::from(byte)));
    Some(if *tag == NATURAL { n } else { !n }).filter(|integer| SMALL.contains(integer))
}

/// The label of an integer.
pub(super) struct IntegerLabel {
    bytes: [u8; 1 + size_of::<u128>()],
    start: usize,
}

impl IntegerLabel {
    #[inline]
    fn new(tag: u8, n: u128) -> Self {
        let (mut bytes, start) = ([0; 1 + size_of::<u128>()], n.leading_zeros() as usize / 8);
        bytes[1..].copy_from_slice(&n.to_be_bytes());
        bytes[start] = tag;
        Self { bytes, start }
    }

    #[inline]
    pub fn natural(n: u128) -> Self {
        Self::new(NATURAL, n)
    }

    #[inline]
    pub fn of(integer: i128) -> Self {
        if integer < 0 {
            Self::new(NEGATIVE, !integer as u128)
        } else {
            Self::natural(integer as u128)
        }
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}

pub(super) fn value_error(message: impl Display) -> Error {
    ErrorKind::Value { message: message.to_string() }.into()
}
