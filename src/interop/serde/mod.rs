//! serde for the tree types, and for a type of your own.
//!
//! A binary format gets a tree's record, and a human-readable one its usual text form. A tree with
//! values is a struct of `shape` and `values`, and a tree with an arity one of `arity` and `tree`.
//! Nothing recurses, and what is read is checked.
//!
//! For a type that is [`Nested`], put `#[serde(with = "treerank::serde")]` on the field:
//!
//! ```
//! use serde::{Deserialize, Serialize};
//! use treerank::Nested;
//!
//! struct Node { value: u32, children: Vec<Node> }
//!
//! impl Nested for Node {
//!     type Value = u32;
//!     fn split(&self) -> (&u32, impl Iterator<Item = &Node>) { (&self.value, self.children.iter()) }
//!     fn join(value: u32, children: Vec<Node>) -> Node { Node { value, children } }
//! }
//!
//! #[derive(Serialize, Deserialize)]
//! struct Document {
//!     #[serde(with = "treerank::serde")]
//!     root: Node,
//! }
//!
//! let document = Document { root: Node::join(1, vec![Node::join(2, vec![])]) };
//! let json = serde_json::to_string(&document)?;
//! assert_eq!(json, r#"{"root":{"shape":"();","values":[1,2]}}"#);
//! assert_eq!(serde_json::from_str::<Document>(&json)?.root.children[0].value, 2);
//! # Ok::<(), serde_json::Error>(())
//! ```
//!
//! By default the limits are [`Limits::new`] and the shape model is off, since it takes several
//! times as long. [`Options`] changes both.

mod flat;
mod pair;
mod types;

use core::marker::PhantomData;

use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::limits::Limits;
use crate::tree::{Nested, Tree};

/// Serializes a [`Nested`] value as a [`Tree`] of its values.
pub fn serialize<N, S>(root: &N, serializer: S) -> Result<S::Ok, S::Error>
where
    N: Nested<Value: Serialize>,
    S: Serializer,
{
    Tree::from_nested(root).map_err(ser::Error::custom)?.serialize(serializer)
}

/// Deserializes a [`Nested`] value from a [`Tree`] of its values.
pub fn deserialize<'de, N, D>(deserializer: D) -> Result<N, D::Error>
where
    N: Nested<Value: Deserialize<'de>>,
    D: Deserializer<'de>,
{
    Tree::deserialize(deserializer).map(Tree::into_nested)
}

/// Other limits, or the shape model, for any of the tree types.
///
/// ```
/// use serde::de::DeserializeSeed;
/// use treerank::serde::Options;
/// use treerank::{Limit, Limits, OrderedTree};
///
/// let star = OrderedTree::from_degrees([1000].into_iter().chain([0; 1000]))?;
/// let bytes = postcard::to_allocvec(&Options::new().with_model(true).wrap(&star))?;
/// assert!(bytes.len() < 20);
///
/// let strict = Options::new().with_limits(Limits::new().with(Limit::Nodes, 100));
/// let mut input = postcard::Deserializer::from_bytes(&bytes);
/// assert!(strict.seed::<OrderedTree>().deserialize(&mut input).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    limits: Limits,
    model: bool,
}

impl Options {
    /// The default limits, and no shape model.
    pub fn new() -> Self {
        Self::default()
    }

    /// These options with other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// These options with the shape model on or off. What either writes, both read.
    #[must_use]
    pub fn with_model(self, model: bool) -> Self {
        Self { model, ..self }
    }

    /// A value that serializes as `tree` under these options.
    pub fn wrap<T>(self, tree: &T) -> Wrapped<'_, T> {
        Wrapped(tree, self)
    }

    /// A seed that deserializes a tree of type `T` under these options.
    pub fn seed<T>(self) -> Seed<T> {
        Seed(self, PhantomData)
    }
}

/// A tree with options for serializing it, from [`Options::wrap`].
#[derive(Debug)]
pub struct Wrapped<'a, T>(&'a T, Options);

/// A [`DeserializeSeed`](serde::de::DeserializeSeed) for a tree type, from [`Options::seed`].
#[derive(Debug)]
pub struct Seed<T>(Options, PhantomData<fn() -> T>);
