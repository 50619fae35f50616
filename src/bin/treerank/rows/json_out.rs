//! The value of a row as one line of JSON, with its keys in their order and its numbers exact.

use std::fmt::{self, Debug, Write};

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use treerank::pack::{EXACT_NUMBER, Packer};

pub fn to_json(packer: Packer<'_>, row: &[u8]) -> treerank::Result<String> {
    let mut text = String::new();
    packer.unpack_seed(Append { text: &mut text, after: "", is_key: false }, row)?;
    Ok(text)
}

/// Appends the next value's JSON to a text.
struct Append<'a> {
    text: &'a mut String,
    /// What parts it from the value before.
    after: &'static str,
    is_key: bool,
}

impl Append<'_> {
    fn child(&mut self, after: &'static str, is_key: bool) -> Append<'_> {
        Append { text: self.text, after, is_key }
    }

    /// Appends a number or a constant. As a key it is quoted, as serde_json does.
    fn word<E: Error>(self, word: fmt::Arguments<'_>) -> Result<(), E> {
        let quote = if self.is_key { "\"" } else { "" };
        write!(self.text, "{quote}{word}{quote}").map_err(E::custom)
    }

    fn float<E: Error>(self, number: impl Debug, is_finite: bool) -> Result<(), E> {
        match is_finite {
            true => self.word(format_args!("{number:?}")),
            false => Err(E::custom(format_args!("JSON has no number {number:?}"))),
        }
    }

    fn open<E: Error>(&mut self, bracket: char) -> Result<(), E> {
        if self.is_key {
            return Err(E::custom("JSON has no key that is a list or a map"));
        }
        self.text.push(bracket);
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Append<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        self.text.push_str(self.after);
        input.deserialize_newtype_struct(EXACT_NUMBER, self)
    }
}

macro_rules! words {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E: Error>(self, value: $type) -> Result<(), E> {
            self.word(format_args!("{value}"))
        }
    )*};
}

impl<'de> Visitor<'de> for Append<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that JSON can hold")
    }

    words!(visit_bool: bool, visit_u64: u64, visit_i64: i64, visit_u128: u128, visit_i128: i128);

    fn visit_f32<E: Error>(self, number: f32) -> Result<(), E> {
        self.float(number, number.is_finite())
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<(), E> {
        self.float(number, number.is_finite())
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, digits: D) -> Result<(), D::Error> {
        self.word(format_args!("{}", String::deserialize(digits)?))
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.word(format_args!("null"))
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        Append { after: "", ..self }.deserialize(inner)
    }

    fn visit_str<E: Error>(self, string: &str) -> Result<(), E> {
        serde_json::to_string(string).map(|json| self.text.push_str(&json)).map_err(E::custom)
    }

    fn visit_bytes<E: Error>(mut self, bytes: &[u8]) -> Result<(), E> {
        self.open('[')?;
        serde_json::to_string(bytes).map(|json| self.text.push_str(&json[1..])).map_err(E::custom)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        self.open('[')?;
        let mut after = "";
        while items.next_element_seed(self.child(after, false))?.is_some() {
            after = ",";
        }
        self.text.push(']');
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<(), A::Error> {
        self.open('{')?;
        let mut after = "";
        while entries.next_key_seed(self.child(after, true))?.is_some() {
            entries.next_value_seed(self.child(":", false))?;
            after = ",";
        }
        self.text.push('}');
        Ok(())
    }
}
