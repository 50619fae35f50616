//! Counting and exact ranking of words, digit strings, path triples and unordered trees.

mod big_forests;
mod big_words;
mod catalan;
mod count;
mod digits;
mod forests;
pub(crate) mod lehmer;
mod numbering;
mod odds;
mod product;
#[cfg(feature = "rand")]
mod sample;
mod scale;
mod series;
mod small_words;
pub(crate) mod statistics;
mod triples;
mod unordered;
mod words;

pub(crate) use digits::Digits;
pub(crate) use numbering::Numbering;
pub(crate) use odds::Odds;
pub(crate) use triples::Triples;
pub(crate) use unordered::{BinaryShapes, FreeShapes, Joins, RootedShapes};
pub(crate) use words::{BINARY_WORDS, Words};
