//! Finding a part of a value by a JSON Pointer (RFC 6901).

use alloc::borrow::Cow;
use alloc::string::ToString;

use super::label::value_error;
use super::values::{Kind, Scalar, Values};
use crate::error::{Error, Result};

/// A pointer whose syntax has been checked.
#[derive(Clone, Copy)]
pub(super) struct Pointer<'a>(&'a str);

impl<'a> Pointer<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let bytes = text.as_bytes();
        let is_stray =
            |at: usize| bytes[at] == b'~' && !matches!(bytes.get(at + 1), Some(b'0' | b'1'));
        if !text.is_empty() && !text.starts_with('/') {
            Err(Error::syntax("a JSON Pointer is empty or begins with `/`").named(text))
        } else if (0..bytes.len()).any(is_stray) {
            Err(Error::syntax("in a JSON Pointer `~` is written `~0`, and `/` is `~1`").named(text))
        } else {
            Ok(Self(text))
        }
    }

    /// Moves to the value that it points to, and returns whether there is one.
    pub fn follow(self, values: &mut Values<'_, '_>) -> Result<bool> {
        let mut rest = self.0;
        while let Some(segments) = rest.strip_prefix('/') {
            let segment;
            let len = segments.bytes().take_while(|&byte| byte != b'/').count();
            (segment, rest) = segments.split_at(len);
            let name: Cow<'_, str> = match segment.bytes().any(|byte| byte == b'~') {
                true => segment.replace("~1", "/").replace("~0", "~").into(),
                false => segment.into(),
            };
            if !enter(values, &name)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Moves to the part of the next value that has this name, and returns whether there is one.
fn enter(values: &mut Values<'_, '_>, name: &str) -> Result<bool> {
    match values.peek()?.0 {
        Kind::Scalar => Ok(false),
        Kind::Map => enter_map(values, name),
        Kind::List => match name.as_bytes() {
            [b'0'] | [b'1'..=b'9', ..] => {
                name.parse().map_or(Ok(false), |at| enter_list(values, at))
            }
            _ => Ok(false),
        },
        Kind::Variant if values.variant_name()? == name => values.open_variant().map(|_| true),
        Kind::Variant => Ok(false),
        Kind::Tree => Err(value_error("a pointer cannot go into a tree")),
    }
}

fn enter_list(values: &mut Values<'_, '_>, index: usize) -> Result<bool> {
    let list = values.open()?;
    for _ in 0..index {
        if !values.has_next(list)? {
            return Ok(false);
        }
        values.skip()?;
    }
    values.has_next(list)
}

/// Of several entries with one key, it takes the first.
fn enter_map(values: &mut Values<'_, '_>, name: &str) -> Result<bool> {
    let map = values.open()?;
    while values.has_next(map)? {
        let is_it = match values.take_word() {
            Some(key) => key == name,
            None if values.peek()?.0 != Kind::Scalar => values.skip().map(|()| false)?,
            None => match values.take_scalar()? {
                Scalar::Text(key) => key == name,
                key => key.to_string() == name,
            },
        };
        values.expect_next(map)?;
        if is_it {
            return Ok(true);
        }
        values.skip()?;
    }
    Ok(false)
}
