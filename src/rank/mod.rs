//! Counting and exact ranking of words, digit strings and path triples.

mod big_forests;
mod big_words;
mod catalan;
mod digits;
mod forests;
pub(crate) mod lehmer;
mod numbering;
mod odds;
mod product;
#[cfg(feature = "rand")]
mod sample;
mod small_words;
pub(crate) mod statistics;
mod triples;
mod words;

pub(crate) use digits::Digits;
pub(crate) use numbering::Numbering;
pub(crate) use odds::Odds;
pub(crate) use triples::Triples;
pub(crate) use words::{BINARY_WORDS, Words};
