//! A value as one line of JSON, with its keys in their order and its numbers as they are stored.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use crate::error::Result;
use crate::limits::Limit;
use crate::pack::label::value_error;
use crate::pack::values::{Kind, Open, OpenTree, Scalar, Values};
use crate::text::json::write_string;

/// The text is offered to the drain whenever it has grown by about so many bytes.
const CHUNK: usize = 1 << 16;
const SMALL_TEXT: usize = 1 << 10;

/// What has begun and not ended.
enum Unfinished {
    List(Open),
    Map(Open),
    /// A variant, whose contents are the one value to come.
    Variant(Option<Open>),
    Tree {
        tree: Box<OpenTree>,
        left: usize,
    },
}

/// The text so far, and who may take some of it away.
struct Output<'a> {
    text: &'a mut String,
    drain: &'a mut dyn FnMut(&mut String) -> Result<()>,
    next_drain: usize,
}

impl Output<'_> {
    #[inline]
    fn offer(&mut self) -> Result<()> {
        if self.text.len() >= self.next_drain {
            (self.drain)(self.text)?;
            self.next_drain = self.text.len() + CHUNK;
        }
        Ok(())
    }

    #[inline]
    fn string(&mut self, string: &str) -> Result<()> {
        if string.len() > CHUNK {
            return self.long_string(string);
        }
        write_string(string, self.text);
        Ok(())
    }

    /// Escapes can make a string six times as long, so it goes a chunk at a time.
    fn long_string(&mut self, mut rest: &str) -> Result<()> {
        self.text.push('"');
        while !rest.is_empty() {
            let len = (CHUNK..rest.len()).find(|&at| rest.is_char_boundary(at));
            let (chunk, mut quoted);
            ((chunk, rest), quoted) = (rest.split_at(len.unwrap_or(rest.len())), String::new());
            write_string(chunk, &mut quoted);
            self.text.push_str(&quoted[1..quoted.len() - 1]);
            self.offer()?;
        }
        self.text.push('"');
        Ok(())
    }

    fn natural(&mut self, mut number: u64) {
        let (mut digits, mut start) = ([0; 20], 20);
        while number > 0 || start == digits.len() {
            start -= 1;
            (digits[start], number) = (b'0' + (number % 10) as u8, number / 10);
        }
        self.text.extend(digits[start..].iter().map(|&digit| char::from(digit & 0x7f)));
    }

    #[inline]
    fn scalar(&mut self, scalar: Scalar<'_>) -> Result<()> {
        match scalar {
            Scalar::Text(text) => self.string(text)?,
            Scalar::Decimal(number) => self.text.push_str(number),
            Scalar::Null => self.text.push_str("null"),
            Scalar::Bool(value) => self.text.push_str(if value { "true" } else { "false" }),
            Scalar::Natural(number) if number <= u64::MAX.into() => self.natural(number as u64),
            Scalar::Bytes(bytes) => {
                self.text.push('[');
                for (at, &byte) in bytes.iter().enumerate() {
                    self.text.extend((at > 0).then_some(','));
                    self.natural(byte.into());
                    self.offer()?;
                }
                self.text.push(']');
            }
            Scalar::F32(number) if !number.is_finite() => {
                return self.scalar(Scalar::F64(number.into()));
            }
            Scalar::F64(number) if !number.is_finite() => {
                return Err(value_error(format_args!("JSON has no number {number:?}")));
            }
            _ => write!(self.text, "{scalar}").expect("a String takes any text"),
        }
        Ok(())
    }

    /// Writes a key and its colon. A number or a constant is quoted, as serde_json does.
    #[inline]
    fn key(&mut self, values: &mut Values<'_, '_>) -> Result<()> {
        let no_key = || value_error("JSON has no key that is a list or a map");
        match values.take_word() {
            Some(word) => self.string(word)?,
            None if values.peek()?.0 != Kind::Scalar => return Err(no_key()),
            None => match values.take_scalar()? {
                Scalar::Text(text) => self.string(text)?,
                Scalar::Bytes(_) => return Err(no_key()),
                other => {
                    self.text.push('"');
                    self.scalar(other)?;
                    self.text.push('"');
                }
            },
        }
        self.text.push(':');
        Ok(())
    }

    /// Writes the next value if it is a scalar, and else its beginning.
    #[inline(always)]
    fn begin(&mut self, values: &mut Values<'_, '_>) -> Result<Option<Unfinished>> {
        if let Some(word) = values.take_word() {
            return self.string(word).map(|()| None);
        }
        Ok(Some(match values.peek()?.0 {
            Kind::Scalar => return self.scalar(values.take_scalar()?).map(|()| None),
            Kind::List => {
                self.text.push('[');
                Unfinished::List(values.open()?)
            }
            Kind::Map => {
                self.text.push('{');
                Unfinished::Map(values.open()?)
            }
            Kind::Variant => {
                self.text.push('{');
                self.string(values.variant_name()?)?;
                self.text.push(':');
                Unfinished::Variant(values.open_variant()?)
            }
            Kind::Tree => {
                let tree = Box::new(values.open_tree()?);
                self.text.push_str("{\"shape\":");
                self.string(&tree.shape_text()?)?;
                self.text.push_str(",\"values\":[");
                Unfinished::Tree { left: tree.nodes, tree }
            }
        }))
    }

    /// Writes what comes before the next part of a value and returns true, or else writes its end.
    #[inline(always)]
    fn go_on(
        &mut self,
        values: &mut Values<'_, '_>,
        value: &mut Unfinished,
        is_first: bool,
    ) -> Result<bool> {
        let has_next = match *value {
            Unfinished::List(open) | Unfinished::Map(open) => values.has_next(open)?,
            Unfinished::Variant(_) => is_first,
            Unfinished::Tree { left, .. } => left > 0,
        };
        if has_next && !is_first {
            self.text.push(',');
        }
        match (value, has_next) {
            (Unfinished::Map(open), true) => {
                self.key(values).and_then(|()| values.expect_next(*open))?
            }
            (Unfinished::Tree { left, .. }, true) => {
                values.next_tree_node().map(|()| *left -= 1)?
            }
            (_, true) => {}
            (Unfinished::List(open), false) => values.close(*open).map(|()| self.text.push(']'))?,
            (Unfinished::Map(open) | Unfinished::Variant(Some(open)), false) => {
                values.close(*open).map(|()| self.text.push('}'))?
            }
            (Unfinished::Variant(None), false) => self.text.push('}'),
            (Unfinished::Tree { tree, .. }, false) => {
                values.close_tree(tree).map(|()| self.text.push_str("]}"))?
            }
        }
        Ok(has_next)
    }
}

/// Appends the next value's JSON to `text`. Now and then `drain` may take the text away, or refuse it.
pub(in crate::pack) fn write(
    values: &mut Values<'_, '_>,
    text: &mut String,
    drain: &mut dyn FnMut(&mut String) -> Result<()>,
) -> Result<()> {
    let (mut output, mut unfinished) = (Output { text, drain, next_drain: CHUNK }, Vec::new());
    loop {
        let begun = output.begin(values)?;
        let mut is_first = begun.is_some();
        unfinished.extend(begun);
        output.offer()?;
        loop {
            let Some(innermost) = unfinished.last_mut() else { return Ok(()) };
            if output.go_on(values, innermost, is_first)? {
                break;
            }
            unfinished.pop();
            is_first = false;
        }
    }
}

/// The next value's JSON, which the limit on bytes held at once bounds.
pub(in crate::pack) fn to_string(values: &mut Values<'_, '_>) -> Result<String> {
    let limits = values.cursor.limits;
    let mut check = |text: &mut String| limits.check(Limit::BlockBytes, text.len() as u64);
    let mut text =
        String::with_capacity(if values.peek()?.0 == Kind::Scalar { 0 } else { SMALL_TEXT });
    write(values, &mut text, &mut check)?;
    check(&mut text).map(|()| text)
}
