//! Trees as text: reading and writing them with their names.
//!
//! | To | Use |
//! |---|---|
//! | hold one tree with its names, lengths and comments | [`NewickTree`], whose nodes are [`NewickNode`]s |
//! | read Newick or NEXUS from a stream | `NewickReader` |
//! | read any [`Form`], with options and warnings | `TreeReader`, `ReadOptions` and `Notice` |
//! | leave out a run's burn-in, and thin it | [`Burnin`] and [`Sampler`] |
//! | round, sort, unroot or strip a tree | [`Edits`] |
//! | write Newick, a table, brackets or parents | `TreeWriter` |
//!
//! Streams need the feature `std`. The readers take files as people save them: in UTF-8, Latin-1 or
//! UTF-16, with any line ends, and with other text around the trees. `spec/text.md` has the rules.
//!
//! ```
//! use treerank::text::NewickTree;
//!
//! let tree: NewickTree = "((ash:1,elm:2):1,'red oak':3);".parse()?;
//! assert_eq!(tree.shape().leaf_count(), 3);
//! assert_eq!(tree.nodes().values()[4].name, "red oak");
//! # Ok::<(), treerank::Error>(())
//! ```

pub(crate) mod big_number;
mod brackets;
mod caterpillar;
mod cells;
mod column;
mod edges;
pub(crate) mod files;
mod foreign;
mod form;
pub(crate) mod input;
#[cfg(feature = "json")]
pub mod json;
pub(crate) mod links;
pub(crate) mod lists;
pub(crate) mod named;
pub(crate) mod names;
pub(crate) mod newick;
#[cfg_attr(not(feature = "std"), allow(dead_code, reason = "only a stream's reader tells them"))]
mod notice;
#[cfg_attr(not(feature = "std"), allow(dead_code, reason = "only a stream's reader has them"))]
mod options;
mod parents;
#[cfg(feature = "std")]
mod reader;
mod readers;
pub(crate) mod table;
#[cfg(feature = "std")]
mod writer;

#[cfg(feature = "std")]
pub use column::Column;
#[cfg(feature = "std")]
pub use files::NewickReader;
pub use files::{Burnin, Sampler};
pub use form::Form;
#[allow(unused_imports, reason = "without `std` it has nothing public")]
pub use input::*;
pub use newick::{Edits, NewickNode, NewickTree};
#[cfg(feature = "std")]
pub use notice::Notice;
#[cfg(feature = "std")]
pub use options::ReadOptions;
#[cfg(feature = "std")]
pub use reader::TreeReader;
pub(crate) use readers::Readers;
#[cfg(feature = "std")]
pub use writer::TreeWriter;
