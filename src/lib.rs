//! Stores labeled and unlabeled trees in the fewest bits.
//!
//! # Trees with labels
//!
//! [`pack`] stores any tree-shaped value as a small row, with a dictionary that it trains on samples.
//! A value may also come as JSON text, and neighbours can share a page.
//!
//! ```
//! # #[cfg(feature = "serde")] {
//! use serde_json::{Value, json};
//! use treerank::pack::Dictionary;
//!
//! let order = |id| json!({ "id": id, "items": ["ash", "elm"], "paid": true });
//! let dictionary = Dictionary::train((0..100).map(order))?;
//! let row = dictionary.pack(&order(100))?;
//! assert_eq!(dictionary.unpack::<Value>(&row)?, order(100));
//! assert_eq!(dictionary.get_json(&row, "/items")?.as_deref(), Some(r#"["ash","elm"]"#));
//!
//! let page = dictionary.pack_page((100..200).map(order))?;
//! assert_eq!(dictionary.unpack_page::<Value>(&page)?[7], order(107));
//! # }
//! # Ok::<(), treerank::Error>(())
//! ```
//!
//! # Shapes
//!
//! treerank numbers all the trees of a kind and stores the number. A [`Family`] is such a kind: it
//! counts, ranks, lists and samples its trees, and turns them into bytes and back.
//!
//! ```
//! use treerank::{Family, Ordered, OrderedTree};
//!
//! let tree: OrderedTree = "((ash,elm),(oak,(fir,yew),box));".parse()?;
//! let blob = Ordered.encode(&tree)?; // the shape of 10 nodes
//! assert_eq!(blob.len(), 2);
//! assert_eq!(Ordered.decode(&blob)?, tree);
//! # Ok::<(), treerank::Error>(())
//! ```
//!
//! # A tree type of your own
//!
//! With the `serde` feature, one small trait and one attribute store its shape in 2 bits a node, in
//! any serde format and at any depth:
//!
//! ```
//! # #[cfg(feature = "serde")] {
//! struct Node { value: u32, children: Vec<Node> }
//!
//! impl treerank::Nested for Node {
//!     type Value = u32;
//!     fn split(&self) -> (&u32, impl Iterator<Item = &Node>) { (&self.value, self.children.iter()) }
//!     fn join(value: u32, children: Vec<Node>) -> Node { Node { value, children } }
//! }
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Row {
//!     #[serde(with = "treerank::serde")]
//!     root: Node,
//! }
//!
//! let children = (0..99).map(|value| Node { value, children: vec![] }).collect();
//! let bytes = postcard::to_allocvec(&Row { root: Node { value: 7, children } }).unwrap();
//! assert_eq!(bytes.len(), 100 + 27); // a byte a value, and the shape
//! # }
//! ```
//!
//! [`Tree`] holds a shape and its values flat, and converts from and to pointer trees, arenas and
//! SQL rows.
//!
//! # Which encoding
//!
//! | Encoding | Use it for | The reader must know |
//! |---|---|---|
//! | [row](pack) | a tree with labels, a JSON document, or any serde value | its dictionary, if it has one |
//! | [page](pack::PageWriter) | many of those in order, as in a log | the same |
//! | [view] | a tree that is queried in place | nothing |
//! | [named view](view::NamedView) | a taxonomy or a phylogeny that is queried by name | nothing |
//! | [topology key](topology) | comparing and counting phylogenies | the list of taxa |
//! | [index](Family::index) | a small tree as one integer | the family |
//! | [bit string](Family::encode_bits) | many trees of one size, packed | the family and n |
//! | [blob](Family::encode) | a column or a key | the family and the blob's length |
//! | [record](Family::encode_record) | a stream, and real shapes below 2 bits a node | the family |
//! | archive (module `archive`) | Newick and NEXUS files, byte for byte | nothing |
//!
//! Only archives, pages, dictionaries and both kinds of views have checksums. On large random binary
//! trees no code can beat the natural 2 bits a node by more than a few bytes in all. The gains are on
//! small trees, higher arities, labeled trees and real shapes.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | reading from streams. Without it the crate is `no_std` with `alloc` |
//! | `rand` | `Family::random` |
//! | `serde` | rows and pages of any serde value, serde's traits for the tree types, and `json` |
//! | `bytes`, `arbitrary` | those crates' traits |
//! | `json` | rows and pages from and to JSON text, exactly, and with `std` a reader of JSON streams |
//! | `archive` | the `.trk` file |
//! | `decompress` | reading gzip, xz, zstd and bzip2 |
//! | `draw` | pictures of trees, for a terminal and as SVG |
//! | `cli` | the `treerank` program |
//!
//! # Bad input
//!
//! Bad input gives an [`Error`] that says what and where. [`Limits`] are checked before memory is
//! allocated. Nothing recurses on a tree's depth but a value that goes through serde, where
//! [`Limit::Depth`] bounds it. `SPEC.md` defines every stored bit.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod base;
mod codec;
mod coder;
mod error;
mod index;
mod interop;
mod limits;
mod rank;

#[cfg(feature = "archive")]
pub mod archive;
#[cfg(feature = "draw")]
pub mod draw;
pub mod family;
pub mod pack;
pub mod text;
pub mod topology;
pub mod tree;
pub mod view;

pub use bitvec;
pub use codec::Mark;
pub use error::{Error, ErrorKind, Hint, Position, Result};
pub use family::*;
#[cfg(feature = "bytes")]
pub use interop::bytes;
#[cfg(feature = "serde")]
pub use interop::serde;
pub use limits::{Limit, Limits};
pub use num_bigint::BigUint;
#[cfg(feature = "std")]
pub use text::{Column, NewickReader, Notice, ReadOptions, TreeReader, TreeWriter};
pub use text::{Edits, Form, NewickNode, NewickTree};
pub use tree::*;

/// Makes the manual's examples doc tests.
#[cfg(all(doctest, feature = "archive", feature = "serde"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/embedding.md")]
#[doc = include_str!("../docs/rows.md")]
#[doc = include_str!("../docs/topologies.md")]
#[doc = include_str!("../docs/views.md")]
struct Manual;
