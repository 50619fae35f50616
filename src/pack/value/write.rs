//! The serializer: which node each of serde's calls makes.

use alloc::string::ToString;

use serde::ser::{self, Serialize, Serializer};

use super::names::{EXACT_NUMBER, JSON_NUMBER, JSON_TEXT, TREE, within};
use super::write_tree::{TreeValues, unwrap_tree};
use crate::error::{Error, Result};
use crate::family::{Family, Ordered};
use crate::limits::{Limit, Limits};
use crate::pack::builder::Builder;
use crate::pack::flat::Steps;
use crate::pack::json::add_document;
use crate::pack::label::{self, BOOL, BYTES, LIST, MAP};
use crate::pack::label::{NEWTYPE_VARIANT, STRUCT_VARIANT, TUPLE_VARIANT};
use crate::pack::values::Scalar;
use crate::text::json::is_number;
use crate::tree::OrderedTree;

/// Makes `flat`, which is empty, the labeled tree of a value.
pub(in crate::pack) fn flatten<T: Serialize + ?Sized>(
    value: &T,
    flat: &mut Steps,
    limits: Limits,
) -> Result<()> {
    let mut writer =
        Writer { builder: Builder::new(flat, limits), part: TreePart::Neither, has_failed: false };
    value.serialize(&mut writer)?;
    if writer.has_failed {
        return Err(label::value_error("a part of the value could not be serialized"));
    }
    unwrap_tree(flat);
    Ok(())
}

/// Which field of a `Tree` is about to be serialized.
enum TreePart {
    Neither,
    Shape,
    Values(OrderedTree),
}

struct Writer<'f> {
    builder: Builder<'f>,
    part: TreePart,
    /// Whether a part has failed and left its nodes behind, though its container may go on.
    has_failed: bool,
}

impl<'f> Writer<'f> {
    #[inline]
    fn open(&mut self, tag: u8, name: &str) -> Result<Container<'_, 'f>> {
        let node = self.builder.open(tag, name)?;
        Ok(self.container(Kind::Node(node)))
    }

    #[inline]
    fn container(&mut self, kind: Kind) -> Container<'_, 'f> {
        Container { writer: self, kind, items: 0, key: 0 }
    }

    /// Adds what a value that serializes as a string spells: a number, or else any JSON.
    fn spelled<T: Serialize + ?Sized>(&mut self, value: &T, is_a_number: bool) -> Result<()> {
        let (node, somes) = (self.builder.flat.steps.len(), self.builder.somes);
        value.serialize(&mut *self)?;
        self.builder.somes = somes;
        match self.builder.take_text(node) {
            Some(text) if !is_a_number => add_document(&mut self.builder, &text),
            Some(text) if is_number(text.as_bytes()) => self.builder.exact_number(&text),
            _ => Err(label::value_error("an exact number must be spelled as in JSON")),
        }
    }

    /// Serializes a value that has no node of its own around it, and yet takes stack.
    #[inline]
    fn inside<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.builder.descend()?;
        value.serialize(&mut *self).map(|()| self.builder.ascend())
    }
}

macro_rules! integers {
    ($($method:ident: $type:ty => $add:ident,)*) => {$(
        #[inline]
        fn $method(self, number: $type) -> Result<()> {
            self.builder.$add(number.into())
        }
    )*};
}

impl<'a, 'f> Serializer for &'a mut Writer<'f> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Container<'a, 'f>;
    type SerializeTuple = Container<'a, 'f>;
    type SerializeTupleStruct = Container<'a, 'f>;
    type SerializeTupleVariant = Container<'a, 'f>;
    type SerializeMap = Container<'a, 'f>;
    type SerializeStruct = Container<'a, 'f>;
    type SerializeStructVariant = Container<'a, 'f>;

    integers! {
        serialize_u8: u8 => natural,
        serialize_u16: u16 => natural,
        serialize_u32: u32 => natural,
        serialize_u64: u64 => natural,
        serialize_u128: u128 => natural,
        serialize_i8: i8 => integer,
        serialize_i16: i16 => integer,
        serialize_i32: i32 => integer,
        serialize_i64: i64 => integer,
        serialize_i128: i128 => integer,
    }

    /// What serde buffers, for `untagged` and `flatten`, is always read as human-readable. So the
    /// format must be that too, but for the shape of a `Tree`, which is quicker as a record.
    fn is_human_readable(&self) -> bool {
        !matches!(self.part, TreePart::Shape)
    }

    fn serialize_bool(self, value: bool) -> Result<()> {
        self.builder.leaf(BOOL, &[value.into()])
    }

    fn serialize_f32(self, number: f32) -> Result<()> {
        self.builder.f32(number)
    }

    fn serialize_f64(self, number: f64) -> Result<()> {
        self.builder.f64(number)
    }

    fn serialize_char(self, value: char) -> Result<()> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<()> {
        if let TreePart::Shape = self.part {
            self.part = TreePart::Values(text.parse()?);
            return Ok(());
        }
        self.builder.text(text)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        if let TreePart::Shape = self.part {
            let any_size = Ordered.with_limits(Limits::new().with(Limit::Nodes, usize::MAX));
            self.part = TreePart::Values(any_size.decode_record(bytes)?);
            return Ok(());
        }
        self.builder.leaf(BYTES, bytes)
    }

    fn serialize_none(self) -> Result<()> {
        self.builder.null()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        self.builder.somes += 1;
        self.inside(value)
    }

    fn serialize_unit(self) -> Result<()> {
        self.builder.null()
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        self.builder.null()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<()> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        if name == EXACT_NUMBER { self.spelled(value, true) } else { self.inside(value) }
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        let mut container = self.open(NEWTYPE_VARIANT, variant)?;
        container.value(value).map_err(|error| within(error, variant))?;
        container.close()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Container<'a, 'f>> {
        let TreePart::Values(shape) = core::mem::replace(&mut self.part, TreePart::Neither) else {
            return self.open(LIST, "");
        };
        let values = TreeValues::new(&mut self.builder, &shape)?;
        Ok(self.container(Kind::TreeValues(values)))
    }

    fn serialize_tuple(self, _: usize) -> Result<Container<'a, 'f>> {
        self.open(LIST, "")
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Container<'a, 'f>> {
        self.open(LIST, "")
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Container<'a, 'f>> {
        self.open(TUPLE_VARIANT, variant)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Container<'a, 'f>> {
        self.open(MAP, "")
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, fields: usize) -> Result<Container<'a, 'f>> {
        // An internally tagged enum adds a field to a `Tree`, which is then a plain map.
        if core::ptr::eq(name, TREE) && fields == 2 {
            self.builder.descend()?;
            self.part = TreePart::Shape;
            return Ok(self.container(Kind::Tree));
        } else if fields == 1 && (name == JSON_NUMBER || name == JSON_TEXT) {
            return Ok(self.container(Kind::Spelled { is_a_number: name == JSON_NUMBER }));
        }
        self.open(MAP, "")
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Container<'a, 'f>> {
        self.open(STRUCT_VARIANT, variant)
    }
}

enum Kind {
    /// The node at this step.
    Node(usize),
    /// The two fields of a `Tree`, and the second of them.
    Tree,
    TreeValues(TreeValues),
    /// One of serde_json's private structs, whose one field is text.
    Spelled {
        is_a_number: bool,
    },
}

struct Container<'a, 'f> {
    writer: &'a mut Writer<'f>,
    kind: Kind,
    /// The children so far, and for errors the step of the last key.
    items: usize,
    key: usize,
}

impl Container<'_, '_> {
    #[inline]
    fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let first = self.writer.builder.flat.steps.len();
        value.serialize(&mut *self.writer).inspect_err(|_| self.writer.has_failed = true)?;
        self.items += 1;
        match &mut self.kind {
            Kind::TreeValues(values) => values.place(&mut self.writer.builder, first),
            _ => Ok(()),
        }
    }

    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.value(value).map_err(|error| within(error, self.items))
    }

    #[inline]
    fn key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.key = self.writer.builder.flat.steps.len();
        self.value(key)
    }

    #[inline]
    fn value_of_key<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.value(value).map_err(|error| {
            let flat = &self.writer.builder.flat;
            let key =
                flat.steps.get(self.key).and_then(|&step| Scalar::of(flat.label_of(step)?).ok());
            within(error, key.map(|key| key.to_string()).unwrap_or_default())
        })
    }

    #[inline]
    fn field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
        match self.kind {
            Kind::Spelled { is_a_number } => {
                self.items += 1;
                return self
                    .writer
                    .spelled(value, is_a_number)
                    .inspect_err(|_| self.writer.has_failed = true);
            }
            Kind::Tree => {}
            _ => self.value(name)?,
        }
        self.value(value).map_err(|error| within(error, name))
    }

    #[inline]
    fn close(self) -> Result<()> {
        let Writer { builder, part, .. } = self.writer;
        let is_map = |node: usize| {
            builder.flat.label_of(builder.flat.steps[node]).is_some_and(label::is_map)
        };
        match (self.kind, part) {
            (Kind::Node(node), _) if self.items % 2 == 1 && is_map(node) => {
                return Err(label::value_error("a map has a key with no value"));
            }
            (Kind::Node(node), _) => builder.close(node),
            (Kind::TreeValues(values), _) => values.finish(builder)?,
            (Kind::Spelled { .. }, _) if self.items == 1 => {}
            (Kind::Spelled { .. }, _) => {
                return Err(label::value_error("a struct of serde_json has one field"));
            }
            (Kind::Tree, TreePart::Neither) => builder.ascend(),
            (Kind::Tree, _) => return Err(label::value_error("a tree lacks its shape or values")),
        }
        Ok(())
    }
}

/// Implements one of serde's traits for containers, whose methods each add an item or a field.
macro_rules! containers {
    ($($trait:ident { $($method:ident($($name:ident)?) => $add:ident),* })*) => {$(
        impl ser::$trait for Container<'_, '_> {
            type Ok = ();
            type Error = Error;

            $(#[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Result<()> {
                self.$add($($name,)? value)
            })*

            #[inline]
            fn end(self) -> Result<()> {
                self.close()
            }
        }
    )*};
}

containers! {
    SerializeSeq { serialize_element() => item }
    SerializeTuple { serialize_element() => item }
    SerializeTupleStruct { serialize_field() => item }
    SerializeTupleVariant { serialize_field() => item }
    SerializeMap { serialize_key() => key, serialize_value() => value_of_key }
    SerializeStruct { serialize_field(name) => field }
    SerializeStructVariant { serialize_field(name) => field }
}
