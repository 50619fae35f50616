//! A JSON text as a value for serde, with its keys in their order, repeated keys too, and its numbers
//! as they are spelled. `serde_json::Value` keeps none of the three. serde_json checks the text
//! and decodes its strings.

use std::borrow::Cow;
use std::cell::Cell;

use serde::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};
use treerank::pack::EXACT_NUMBER;

/// A text that is one JSON value.
pub struct Document(String);

impl Document {
    pub fn new(text: &str) -> Self {
        Self(text.into())
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

/// An error's message without its place.
fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0).into()
}

impl Serialize for Document {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        NextValue(Cell::new(&self.0)).serialize(out)
    }
}

/// The rest of a document. Serializing it takes one value off its front.
struct NextValue<'a>(Cell<&'a str>);

impl<'a> NextValue<'a> {
    /// Passes blanks, commas and colons, and returns the next byte.
    fn peek(&self) -> Option<u8> {
        self.0.set(self.0.get().trim_start_matches([' ', '\t', '\r', '\n', ',', ':']));
        self.0.get().bytes().next()
    }

    fn take(&self, len: usize) -> &'a str {
        let (taken, rest) = self.0.get().split_at(len);
        self.0.set(rest);
        taken
    }

    /// Takes the next byte if it is this one.
    fn take_if(&self, byte: u8) -> bool {
        !self.take(usize::from(self.peek() == Some(byte))).is_empty()
    }

    fn take_string(&self) -> serde_json::Result<Cow<'a, str>> {
        let (text, mut end) = (self.0.get().as_bytes(), 1);
        while text[end] != b'"' {
            end += 1 + usize::from(text[end] == b'\\');
        }
        match self.take(end + 1) {
            quoted if quoted.contains('\\') => serde_json::from_str(quoted).map(Cow::Owned),
            quoted => Ok(quoted[1..end].into()),
        }
    }
}

impl Serialize for NextValue<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if self.take_if(b'[') {
            let mut list = out.serialize_seq(None)?;
            while !self.take_if(b']') {
                list.serialize_element(self)?;
            }
            list.end()
        } else if self.take_if(b'{') {
            let mut map = out.serialize_map(None)?;
            while !self.take_if(b'}') {
                map.serialize_entry(self, self)?;
            }
            map.end()
        } else if self.peek() == Some(b'"') {
            let no_unicode =
                |error| S::Error::custom(format!("a string is not Unicode: {}", cause(&error)));
            out.serialize_str(&self.take_string().map_err(no_unicode)?)
        } else {
            let rest = self.0.get();
            match self.take(rest.find([' ', '\t', '\r', '\n', ',', ']', '}']).unwrap_or(rest.len()))
            {
                "null" => out.serialize_unit(),
                "true" => out.serialize_bool(true),
                "false" => out.serialize_bool(false),
                number => out.serialize_newtype_struct(EXACT_NUMBER, number),
            }
        }
    }
}
