//! The labels of a value's nodes. A string is its own label, and any other begins with a byte that
//! no UTF-8 has.

use alloc::string::ToString;
use core::fmt::Display;

use crate::error::{Error, ErrorKind};
use crate::pack::spelling::FIRST_NUMBER_TAG;

/// `None` or a unit, and then a byte for each `Some` around it.
pub(super) const NULL: u8 = 0xc0;
/// Then 0 or 1.
pub(super) const BOOL: u8 = 0xc1;

/// Its children are its items.
pub(super) const LIST: u8 = 0xf5;
/// Its children are keys and values in turn.
pub(super) const MAP: u8 = 0xf6;
/// Then the variant's name. It has one child, items or fields.
pub(super) const NEWTYPE_VARIANT: u8 = 0xf7;
pub(super) const TUPLE_VARIANT: u8 = 0xf8;
pub(super) const STRUCT_VARIANT: u8 = 0xf9;
/// Its one child is the root of a `Tree`.
pub(super) const TREE_ROOT: u8 = 0xfa;
/// In a `Tree`, a leaf that parts the children of a node's value from the node's own.
pub(super) const OWN_CHILDREN: &[u8] = &[TREE_ROOT, 0];

/// Then the bytes.
pub(super) const BYTES: u8 = 0xfb;
/// Then a number as JSON spells it.
pub(super) const DECIMAL: u8 = 0xfc;
/// Then n, big-endian with no leading 0, for the integer n or −1 − n.
pub(super) const NATURAL: u8 = FIRST_NUMBER_TAG;
pub(super) const NEGATIVE: u8 = FIRST_NUMBER_TAG + 1;
/// Then the 4 or 8 bytes of a float, big-endian.
pub(super) const FLOAT: u8 = FIRST_NUMBER_TAG + 2;

/// Whether the children of a node with this label are a part of its value.
pub(super) fn is_container(label: &[u8]) -> bool {
    matches!(label.first(), Some(LIST..=TREE_ROOT))
}

/// The name of a newtype struct through which a number keeps its exact value, however many digits
/// it has.
///
/// To write one, call `serialize_newtype_struct(EXACT_NUMBER, text)` with a number as JSON spells
/// it. To read one, call `deserialize_newtype_struct(EXACT_NUMBER, visitor)` in place of
/// `deserialize_any`: a number that is stored in decimal goes to `visit_newtype_struct` as its
/// text, and all else as in `deserialize_any`. Any other reader gets the nearest `f64`.
pub const EXACT_NUMBER: &str = "$treerank::pack::ExactNumber";

/// The name that `Tree` gives serde. It has an address of its own, which tells it from a user's
/// type of that name.
pub(crate) static TREE: &str = {
    static NAME: [u8; 4] = *b"Tree";
    match str::from_utf8(&NAME) {
        Ok(name) => name,
        Err(_) => panic!("the name is ASCII"),
    }
};

/// Whether a text is a number as JSON spells it.
pub(super) fn is_decimal(text: &[u8]) -> bool {
    fn after_digits(text: &[u8]) -> Option<&[u8]> {
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (digits > 0).then(|| &text[digits..])
    }
    let whole = text.strip_prefix(b"-").unwrap_or(text);
    let rest = whole.strip_prefix(b"0").or_else(|| after_digits(whole));
    let rest = rest.and_then(|rest| rest.strip_prefix(b".").map_or(Some(rest), after_digits));
    let rest = rest.and_then(|rest| match rest {
        [b'e' | b'E', b'+' | b'-', power @ ..] | [b'e' | b'E', power @ ..] => after_digits(power),
        _ => Some(rest),
    });
    rest.is_some_and(<[u8]>::is_empty)
}

pub(super) fn value_error(message: impl Display) -> Error {
    ErrorKind::Value { message: message.to_string() }.into()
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
