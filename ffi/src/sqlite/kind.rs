//! Telling what kind of value a part of a row is, without decoding the part.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use treerank::pack::Stored;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Scalar,
    /// A string of bytes, which JSON shows as an array.
    Bytes,
    Array,
    Object,
}

impl Kind {
    pub fn of(value: Stored<'_, '_>) -> Self {
        let kind = Cell::new(Self::Scalar);
        let _always_fails = value.unpack_seed(Probe(&kind));
        kind.get()
    }
}

/// Notes how a value begins, and then fails so that no more of it is decoded.
struct Probe<'k>(&'k Cell<Kind>);

impl Probe<'_> {
    fn stop<E: de::Error>(self, kind: Kind) -> Result<(), E> {
        self.0.set(kind);
        Err(E::custom(""))
    }
}

impl<'de> DeserializeSeed<'de> for Probe<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<(), D::Error> {
        value.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Probe<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a container")
    }

    fn visit_bytes<E: de::Error>(self, _: &[u8]) -> Result<(), E> {
        self.stop(Kind::Bytes)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, _: A) -> Result<(), A::Error> {
        self.stop(Kind::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, _: A) -> Result<(), A::Error> {
        self.stop(Kind::Object)
    }
}
