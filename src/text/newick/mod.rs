//! Newick and NEXUS. `scanner` finds the trees in a text, with `prose` to tell them from other text.
//! `grammar` reads one, and `tokens` cuts up what is written for one node.

mod arrange;
mod between;
mod command;
mod convert;
mod decimal;
pub(super) mod doubts;
mod edit;
pub(crate) mod grammar;
mod leaves;
mod nexus;
mod prose;
#[cfg(feature = "std")]
mod reader;
mod recovery;
mod row;
mod scanner;
pub(crate) mod spelled;
pub(crate) mod tokens;
mod translation;
mod tree;
pub(crate) mod write;

pub use edit::Edits;
pub(crate) use leaves::LeafNumbers;
#[cfg(feature = "std")]
pub use reader::NewickReader;
#[cfg(feature = "archive")]
pub(crate) use scanner::Item;
pub(crate) use scanner::Scanner;
pub use tree::{NewickNode, NewickTree};
