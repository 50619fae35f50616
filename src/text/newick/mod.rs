//! Newick and NEXUS. `scanner` finds the trees in a text, `grammar` reads one, and `tokens` cuts up
//! what is written for one node.

mod convert;
pub(crate) mod grammar;
mod nexus;
#[cfg(feature = "std")]
mod reader;
mod scanner;
pub(crate) mod tokens;
mod tree;
pub(crate) mod write;

#[cfg(feature = "std")]
pub use reader::NewickReader;
#[cfg(feature = "archive")]
pub(crate) use scanner::Item;
pub(crate) use scanner::Scanner;
pub use tree::{NewickNode, NewickTree};
