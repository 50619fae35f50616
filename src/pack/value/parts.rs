//! The parts of lists, maps, variants and trees, as serde asks for them.

use alloc::string::{String, ToString};

use serde::de::value::{BytesDeserializer, SeqAccessDeserializer, StrDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::names::within;
use crate::error::{Error, Result};
use crate::pack::values::{Open, OpenTree, Scalar, Values};

/// What reads each part.
pub(super) trait Source<'c, 'a> {
    fn values(&mut self) -> &mut Values<'c, 'a>;
    fn read<'de, S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value>;
    fn read_key<'de, S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value>;
}

/// The children of a container, as a list or as keys and values.
pub(super) struct Items<'r, R> {
    source: &'r mut R,
    open: Open,
    /// For errors: the items so far, or the step of the last key.
    place: usize,
}

impl<'r, R> Items<'r, R> {
    #[inline]
    pub fn new(source: &'r mut R, open: Open) -> Self {
        Self { source, open, place: 0 }
    }
}

impl<'de, 'c, 'a: 'c, R: Source<'c, 'a>> de::SeqAccess<'de> for Items<'_, R> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.source.values().has_next(self.open)? {
            return Ok(None);
        }
        self.place += 1;
        self.source.read(seed).map(Some).map_err(|error| within(error, self.place - 1))
    }
}

#[cold]
fn key_at(values: &Values<'_, '_>, step: usize) -> String {
    let log = &values.cursor.log;
    let label = log.own.steps.get(step).and_then(|step| step.label());
    let key = label.and_then(|label| Scalar::of(log.label(label)).ok());
    key.map(|key| key.to_string()).unwrap_or_default()
}

impl<'de, 'c, 'a: 'c, R: Source<'c, 'a>> de::MapAccess<'de> for Items<'_, R> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.source.values().has_next(self.open)? {
            return Ok(None);
        }
        self.place = self.source.values().at;
        self.source.read_key(seed).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.source.values().expect_next(self.open)?;
        self.source
            .read(seed)
            .map_err(|error| within(error, key_at(self.source.values(), self.place)))
    }
}

/// A variant with contents, as a map from its name to them.
pub(super) struct Variant<'r, R> {
    pub source: &'r mut R,
    pub is_read: bool,
}

impl<'de, 'c, 'a: 'c, R: Source<'c, 'a>> de::MapAccess<'de> for Variant<'_, R> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if core::mem::replace(&mut self.is_read, true) {
            return Ok(None);
        }
        seed.deserialize(StrDeserializer::new(self.source.values().variant_name()?)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let (step, open) = (self.source.values().at, self.source.values().open_variant()?);
        let contents = self.source.read(seed).map_err(|error| {
            let log = &self.source.values().cursor.log;
            let label = log.own.steps[step].label().map_or(&[][..], |label| log.label(label));
            within(error, String::from_utf8_lossy(label.get(1..).unwrap_or_default()))
        })?;
        open.map_or(Ok(()), |open| self.source.values().close(open)).map(|()| contents)
    }
}

/// A `Tree` as a map of its shape and its values, and as the list of those values.
pub(super) struct TreeFields<'r, R> {
    source: &'r mut R,
    tree: &'r OpenTree,
    /// Whether the visitor is `Tree`'s own.
    is_known: bool,
    keys: usize,
    values: usize,
}

impl<'r, R> TreeFields<'r, R> {
    pub fn new(source: &'r mut R, tree: &'r OpenTree, is_known: bool) -> Self {
        Self { source, tree, is_known, keys: 0, values: 0 }
    }
}

impl<'de, 'c, 'a: 'c, R: Source<'c, 'a>> de::MapAccess<'de> for TreeFields<'_, R> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.keys += 1;
        let key = ["shape", "values"].get(self.keys - 1);
        key.map(|key| seed.deserialize(StrDeserializer::new(key))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        match self.keys {
            1 if self.is_known => seed.deserialize(Parentheses(&self.tree.parentheses)),
            1 => seed.deserialize(StrDeserializer::new(&self.tree.shape_text()?)),
            _ => seed
                .deserialize(SeqAccessDeserializer::new(self))
                .map_err(|error| within(error, "values")),
        }
    }
}

impl<'de, 'c, 'a: 'c, R: Source<'c, 'a>> de::SeqAccess<'de> for TreeFields<'_, R> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.values == self.tree.nodes {
            return Ok(None);
        }
        self.source.values().next_tree_node()?;
        self.values += 1;
        self.source.read(seed).map(Some).map_err(|error| within(error, self.values - 1))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.tree.nodes - self.values)
    }
}

/// Hands `Tree` its shape as a newtype of its natural encoding, which takes no time to read.
struct Parentheses<'a>(&'a [u8]);

impl<'de> Deserializer<'de> for Parentheses<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(BytesDeserializer::new(self.0))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
