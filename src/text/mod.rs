//! Newick and the other notations, to and from the tree types.

mod caterpillar;
pub(crate) mod encoding;
mod form;
mod input;
mod label;
mod labeled;
pub(crate) mod lists;
pub(crate) mod newick;
mod newick_tree;
mod nexus;
#[cfg(feature = "std")]
mod reader;
mod scanner;
mod standard;
pub(crate) mod table;
pub(crate) mod write;

pub use form::Form;
#[cfg(feature = "archive")]
pub(crate) use input::line_len;
pub(crate) use input::{Input, Line, Next};
#[cfg(feature = "archive")]
pub(crate) use label::{Token, tokens};
pub use newick_tree::{NewickNode, NewickTree};
#[cfg(feature = "std")]
pub use reader::NewickReader;
#[cfg(feature = "std")]
pub(crate) use reader::Pump;
#[cfg(feature = "archive")]
pub(crate) use scanner::Item;
pub(crate) use scanner::Scanner;

/// The state of the readers whose items span lines.
#[derive(Default)]
pub(crate) struct Readers {
    pub newick: Scanner,
    pub tables: table::Tables,
}
