//! Labeled trees, JSON documents and any other tree-shaped values, packed into small rows and pages.
//!
//! In a real store the labels are nearly all of the bytes. A [`Dictionary`] learns from samples
//! which label stands where, and then packs each value alone as a *row*, or with its neighbours as a
//! *page*. With the `serde` feature that works on any type, with no glue:
//!
//! ```
//! # #[cfg(feature = "serde")] {
//! use treerank::pack::{self, Dictionary};
//!
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! enum Expr { Number(i64), Name(String), Call { function: String, arguments: Vec<Expr> } }
//!
//! let call = |number| Expr::Call {
//!     function: "max".into(),
//!     arguments: vec![Expr::Name("width".into()), Expr::Number(number)],
//! };
//! let samples: Vec<Expr> = (0..100).map(call).collect();
//!
//! let dictionary = Dictionary::train(&samples)?;
//! let row: Vec<u8> = dictionary.pack(&call(7))?;
//! assert!(row.len() <= 5); // 3 of them name the dictionary
//!
//! let dictionary = Dictionary::from_bytes(&dictionary.to_bytes())?;
//! assert_eq!(dictionary.unpack::<Expr>(&row)?, call(7));
//!
//! // One large value needs no dictionary: the model learns as it goes.
//! let large: Vec<u8> = pack::to_vec(&samples)?;
//! assert_eq!(pack::from_slice::<Vec<Expr>>(&large)?, samples);
//! # }
//! # Ok::<(), treerank::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | train with options, or estimate sizes | [`Trainer`] |
//! | pack JSON text, Newick or trees of bytes, or set limits | [`Packer`] |
//! | fill pages of a given size | [`PageWriter`] |
//! | read one value or one field at a time | [`Reader`] |
//! | see where the bytes go | [`Explanation`] |
//!
//! A row describes itself, as JSON does: it holds the names of fields and variants, and not their
//! order. So `untagged`, `flatten` and `skip_serializing_if` work, and a field that is added later
//! with a default still reads old rows. Floats come back bit for bit. Types that have a
//! human-readable form use it.
//!
//! serde recurses, so a value's nesting has a [limit](crate::Limit::Depth). A [`Tree`](crate::Tree)
//! has none, and [`Packer::pack_tree`] takes a tree of byte strings without serde.
//!
//! A row that is cut, or meets the wrong dictionary, is always an error to unpack. A row has no checksum, so
//! a flipped bit may give another value. A page has one. A later release may write a smaller row for the same
//! value, so a row is no key.

mod budget;
#[cfg(feature = "json")]
mod builder;
mod cursor;
mod dictionary;
mod explain;
mod flat;
mod frame;
#[cfg(feature = "json")]
mod json;
mod label;
mod log2;
mod model;
mod newick;
mod packer;
mod page;
#[cfg(feature = "json")]
mod pointer;
mod reader;
mod spare;
mod step;
mod train;
#[cfg(feature = "serde")]
mod value;
#[cfg(feature = "json")]
mod values;
#[cfg(feature = "json")]
mod with_json;
#[cfg(feature = "serde")]
mod with_serde;
mod with_trees;

pub use dictionary::{Contents, Dictionary};
pub use explain::{Explanation, Share};
pub use flat::Flat;
pub use frame::dictionary_id;
pub use packer::Packer;
pub use page::PageWriter;
pub use reader::{Reader, Stored};
pub use train::{Estimate, Trainer};
#[cfg(feature = "serde")]
pub use value::EXACT_NUMBER;
#[cfg(feature = "serde")]
pub(crate) use value::TREE;
#[cfg(feature = "serde")]
pub use with_serde::{from_slice, to_vec};
