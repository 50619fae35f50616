//! Making a dictionary from samples. Nothing here is a part of the format: it uses floats, and may
//! improve in any release.
//!
//! `trainer` keeps the samples, and `words` picks the vocabulary. `events` codes the samples and
//! notes each symbol with its facts. `grow` makes a context tree of those, and `prune` cuts it to
//! the bytes allowed and writes it.

mod events;
mod grow;
mod prune;
mod samples;
mod score;
mod trainer;
mod words;

pub use trainer::Trainer;
