//! One Newick tree. `grammar` reads it, `tokens` cuts up what is written for one node, `tree` holds
//! it, `edit` changes it and `write` spells it. Finding trees in a file is the work of `files`.

mod arrange;
mod convert;
mod decimal;
mod edit;
pub(crate) mod grammar;
pub(super) mod leaves;
pub(crate) mod spelled;
pub(crate) mod tokens;
pub(super) mod translation;
mod tree;
pub(crate) mod write;

pub use edit::Edits;
pub(crate) use leaves::LeafNumbers;
pub use tree::{NewickNode, NewickTree};
