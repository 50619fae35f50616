//! Finding the Newick trees in a file.
//!
//! `scanner` cuts a text into stretches, and `trees` makes trees of them. To tell what a stretch is,
//! the scanner asks `between` about blanks and remarks, `command` and `nexus` about NEXUS, `prose`
//! and `verdict` about logs, `row` and `columns` about tables, and `recovery` where to go on after a
//! fault. `doubts` looks at each tree, and `sample` leaves out a run's burn-in.

mod between;
mod bracket;
mod columns;
mod command;
pub(super) mod doubts;
mod nexus;
mod prose;
#[cfg(feature = "std")]
mod reader;
mod recovery;
mod row;
mod sample;
mod scanner;
mod trees;
mod verdict;

#[cfg(feature = "std")]
pub use reader::NewickReader;
pub use sample::{Burnin, Sampler};
#[cfg(feature = "archive")]
pub(crate) use scanner::{Item, Scanner};
pub(super) use trees::Trees;
