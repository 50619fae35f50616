//! serde's values as labeled trees (SPEC.md §12, "Values"): a thin layer over the core.

mod names;
mod parts;
mod read;
mod scalars;
mod write;
mod write_tree;

pub use names::EXACT_NUMBER;
pub(crate) use names::TREE;
pub(super) use read::{read, read_seed};
pub(super) use write::flatten;
