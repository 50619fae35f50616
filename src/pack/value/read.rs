//! The deserializer: which of a visitor's methods each node calls.

use alloc::string::ToString;

use bitvec::view::BitView;
use serde::de::value::{BytesDeserializer, StrDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::label::{
    self, BOOL, BYTES, DECIMAL, EXACT_NUMBER, FLOAT, NATURAL, NEGATIVE, NULL, TREE,
};
use super::label::{LIST, MAP, NEWTYPE_VARIANT, STRUCT_VARIANT, TREE_ROOT, TUPLE_VARIANT};
use super::read_tree::{self, Shape, ends_value};
use crate::error::{Error, Result};
use crate::family::Ordered;
use crate::limits::{Limit, Limits};
use crate::pack::flat::{Flat, Step};

pub(super) struct Reader<'a> {
    flat: &'a Flat<'a>,
    limits: Limits,
    depth: u64,
    /// The step at which the next value begins.
    at: usize,
    /// The last step that was read as a node of a `Tree`, and so may have children of its own.
    tree_node: Option<usize>,
    /// The `Some`s that have been read off the next value, if it is a null.
    somes: usize,
}

fn no_value() -> Error {
    label::value_error("the row holds a tree of bytes, and no value")
}

fn text(bytes: &[u8]) -> Result<&str> {
    str::from_utf8(bytes).map_err(|_| no_value())
}

/// The number of a natural or negative label.
fn magnitude(bytes: &[u8]) -> Result<u128> {
    match bytes.len() <= size_of::<u128>() && bytes.first() != Some(&0) {
        true => Ok(bytes.iter().fold(0, |high, &byte| high << 8 | u128::from(byte))),
        false => Err(no_value()),
    }
}

fn decimal(bytes: &[u8]) -> Result<&str> {
    if label::is_decimal(bytes) { text(bytes) } else { Err(no_value()) }
}

impl<'a> Reader<'a> {
    pub fn new(flat: &'a Flat<'a>, limits: Limits) -> Self {
        Self { flat, limits, depth: 0, at: 0, tree_node: None, somes: 0 }
    }

    /// The label of the next value.
    #[inline]
    fn label(&self) -> Result<&'a [u8]> {
        self.flat.steps.get(self.at).and_then(|&step| self.flat.label_of(step)).ok_or_else(no_value)
    }

    /// The next value, if it is a string among the dictionary's words. Most values are.
    #[inline(always)]
    fn known_text(&self) -> Option<&'a str> {
        let step = *self.flat.steps.get(self.at)?;
        let is_scalar = !step.is_inner() || self.tree_node == Some(self.at);
        self.flat.words.known_text(step.label().filter(|_| is_scalar)?)
    }

    /// Whether the next value is a `Tree` with no node above its root.
    #[inline]
    fn is_bare_tree(&self, label: &[u8]) -> bool {
        self.flat.steps[self.at].is_inner()
            && self.tree_node != Some(self.at)
            && !label::is_container(label)
    }

    #[inline]
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.limits.check(Limit::Depth, self.depth)?;
        read(self).inspect(|_| self.depth -= 1)
    }

    /// Reads the children of the container that is the next value.
    #[inline]
    fn container<T>(&mut self, read: impl FnOnce(&mut Items<'_, 'a>) -> Result<T>) -> Result<T> {
        let (is_inner, is_tree_node) =
            (self.flat.steps[self.at].is_inner(), self.tree_node == Some(self.at));
        self.at += 1;
        self.nested(|reader| {
            let mut items = Items { reader, is_inner };
            let value = read(&mut items)?;
            if items.has_next() {
                return Err(label::value_error("the row has more items here than the type takes"));
            } else if is_inner && !is_tree_node && reader.flat.steps[reader.at] != Step::END {
                return Err(no_value());
            }
            reader.at += usize::from(is_inner);
            Ok(value)
        })
    }

    /// Reads the next value as a `Tree`. `is_known` says that the visitor is that type's own.
    fn tree<'de, V: Visitor<'de>>(&mut self, is_known: bool, visitor: V) -> Result<V::Value> {
        let read = |reader: &mut Self| {
            let (shape, end) = read_tree::shape(reader.flat, reader.at);
            let left = shape.nodes;
            let value = visitor.visit_map(TreeFields {
                reader,
                shape: Some(shape),
                left,
                is_known,
                keys: 0,
            })?;
            reader.at = end;
            Ok(value)
        };
        match self.label()? {
            [TREE_ROOT] => self.container(|items| read(items.next().ok_or_else(no_value)?)),
            _ => self.nested(read),
        }
    }

    #[inline]
    fn scalar<'de, V: Visitor<'de>>(&mut self, label: &[u8], visitor: V) -> Result<V::Value> {
        self.at += 1;
        match *label {
            [] | [0..=0x7f | 0xc2..=0xf4, ..] => visitor.visit_str(text(label)?),
            [BOOL, value @ (0 | 1)] => visitor.visit_bool(value == 1),
            [BYTES, ref bytes @ ..] => visitor.visit_bytes(bytes),
            [NATURAL, ref bytes @ ..] => match magnitude(bytes)? {
                small if small <= u64::MAX.into() => visitor.visit_u64(small as u64),
                large => visitor.visit_u128(large),
            },
            [NEGATIVE, ref bytes @ ..] => match i128::try_from(magnitude(bytes)?) {
                Ok(small) if small <= i64::MAX.into() => visitor.visit_i64(!small as i64),
                large => visitor.visit_i128(!large.map_err(|_| no_value())?),
            },
            [DECIMAL, ref bytes @ ..] => {
                visitor.visit_f64(decimal(bytes)?.parse().map_err(|_| no_value())?)
            }
            [FLOAT, a, b, c, d] => visitor.visit_f32(f32::from_be_bytes([a, b, c, d])),
            [FLOAT, ref bytes @ ..] => {
                visitor.visit_f64(f64::from_be_bytes(bytes.try_into().map_err(|_| no_value())?))
            }
            _ => Err(no_value()),
        }
    }
}

impl<'de> Deserializer<'de> for &mut Reader<'_> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Some(text) = self.known_text() {
            self.at += 1;
            return visitor.visit_str(text);
        }
        match self.label()? {
            label if label == [TREE_ROOT] || self.is_bare_tree(label) => self.tree(false, visitor),
            [LIST] => self.container(|items| visitor.visit_seq(items)),
            [MAP] => self.container(|items| visitor.visit_map(items)),
            [NEWTYPE_VARIANT..=STRUCT_VARIANT, ..] => {
                visitor.visit_map(Variant { reader: self, is_read: false })
            }
            [NULL, somes @ ..] if somes.len() > self.somes => self.deserialize_option(visitor),
            [NULL, ..] => {
                (self.at, self.somes) = (self.at + 1, 0);
                visitor.visit_unit()
            }
            label => self.scalar(label, visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.label()? {
            label if self.is_bare_tree(label) => {}
            [NULL, somes @ ..] if somes.len() > self.somes => self.somes += 1,
            [NULL, ..] => {
                (self.at, self.somes) = (self.at + 1, 0);
                return visitor.visit_none();
            }
            _ => {}
        }
        self.nested(|reader| visitor.visit_some(reader))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        match self.label()? {
            label @ [DECIMAL, number @ ..] if name == EXACT_NUMBER && !self.is_bare_tree(label) => {
                self.at += 1;
                visitor.visit_newtype_struct(StrDeserializer::new(decimal(number)?))
            }
            // serde_json's raw values are written as a struct, and asked for as a newtype.
            _ if name == EXACT_NUMBER || name.starts_with("$serde_json::") => {
                self.deserialize_any(visitor)
            }
            _ => self.nested(|reader| visitor.visit_newtype_struct(reader)),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        // A `Tree` that serde has buffered or flattened is a plain map.
        match self.label()? {
            label if core::ptr::eq(name, TREE) && label != [MAP] => self.tree(true, visitor),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.label()? {
            [NEWTYPE_VARIANT..=STRUCT_VARIANT, ..] => {
                let variant = Variant { reader: self, is_read: false };
                visitor.visit_enum(de::value::MapAccessDeserializer::new(variant))
            }
            [MAP] => self.container(|items| {
                visitor.visit_enum(de::value::MapAccessDeserializer::new(items))
            }),
            label if !self.is_bare_tree(label) && str::from_utf8(label).is_ok() => {
                self.at += 1;
                visitor.visit_enum(StrDeserializer::new(text(label)?))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map identifier ignored_any
    }
}

/// The children of a container, as a list or as keys and values.
struct Items<'r, 'a> {
    reader: &'r mut Reader<'a>,
    is_inner: bool,
}

impl<'a> Items<'_, 'a> {
    #[inline]
    fn has_next(&self) -> bool {
        self.is_inner && !ends_value(self.reader.flat, self.reader.at)
    }

    #[inline]
    fn next(&mut self) -> Option<&mut Reader<'a>> {
        self.has_next().then_some(self.reader)
    }
}

impl<'de> de::SeqAccess<'de> for Items<'_, '_> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.next().map(|reader| seed.deserialize(reader)).transpose()
    }
}

impl<'de> de::MapAccess<'de> for Items<'_, '_> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.next().map(|reader| seed.deserialize(reader)).transpose()
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(self.next().ok_or_else(no_value)?)
    }
}

/// A variant with contents, as a map from its name to them.
struct Variant<'r, 'a> {
    reader: &'r mut Reader<'a>,
    is_read: bool,
}

impl<'de> de::MapAccess<'de> for Variant<'_, '_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if core::mem::replace(&mut self.is_read, true) {
            return Ok(None);
        }
        seed.deserialize(StrDeserializer::new(text(&self.reader.label()?[1..])?)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let tag = self.reader.label()?.first().copied();
        self.reader.container(|items| match tag {
            Some(NEWTYPE_VARIANT) => de::MapAccess::next_value_seed(items, seed),
            Some(TUPLE_VARIANT) => seed.deserialize(de::value::SeqAccessDeserializer::new(items)),
            _ => seed.deserialize(de::value::MapAccessDeserializer::new(items)),
        })
    }
}

/// A `Tree` as a map of its shape and its values, and as the list of those values.
struct TreeFields<'r, 'a> {
    reader: &'r mut Reader<'a>,
    shape: Option<Shape>,
    /// The values that are still to come.
    left: usize,
    is_known: bool,
    keys: usize,
}

impl<'de> de::MapAccess<'de> for TreeFields<'_, '_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.keys += 1;
        let key = ["shape", "values"].get(self.keys - 1);
        key.map(|key| seed.deserialize(StrDeserializer::new(key))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        match self.shape.take() {
            Some(shape) if self.is_known => seed.deserialize(Parentheses(shape)),
            Some(Shape { bytes, nodes }) => {
                let shape = Ordered.decode_natural(&bytes.view_bits()[..2 * nodes])?;
                seed.deserialize(StrDeserializer::new(&shape.to_string()))
            }
            None => seed.deserialize(de::value::SeqAccessDeserializer::new(self)),
        }
    }
}

impl<'de> de::SeqAccess<'de> for TreeFields<'_, '_> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        let reader = &mut *self.reader;
        while reader.flat.steps.get(reader.at) == Some(&Step::END) {
            reader.at += 1;
        }
        (self.left, reader.tree_node) = (left, Some(reader.at));
        seed.deserialize(reader).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

/// Hands `Tree` its shape as a newtype of its natural encoding, which takes no time to read.
struct Parentheses(Shape);

impl<'de> Deserializer<'de> for Parentheses {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(BytesDeserializer::new(&self.0.bytes))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
