//! `Serialize` and `Deserialize` for each tree type.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer, ser};

use super::flat::Flat;
use super::pair::Names;
use super::{Options, Seed, Wrapped};
use crate::family::{
    Binary, Dary, Increasing, Labeled, Ordered, Permutations, Phylogenies, Rooted, Twintrees,
};
use crate::limits::Limit;
use crate::tree::{
    BinaryTree, DaryTree, IncreasingTree, LabeledTree, OrderedTree, Permutation, Phylogeny,
    RootedTree, Tree, Twintree, ValuedBinaryTree,
};

/// The four impls of a type, from how to write and read it under some options.
macro_rules! impls {
    ($tree:ident $(<$value:ident>)?, $write:expr, $read:expr) => {
        impl<$($value: Serialize)?> Serialize for Wrapped<'_, $tree $(<$value>)?> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let write: fn(&$tree $(<$value>)?, Options, S) -> _ = $write;
                write(self.0, self.1, serializer)
            }
        }

        impl<'de $(, $value: Deserialize<'de>)?> DeserializeSeed<'de> for Seed<$tree $(<$value>)?> {
            type Value = $tree $(<$value>)?;

            fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Self::Value, D::Error> {
                let read: fn(Options, D) -> _ = $read;
                read(self.0, input)
            }
        }

        impl<$($value: Serialize)?> Serialize for $tree $(<$value>)? {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Options::new().wrap(self).serialize(serializer)
            }
        }

        impl<'de $(, $value: Deserialize<'de>)?> Deserialize<'de> for $tree $(<$value>)? {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                Options::new().seed::<Self>().deserialize(input)
            }
        }
    };
}

macro_rules! flat {
    ($($tree:ident: $family:ident),*) => {$(
        impls!(
            $tree,
            |tree, options, out| Flat::new($family, options).of(tree).serialize(out),
            |options, input| Flat::new($family, options).deserialize(input)
        );
    )*};
}
flat!(BinaryTree: Binary, OrderedTree: Ordered, Permutation: Permutations, RootedTree: Rooted);
flat!(IncreasingTree: Increasing, Phylogeny: Phylogenies, Twintree: Twintrees);

macro_rules! with_arity {
    ($($tree:ident: $family:ident),*) => {$(
        impls!(
            $tree,
            |tree, options, out| {
                let family = $family::new(tree.arity()).map_err(ser::Error::custom)?;
                let (arity, flat) = (tree.arity() as u32, Flat::new(family, options).of(tree));
                Names(stringify!($tree), &["arity", "tree"]).serialize(&arity, &flat, out)
            },
            |options, input| {
                let names = Names(stringify!($tree), &["arity", "tree"]);
                let (arity, stored) = names.deserialize(PhantomData::<u32>, |_| PhantomData, input)?;
                let family = $family::new(arity as usize).map_err(de::Error::custom)?;
                Flat::new(family, options).decode(stored)
            }
        );
    )*};
}
with_arity!(DaryTree: Dary, LabeledTree: Labeled);

macro_rules! with_values {
    ($($tree:ident: $family:ident, $count:expr);*) => {$(
        impls!(
            $tree<T>,
            |tree, options, out| {
                let shape = Flat::new($family, options).of(tree.shape());
                Names(stringify!($tree), &["shape", "values"]).serialize(&shape, &tree.values(), out)
            },
            |options, input| {
                let values = |shape: Option<&_>| {
                    Values(shape.map_or(options.limits.get(Limit::Nodes), $count), PhantomData)
                };
                let names = Names(stringify!($tree), &["shape", "values"]);
                let (shape, values) = names.deserialize(Flat::new($family, options), values, input)?;
                $tree::new(shape, values).map_err(de::Error::custom)
            }
        );
    )*};
}
with_values!(
    Tree: Ordered, OrderedTree::node_count;
    ValuedBinaryTree: Binary, |shape: &BinaryTree| shape.0.inner()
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
