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
//! By default the limits are [`Limits::new`](crate::Limits::new) and the shape model is off, since it takes several
//! times as long. [`Options`] changes both.

mod flat;
mod options;
mod pair;
mod types;

use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

pub use self::options::{Options, Seed, Wrapped};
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
