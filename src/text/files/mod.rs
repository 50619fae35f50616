//! Finding the Newick trees in a file.

mod between;
mod command;
pub(super) mod doubts;
mod nexus;
mod prose;
#[cfg(feature = "std")]
mod reader;
mod recovery;
mod row;
mod scanner;

#[cfg(feature = "std")]
pub use reader::NewickReader;
#[cfg(feature = "archive")]
pub(crate) use scanner::Item;
pub(crate) use scanner::Scanner;
