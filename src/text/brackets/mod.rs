//! The notation of the Penn Treebank and of tree-sitter: `(S (NP (DT the) (NN wren)))`.
//!
//! `reader` finds the trees in a text, and `parse` reads one. `words` cuts out a word, `sitter` knows
//! what tree-sitter adds, and `strays` watches for brackets that were meant as words.

mod parse;
mod reader;
mod sitter;
mod strays;
mod words;
mod write;

pub(crate) use reader::Brackets;
pub(super) use write::write;
