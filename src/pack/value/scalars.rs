//! Which of a visitor's methods a scalar calls.

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::names::JSON_NUMBER;
use crate::error::{Error, Result};
use crate::pack::label::value_error;
use crate::pack::values::Scalar;

/// How numbers that 64 bits cannot hold reach a visitor that takes any value.
///
/// Some visitors take them whole and others refuse them, and serde has no way to ask which. So they
/// are offered whole, and after a refusal the value is read again with such numbers as floats.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Precision {
    /// Whether an integer is offered in 128 bits.
    pub wide_integers: bool,
    /// Whether serde_json's own types are offered a decimal's digits, which they take under the
    /// feature `arbitrary_precision`.
    pub digits: bool,
}

/// Whether a decimal is surely the shortest spelling of its `f64`, so that nothing is lost in that.
fn is_shortest(decimal: &str) -> bool {
    let Some((whole, fraction)) = decimal.trim_start_matches('-').split_once('.') else {
        return false;
    };
    whole.len() + fraction.len() <= f64::DIGITS as usize
        && !fraction.contains(['e', 'E'])
        && (fraction == "0" || !fraction.ends_with('0'))
        && !(whole == "0" && fraction.starts_with("0000"))
}

impl Precision {
    /// After a refusal, that kind of number is no longer offered whole.
    #[inline(always)]
    pub fn visit<'de, V: Visitor<'de>>(
        &mut self,
        scalar: Scalar<'_>,
        visitor: V,
    ) -> Result<V::Value> {
        let is_serde_json = core::any::type_name::<V::Value>().starts_with("serde_json::");
        match scalar {
            Scalar::Text(text) => visitor.visit_str(text),
            Scalar::Null => visitor.visit_unit(),
            Scalar::Bool(value) => visitor.visit_bool(value),
            Scalar::Bytes(bytes) => visitor.visit_bytes(bytes),
            Scalar::Natural(small) if small <= u64::MAX.into() => visitor.visit_u64(small as u64),
            Scalar::Natural(wide) if self.wide_integers => {
                visitor.visit_u128(wide).inspect_err(|_| self.wide_integers = false)
            }
            Scalar::Natural(wide) => visitor.visit_f64(wide as f64),
            Scalar::Negative(small) if small >= i64::MIN.into() => visitor.visit_i64(small as i64),
            Scalar::Negative(wide) if self.wide_integers => {
                visitor.visit_i128(wide).inspect_err(|_| self.wide_integers = false)
            }
            Scalar::Negative(wide) => visitor.visit_f64(wide as f64),
            Scalar::Decimal(text) if is_serde_json && self.digits && !is_shortest(text) => visitor
                .visit_map(JsonToken::new(JSON_NUMBER, text))
                .inspect_err(|_| self.digits = false),
            Scalar::Decimal(text) => match text.parse::<f64>() {
                Ok(number) if number.is_finite() => visitor.visit_f64(number),
                _ => Err(value_error("the number is out of the range of a float")),
            },
            Scalar::F32(number) => visitor.visit_f32(number),
            Scalar::F64(number) => visitor.visit_f64(number),
        }
    }
}

/// One of serde_json's private structs, as the map of one entry that it expects.
pub(super) struct JsonToken<'a> {
    name: Option<&'static str>,
    text: &'a str,
}

impl<'a> JsonToken<'a> {
    pub fn new(name: &'static str, text: &'a str) -> Self {
        Self { name: Some(name), text }
    }
}

impl<'de> de::MapAccess<'de> for JsonToken<'_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.name.take().map(|name| seed.deserialize(StrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(TokenText(self.text))
    }
}

/// A token's text. Whoever asks for it as any value has taken the token for a plain map, and is refused.
struct TokenText<'a>(&'a str);

impl<'de> Deserializer<'de> for TokenText<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(value_error("this type does not take JSON as its text"))
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_str(self.0)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_str(self.0)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
