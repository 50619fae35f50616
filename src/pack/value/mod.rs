//! serde's values as labeled trees (SPEC.md §12, "Values"): a thin layer over the core.

mod api;
mod label;
mod read;
mod read_tree;
mod write;
mod write_tree;

pub use api::{from_slice, to_vec};
pub use label::EXACT_NUMBER;
pub(crate) use label::TREE;
