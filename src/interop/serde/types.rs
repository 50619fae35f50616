//! `Serialize` and `Deserialize` for each tree type.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer, ser};

use super::flat::Flat;
use super::options::{Options, Seed, Wrapped};
use super::pair::Names;
use crate::family::{self, Binary, Named, Ordered, for_all_families};
use crate::limits::Limit;
use crate::pack;
use crate::tree::{self, BinaryTree, OrderedTree, Tree, ValuedBinaryTree};

/// The four impls of a type, from how to write and read it under some options.
macro_rules! impls {
    ($tree:ty, [$($value:ident)?], $write:expr, $read:expr) => {
        impl<$($value: Serialize)?> Serialize for Wrapped<'_, $tree> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let write: fn(&$tree, Options, S) -> _ = $write;
                write(self.0, self.1, serializer)
            }
        }

        impl<'de $(, $value: Deserialize<'de>)?> DeserializeSeed<'de> for Seed<$tree> {
            type Value = $tree;

            fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Self::Value, D::Error> {
                let read: fn(Options, D) -> _ = $read;
                read(self.0, input)
            }
        }

        impl<$($value: Serialize)?> Serialize for $tree {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Options::new().wrap(self).serialize(serializer)
            }
        }

        impl<'de $(, $value: Deserialize<'de>)?> Deserialize<'de> for $tree {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                Options::new().seed::<Self>().deserialize(input)
            }
        }
    };
}

/// The fields of a tree whose family takes an arity.
const WITH_ARITY: &[&str; 2] = &["arity", "tree"];

fn write_tree<F: Named, S: Serializer>(
    name: &'static str,
    tree: &F::Tree,
    options: Options,
    out: S,
) -> Result<S::Ok, S::Error> {
    let arity = F::arity_of(tree);
    let flat = Flat::new(F::with_arity(arity).map_err(ser::Error::custom)?, options).of(tree);
    match F::HAS_ARITY {
        true => Names(name, WITH_ARITY).serialize(&(arity as u32), &flat, out),
        false => flat.serialize(out),
    }
}

fn read_tree<'de, F: Named, D: Deserializer<'de>>(
    name: &'static str,
    options: Options,
    input: D,
) -> Result<F::Tree, D::Error> {
    let (arity, stored): (u32, _) = match F::HAS_ARITY {
        true => Names(name, WITH_ARITY).deserialize(PhantomData, |_| PhantomData, input)?,
        false => (0, Deserialize::deserialize(input)?),
    };
    Flat::new(F::with_arity(arity as usize).map_err(de::Error::custom)?, options).decode(stored)
}

macro_rules! of_families {
    ($($family:ident: $tree:ident),*) => {$(
        impls!(
            tree::$tree,
            [],
            |tree, options, out| {
                write_tree::<family::$family, _>(stringify!($tree), tree, options, out)
            },
            |options, input| read_tree::<family::$family, _>(stringify!($tree), options, input)
        );
    )*};
}
for_all_families!(of_families);

macro_rules! with_values {
    ($($tree:ident: $name:expr, $family:ident, $count:expr);*) => {$(
        impls!(
            $tree<T>,
            [T],
            |tree, options, out| {
                let shape = Flat::new($family, options).of(tree.shape());
                Names($name, &["shape", "values"]).serialize(&shape, &tree.values(), out)
            },
            |options, input| {
                let values = |shape: Option<&_>| {
                    Values(shape.map_or(options.limits.get(Limit::Nodes), $count), PhantomData)
                };
                let names = Names($name, &["shape", "values"]);
                let (shape, values) = names.deserialize(Flat::new($family, options), values, input)?;
                $tree::new(shape, values).map_err(de::Error::custom)
            }
        );
    )*};
}
with_values!(
    Tree: pack::TREE, Ordered, OrderedTree::node_count;
    ValuedBinaryTree: "ValuedBinaryTree", Binary, |shape: &BinaryTree| shape.0.inner()
);

/// Reads a list of at most this many values. Values of no size would otherwise never end.
struct Values<T>(usize, PhantomData<T>);

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for Values<T> {
    type Value = Vec<T>;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Vec<T>, D::Error> {
        input.deserialize_seq(self)
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Values<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list of at most {} values, one for each node", self.0)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
        // The length is only claimed so far.
        let trusted = (1 << 16) / size_of::<T>().max(1);
        let mut values = Vec::with_capacity(list.size_hint().unwrap_or(0).min(self.0).min(trusted));
        while let Some(value) = list.next_element()? {
            if values.len() == self.0 {
                return Err(de::Error::invalid_length(self.0 + 1, &self));
            }
            values.push(value);
        }
        Ok(values)
    }
}
