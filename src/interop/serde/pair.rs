//! A struct of two fields, in which the first says how to read the second.

use core::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// A struct's name, and its fields' names.
#[derive(Clone, Copy)]
pub(super) struct Names(pub &'static str, pub &'static [&'static str; 2]);

impl Names {
    pub fn serialize<S: Serializer>(
        self,
        first: &impl Serialize,
        second: &impl Serialize,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct(self.0, 2)?;
        fields.serialize_field(self.1[0], first)?;
        fields.serialize_field(self.1[1], second)?;
        fields.end()
    }

    /// `second` makes the second field's seed, from the first field if that has come.
    pub fn deserialize<
        'de,
        D: Deserializer<'de>,
        A: DeserializeSeed<'de>,
        B: DeserializeSeed<'de>,
    >(
        self,
        first: A,
        second: impl FnOnce(Option<&A::Value>) -> B,
        deserializer: D,
    ) -> Result<(A::Value, B::Value), D::Error> {
        deserializer.deserialize_struct(self.0, self.1, Pair { names: self, first, second })
    }
}

struct Pair<A, F> {
    names: Names,
    first: A,
    second: F,
}

impl<'de, A, B, F> Visitor<'de> for Pair<A, F>
where
    A: DeserializeSeed<'de>,
    B: DeserializeSeed<'de>,
    F: FnOnce(Option<&A::Value>) -> B,
{
    type Value = (A::Value, B::Value);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a struct of `{}` and `{}`", self.names.1[0], self.names.1[1])
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut fields: S) -> Result<Self::Value, S::Error> {
        let missing = |at: usize| de::Error::missing_field(self.names.1[at]);
        let first = fields.next_element_seed(self.first)?.ok_or_else(|| missing(0))?;
        let second = fields.next_element_seed((self.second)(Some(&first)))?;
        Ok((first, second.ok_or_else(|| missing(1))?))
    }

    fn visit_map<M: MapAccess<'de>>(self, mut fields: M) -> Result<Self::Value, M::Error> {
        let (mut seeds, mut found) = ((Some(self.first), Some(self.second)), (None, None));
        while let Some(known) = fields.next_key_seed(self.names)? {
            let Some(at) = known else {
                fields.next_value::<de::IgnoredAny>()?;
                continue;
            };
            let repeated = || de::Error::duplicate_field(self.names.1[at]);
            if at == 0 {
                found.0 = Some(fields.next_value_seed(seeds.0.take().ok_or_else(repeated)?)?);
            } else {
                let seed = seeds.1.take().ok_or_else(repeated)?(found.0.as_ref());
                found.1 = Some(fields.next_value_seed(seed)?);
            }
        }
        let missing = |at: usize| de::Error::missing_field(self.names.1[at]);
        Ok((found.0.ok_or_else(|| missing(0))?, found.1.ok_or_else(|| missing(1))?))
    }
}

/// Reads a field's name or number, and gives its number. A field that is not one of the two is
/// ignored, as derived code does.
impl<'de> DeserializeSeed<'de> for Names {
    type Value = Option<usize>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Names {
    type Value = Option<usize>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` or `{}`", self.1[0], self.1[1])
    }

    fn visit_u64<E: de::Error>(self, at: u64) -> Result<Self::Value, E> {
        Ok((at < 2).then_some(at as usize))
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Self::Value, E> {
        Ok(self.1.iter().position(|&own| own == name))
    }

    fn visit_bytes<E: de::Error>(self, name: &[u8]) -> Result<Self::Value, E> {
        self.visit_str(&alloc::string::String::from_utf8_lossy(name))
    }
}
