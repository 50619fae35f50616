//! The deserializer: which of a visitor's methods each value calls.

use alloc::string::ToString;
use core::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, Visitor};

use super::names::{EXACT_NUMBER, JSON_TEXT, TREE};
use super::parts::{Items, Source, TreeFields, Variant};
use super::scalars::{JsonToken, Precision};
use crate::error::{Error, Result};
use crate::pack::cursor::Cursor;
use crate::pack::json;
use crate::pack::label::{DECIMAL, NULL};
use crate::pack::values::{Kind, Position, Scalar, Values};
use crate::text::json::is_number;

/// The value that begins at `start`.
#[inline]
pub(in crate::pack) fn read<T: DeserializeOwned>(
    cursor: &mut Cursor<'_>,
    start: Position,
) -> Result<T> {
    let mut precision = Precision { wide_integers: true, digits: true };
    loop {
        let mut reader = ValueReader::new(cursor, start, precision);
        match reader.read(PhantomData) {
            Err(_) if reader.precision != precision => precision = reader.precision,
            result => return result,
        }
    }
}

/// What `seed` makes of the value that begins at `start`. A seed cannot be asked twice.
pub(in crate::pack) fn read_seed<'de, S: DeserializeSeed<'de>>(
    seed: S,
    cursor: &mut Cursor<'_>,
    start: Position,
) -> Result<S::Value> {
    let precision = Precision { wide_integers: true, digits: false };
    ValueReader::new(cursor, start, precision).read(seed)
}

struct ValueReader<'c, 'a> {
    values: Values<'c, 'a>,
    precision: Precision,
    /// The last step that was read as a key.
    key: usize,
    /// The `Some`s that have been read off the next value, if it is a null.
    somes: usize,
}

impl<'c, 'a> Source<'c, 'a> for ValueReader<'c, 'a> {
    #[inline(always)]
    fn values(&mut self) -> &mut Values<'c, 'a> {
        &mut self.values
    }

    #[inline(always)]
    fn read<'de, S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(self)
    }

    #[inline(always)]
    fn read_key<'de, S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.key = self.values.at;
        seed.deserialize(self)
    }
}

impl<'c, 'a> ValueReader<'c, 'a> {
    #[inline]
    fn new(cursor: &'c mut Cursor<'a>, start: Position, precision: Precision) -> Self {
        Self { values: Values::new(cursor, start), precision, key: usize::MAX, somes: 0 }
    }

    /// Reads what has no node of its own around it, and yet takes stack.
    #[inline]
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.values.descend()?;
        read(self).inspect(|_| self.values.ascend())
    }

    /// Reads the children of the list or the map that is the next value.
    #[inline(always)]
    fn container<T>(&mut self, read: impl FnOnce(Items<'_, Self>) -> Result<T>) -> Result<T> {
        let open = self.values.open()?;
        let value = read(Items::new(self, open))?;
        self.values.close(open).map(|()| value)
    }

    /// Reads the next value as a `Tree`. `is_known` says that the visitor is that type's own.
    #[inline(never)]
    fn tree<'de, V: Visitor<'de>>(&mut self, is_known: bool, visitor: V) -> Result<V::Value> {
        let tree = self.values.open_tree()?;
        let value = visitor.visit_map(TreeFields::new(self, &tree, is_known))?;
        self.values.close_tree(&tree).map(|()| value)
    }

    /// Whether the next value is a key and a scalar.
    #[inline(always)]
    fn is_scalar_key(&mut self) -> Result<bool> {
        Ok(self.key == self.values.at && self.values.peek()?.0 == Kind::Scalar)
    }

    /// Reads a value that is asked for as a number or a bool. As in JSON, a key that is a string may
    /// spell it. An integer past 64 bits comes `whole`, or else as a float.
    #[inline]
    fn primitive<'de, V: Visitor<'de>>(&mut self, whole: bool, visitor: V) -> Result<V::Value> {
        if self.values.peek()?.0 != Kind::Scalar || self.values.peek()?.1.first() == Some(&NULL) {
            return self.deserialize_any(visitor);
        }
        let is_key = self.key == self.values.at;
        let scalar = match self.values.take_scalar()? {
            Scalar::Text(text @ ("true" | "false")) if is_key => Scalar::Bool(text == "true"),
            Scalar::Text(text) if is_key && is_number(text.as_bytes()) => {
                let integer = text.parse().map(Scalar::Natural);
                integer
                    .or_else(|_| text.parse().map(Scalar::Negative))
                    .unwrap_or(Scalar::Decimal(text))
            }
            scalar => scalar,
        };
        Precision { wide_integers: whole, digits: false }.visit(scalar, visitor)
    }

    /// Reads the next value as serde_json's `RawValue`.
    fn raw_json<'de, V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        // Release 1.1 stored the private struct itself, as a map.
        let (at, is_map) = (self.values.at, self.values.peek()?.0 == Kind::Map);
        if is_map && self.values.cursor.step(at)?.is_inner() {
            let key = self.values.cursor.step(at + 1)?.label();
            if key.is_some_and(|key| self.values.cursor.log.label(key) == JSON_TEXT.as_bytes()) {
                return self.deserialize_any(visitor);
            }
        }
        self.somes = 0;
        visitor.visit_map(JsonToken::new(JSON_TEXT, &json::to_string(&mut self.values)?))
    }
}

macro_rules! primitives {
    ($whole:literal: $($method:ident)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.primitive($whole, visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for &mut ValueReader<'_, '_> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Some(word) = self.values.take_word() {
            return visitor.visit_str(word);
        }
        match self.values.peek()? {
            (Kind::Scalar, [NULL, somes @ ..]) if somes.len() > self.somes => {
                self.deserialize_option(visitor)
            }
            (Kind::Scalar, _) => {
                self.somes = 0;
                self.precision.visit(self.values.take_scalar()?, visitor)
            }
            (Kind::List, _) => self.container(|items| visitor.visit_seq(items)),
            (Kind::Map, _) => self.container(|items| visitor.visit_map(items)),
            (Kind::Variant, _) => visitor.visit_map(Variant { source: self, is_read: false }),
            (Kind::Tree, _) => self.tree(false, visitor),
        }
    }

    primitives!(true: deserialize_bool deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);
    primitives!(true: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);
    primitives!(true: deserialize_i128 deserialize_u128);
    primitives!(false: deserialize_f32 deserialize_f64);

    /// As in JSON, a key that is a number or a bool reads as its text.
    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Some(word) = self.values.take_word() {
            return visitor.visit_str(word);
        } else if !self.is_scalar_key()? {
            return self.deserialize_any(visitor);
        }
        match self.values.take_scalar()? {
            other @ (Scalar::Text(_) | Scalar::Null | Scalar::Bytes(_)) => {
                self.precision.visit(other, visitor)
            }
            number => visitor.visit_string(number.to_string()),
        }
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.values.peek()? {
            (Kind::Scalar, [NULL, somes @ ..]) if somes.len() > self.somes => self.somes += 1,
            (Kind::Scalar, [NULL, ..]) => {
                (self.values.at, self.somes) = (self.values.at + 1, 0);
                return visitor.visit_none();
            }
            _ => {}
        }
        self.nested(|reader| visitor.visit_some(reader))
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        if name == JSON_TEXT {
            return self.raw_json(visitor);
        } else if name != EXACT_NUMBER {
            return self.nested(|reader| visitor.visit_newtype_struct(reader));
        } else if !matches!(self.values.peek()?, (Kind::Scalar, [DECIMAL, ..])) {
            return self.deserialize_any(visitor);
        }
        match self.values.take_scalar()? {
            Scalar::Decimal(text) => visitor.visit_newtype_struct(StrDeserializer::new(text)),
            other => self.precision.visit(other, visitor),
        }
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        // A `Tree` that serde has buffered or flattened is a plain map.
        match self.values.peek()?.0 {
            Kind::Map => self.container(|items| visitor.visit_map(items)),
            _ if core::ptr::eq(name, TREE) => self.tree(true, visitor),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if let Some(word) = self.values.take_word() {
            return visitor.visit_enum(StrDeserializer::new(word));
        }
        match self.values.peek()?.0 {
            Kind::Variant => {
                let variant = Variant { source: self, is_read: false };
                visitor.visit_enum(MapAccessDeserializer::new(variant))
            }
            Kind::Map => {
                self.container(|items| visitor.visit_enum(MapAccessDeserializer::new(items)))
            }
            Kind::Scalar => match self.values.take_scalar()? {
                Scalar::Text(name) => visitor.visit_enum(StrDeserializer::new(name)),
                other => self.precision.visit(other, visitor),
            },
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.somes = 0;
        self.values.skip()?;
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        char bytes byte_buf unit unit_struct seq tuple tuple_struct map identifier
    }
}
