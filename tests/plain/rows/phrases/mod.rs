//! §16: dictionaries of version 2, and the model of phrases.

mod details;
mod dictionary;
mod guesses;
mod labels;
mod parts;
mod place;
mod steps;
mod tree;

pub use dictionary::Version2;
pub use steps::trees;
