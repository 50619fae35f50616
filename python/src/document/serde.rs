//! Tokens to and from serde.

use std::cell::RefCell;
use std::fmt;

use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use treerank::pack::EXACT_NUMBER;

use super::{Cursor, Document, Token};

/// Goes one level down. serde recurses, and Python's threads may have stacks of any size.
fn descend<T>(level: impl FnOnce() -> T) -> T {
    const LEAST_LEFT: usize = 64 << 10;
    const GROWTH: usize = 1 << 20;
    stacker::maybe_grow(LEAST_LEFT, GROWTH, level)
}

impl Serialize for Document {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        NextValue(RefCell::new(self.cursor())).serialize(out)
    }
}

/// The rest of a document. Serializing it takes one value off its front.
struct NextValue<'a>(RefCell<Cursor<'a>>);

impl Serialize for NextValue<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let cursor = || self.0.borrow_mut();
        let token = cursor().token();
        match token {
            Token::None => out.serialize_unit(),
            Token::Bool(truth) => out.serialize_bool(truth),
            Token::Integer(number) => out.serialize_i64(number),
            Token::Float(number) => out.serialize_f64(number),
            Token::Str(len) => out.serialize_str(cursor().text(len)),
            Token::Decimal(len) => out.serialize_newtype_struct(EXACT_NUMBER, cursor().text(len)),
            Token::Bytes(len) => out.serialize_bytes(cursor().bytes(len)),
            Token::List => descend(|| {
                let mut list = out.serialize_seq(None)?;
                while !cursor().take_end() {
                    list.serialize_element(self)?;
                }
                list.end()
            }),
            Token::Dict => descend(|| {
                let mut map = out.serialize_map(None)?;
                while !cursor().take_end() {
                    map.serialize_entry(self, self)?;
                }
                map.end()
            }),
            Token::End => unreachable!("a container takes its own end"),
        }
    }
}

/// Appends the next value's tokens to a document.
pub struct Append<'a>(pub &'a mut Document);

impl Append<'_> {
    fn push<E>(self, token: Token) -> Result<(), E> {
        self.0.tokens.push(token);
        Ok(())
    }

    fn push_integer<E>(self, number: impl TryInto<i64> + ToString + Copy) -> Result<(), E> {
        match number.try_into() {
            Ok(small) => self.0.tokens.push(Token::Integer(small)),
            Err(_) => self.0.push_text(Token::Decimal, &number.to_string()),
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Append<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        input.deserialize_newtype_struct(EXACT_NUMBER, self)
    }
}

impl<'de> Visitor<'de> for Append<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a document")
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.push(Token::None)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        descend(|| self.deserialize(inner))
    }

    fn visit_bool<E: Error>(self, truth: bool) -> Result<(), E> {
        self.push(Token::Bool(truth))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<(), E> {
        self.push_integer(number)
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<(), E> {
        self.push_integer(number)
    }

    fn visit_i128<E: Error>(self, number: i128) -> Result<(), E> {
        self.push_integer(number)
    }

    fn visit_u128<E: Error>(self, number: u128) -> Result<(), E> {
        self.push_integer(number)
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<(), E> {
        self.push(Token::Float(number))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, digits: D) -> Result<(), D::Error> {
        String::deserialize(digits).map(|digits| self.0.push_text(Token::Decimal, &digits))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.0.push_text(Token::Str, text);
        Ok(())
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<(), E> {
        self.0.push_bytes(bytes);
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        descend(|| {
            self.0.tokens.push(Token::List);
            while items.next_element_seed(Append(self.0))?.is_some() {}
            self.push(Token::End)
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        descend(|| {
            self.0.tokens.push(Token::Dict);
            while entries.next_key_seed(Append(self.0))?.is_some() {
                entries.next_value_seed(Append(self.0))?;
            }
            self.push(Token::End)
        })
    }
}
