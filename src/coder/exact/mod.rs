//! Codes of one fixed width for all the items of a size (SPEC.md §4).

mod ballot;
mod fixed;
mod logarithm;
mod wide;
mod window;

pub(crate) use fixed::FixedCode;
