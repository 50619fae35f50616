//! Newick and the other notations, to and from the tree types.

pub(crate) mod big_number;
mod brackets;
mod caterpillar;
mod cells;
mod column;
mod edges;
pub(crate) mod files;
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
