//! The serializer: which node each of serde's calls makes.

use serde::ser::{self, Serialize, Serializer};

use super::label::{self, BOOL, BYTES, EXACT_NUMBER, LIST, MAP, TREE};
use super::label::{NEWTYPE_VARIANT, STRUCT_VARIANT, TUPLE_VARIANT};
use super::write_tree::{Builder, TreeValues, unwrap_tree};
use crate::error::{Error, Result};
use crate::family::{Family, Ordered};
use crate::limits::{Limit, Limits};
use crate::pack::flat::Flat;
use crate::tree::OrderedTree;

/// The labeled tree of a value.
pub(super) fn flatten<T: Serialize + ?Sized>(value: &T, limits: Limits) -> Result<Flat<'static>> {
    let mut writer = Writer { builder: Builder::new(limits), part: TreePart::Neither };
    value.serialize(&mut writer)?;
    unwrap_tree(&mut writer.builder.flat);
    Ok(writer.builder.flat)
}

/// Which field of a `Tree` is about to be serialized.
enum TreePart {
    Neither,
    Shape,
    Values(OrderedTree),
}

struct Writer {
    builder: Builder,
    part: TreePart,
}

impl Writer {
    #[inline]
    fn open(&mut self, tag: u8, name: &str) -> Result<Container<'_>> {
        self.builder.descend()?;
        let node = self.builder.node(&[tag], name.as_bytes())?;
        Ok(Container { writer: self, kind: Kind::Node(node) })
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

impl<'a> Serializer for &'a mut Writer {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Container<'a>;
    type SerializeTuple = Container<'a>;
    type SerializeTupleStruct = Container<'a>;
    type SerializeTupleVariant = Container<'a>;
    type SerializeMap = Container<'a>;
    type SerializeStruct = Container<'a>;
    type SerializeStructVariant = Container<'a>;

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
        self.builder.node(b"", text.as_bytes()).map(drop)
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
        if name != EXACT_NUMBER {
            return self.inside(value);
        }
        let node = self.builder.flat.steps.len();
        value.serialize(&mut *self)?;
        self.builder.exact_number(node)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        let mut container = self.open(NEWTYPE_VARIANT, variant)?;
        container.item(value)?;
        container.close()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Container<'a>> {
        let TreePart::Values(shape) = core::mem::replace(&mut self.part, TreePart::Neither) else {
            return self.open(LIST, "");
        };
        let values = TreeValues::new(&mut self.builder, &shape)?;
        self.builder.descend()?;
        Ok(Container { writer: self, kind: Kind::TreeValues(values) })
    }

    fn serialize_tuple(self, _: usize) -> Result<Container<'a>> {
        self.open(LIST, "")
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Container<'a>> {
        self.open(LIST, "")
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Container<'a>> {
        self.open(TUPLE_VARIANT, variant)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Container<'a>> {
        self.open(MAP, "")
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Container<'a>> {
        if !core::ptr::eq(name, TREE) {
            return self.open(MAP, "");
        }
        self.builder.descend()?;
        self.part = TreePart::Shape;
        Ok(Container { writer: self, kind: Kind::Tree })
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Container<'a>> {
        self.open(STRUCT_VARIANT, variant)
    }
}

enum Kind {
    /// The node at this step.
    Node(usize),
    /// The two fields of a `Tree`, and the second of them.
    Tree,
    TreeValues(TreeValues),
}

struct Container<'a> {
    writer: &'a mut Writer,
    kind: Kind,
}

impl Container<'_> {
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let first = self.writer.builder.flat.steps.len();
        value.serialize(&mut *self.writer)?;
        match &mut self.kind {
            Kind::TreeValues(values) => values.place(&mut self.writer.builder, first),
            _ => Ok(()),
        }
    }

    #[inline]
    fn field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
        if !matches!(self.kind, Kind::Tree) {
            self.writer.serialize_str(name)?;
        }
        self.item(value)
    }

    #[inline]
    fn close(self) -> Result<()> {
        let Writer { builder, part } = self.writer;
        builder.ascend();
        match (self.kind, part) {
            (Kind::Node(node), _) => builder.close(node),
            (Kind::TreeValues(values), _) => values.finish(builder)?,
            (Kind::Tree, TreePart::Neither) => {}
            (Kind::Tree, _) => return Err(label::value_error("a tree lacks its shape or values")),
        }
        Ok(())
    }
}

/// Implements one of serde's traits for containers, whose methods each add an item or a field.
macro_rules! containers {
    ($($trait:ident { $($method:ident($($name:ident)?) => $add:ident),* })*) => {$(
        impl ser::$trait for Container<'_> {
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
    SerializeMap { serialize_key() => item, serialize_value() => item }
    SerializeStruct { serialize_field(name) => field }
    SerializeStructVariant { serialize_field(name) => field }
}
