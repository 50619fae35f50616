//! The names of types that serde's calls are told apart by, and serde's errors.

use alloc::format;
use alloc::string::ToString;
use core::fmt::Display;

use crate::error::{Error, ErrorKind};
use crate::pack::label::value_error;

/// The name of a newtype struct through which a number keeps its exact value, however many digits
/// it has.
///
/// To write one, call `serialize_newtype_struct(EXACT_NUMBER, text)` with a number as JSON spells
/// it. To read one, call `deserialize_newtype_struct(EXACT_NUMBER, visitor)` in place of
/// `deserialize_any`: a number that is stored in decimal goes to `visit_newtype_struct` as its
/// text, and all else as in `deserialize_any`. Any other reader gets the nearest `f64`.
pub const EXACT_NUMBER: &str = "$treerank::pack::ExactNumber";

/// serde_json's structs for a number under `arbitrary_precision`, and for a `RawValue`. Each has one
/// field of the same name, with the text.
pub(super) const JSON_NUMBER: &str = "$serde_json::private::Number";
pub(super) const JSON_TEXT: &str = "$serde_json::private::RawValue";

/// The name that `Tree` gives serde. It has an address of its own, which tells it from a user's
/// type of that name. A private name would be plainer, but formats such as RON store the name.
pub(crate) static TREE: &str = {
    static NAME: [u8; 4] = *b"Tree";
    match str::from_utf8(&NAME) {
        Ok(name) => name,
        Err(_) => panic!("the name is ASCII"),
    }
};

/// An error of a value as one of its container. Its name grows into a JSON Pointer to the value.
#[cold]
pub(super) fn within(error: Error, key: impl Display) -> Error {
    if !matches!(error.kind(), ErrorKind::Value { .. }) {
        return error;
    }
    let key = key.to_string().replace('~', "~0").replace('/', "~1");
    let pointer = format!("/{key}{}", error.name().unwrap_or_default());
    error.named(pointer)
}

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        value_error(message)
    }
}

impl serde::de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        value_error(message)
    }
}
