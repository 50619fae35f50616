//! A family's tree as one string or one run of bytes.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;

use bitvec::slice::BitSlice;
use serde::de::{self, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer, ser};

use super::options::Options;
use crate::error;
use crate::family::{Configured, Family, Ordered, Sealed};
use crate::tree::OrderedTree;

/// Reads a tree of this family.
pub(super) struct Flat<F>(Configured<F>);

/// Writes a tree of this family.
pub(super) struct FlatTree<'a, F: Family>(Configured<F>, &'a F::Tree);

impl<F: Family> Flat<F> {
    pub fn new(family: F, options: Options) -> Self {
        Self(Configured::new(family, options.limits, options.model))
    }

    pub fn of(self, tree: &F::Tree) -> FlatTree<'_, F> {
        FlatTree(self.0, tree)
    }

    pub fn decode<E: de::Error>(&self, stored: Stored) -> Result<F::Tree, E> {
        match stored {
            Stored::Text(text) => self.0.parse(&text, self.0.forms()[0]).map_err(E::custom),
            Stored::Parentheses(bytes) => {
                let tree: Box<dyn Any> = Box::new(read_parentheses(&bytes).map_err(E::custom)?);
                let tree = tree.downcast().map_err(|_| E::custom("expected a text or a record"))?;
                self.0.codec().check_nodes(&*tree).map(|()| *tree).map_err(E::custom)
            }
            Stored::Record(record) => self.0.decode_record(&record).map_err(E::custom),
        }
    }
}

impl<F: Family> Serialize for FlatTree<'_, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(family, tree) = self;
        if serializer.is_human_readable() {
            family.codec().check_nodes(tree).map_err(ser::Error::custom)?;
            return serializer.collect_str(tree);
        }
        serializer.serialize_bytes(&family.encode_record(tree).map_err(ser::Error::custom)?)
    }
}

impl<'de, F: Family> DeserializeSeed<'de> for Flat<F> {
    type Value = F::Tree;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<F::Tree, D::Error> {
        self.decode(Stored::deserialize(deserializer)?)
    }
}

/// A tree that is not decoded yet, since its arity may come after it.
pub(super) enum Stored {
    Text(String),
    Record(Vec<u8>),
    /// Only from a packed row: the natural encoding of an ordered shape, filled up with 0s.
    Parentheses(Vec<u8>),
}

fn read_parentheses(bytes: &[u8]) -> error::Result<OrderedTree> {
    let nodes = bytes.iter().map(|byte| byte.count_ones() as usize).sum::<usize>();
    let bits = BitSlice::try_from_slice(bytes).ok().and_then(|bits| bits.get(..2 * nodes));
    Ordered.decode_natural(bits.unwrap_or_default())
}

impl<'de> Deserialize<'de> for Stored {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Asking for owned data lets a format that reads a stream give more than its scratch holds.
        match deserializer.is_human_readable() {
            true => deserializer.deserialize_string(StoredVisitor),
            false => deserializer.deserialize_byte_buf(StoredVisitor),
        }
    }
}

struct StoredVisitor;

impl<'de> Visitor<'de> for StoredVisitor {
    type Value = Stored;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a tree as text or as a record")
    }

    fn visit_str<E>(self, text: &str) -> Result<Stored, E> {
        Ok(Stored::Text(text.into()))
    }

    fn visit_bytes<E>(self, record: &[u8]) -> Result<Stored, E> {
        Ok(Stored::Record(record.into()))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Stored, D::Error> {
        Ok(match inner.deserialize_byte_buf(self)? {
            Stored::Record(bytes) => Stored::Parentheses(bytes),
            other => other,
        })
    }

    /// A format with no bytes of its own writes them as a list.
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Stored, A::Error> {
        core::iter::from_fn(|| list.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Stored::Record)
    }
}
