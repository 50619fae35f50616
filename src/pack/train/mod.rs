//! Making a dictionary from samples. Nothing here is a part of the format: it uses floats, and may
//! improve in any release.
//!
//! `trainer` keeps the `samples`. `words` picks the words and the forms, and `pieces` the pieces, each
//! by its `spread` over the samples. `events` codes the samples as rows, as pages and after `disturb`
//! has changed their keys, and notes each symbol with its facts. `grow` makes a context tree of those,
//! and `prune` cuts it to the bytes allowed and writes it. `learn` does these in turn.

mod disturb;
mod events;
mod grow;
mod learn;
mod pieces;
mod prune;
mod samples;
mod score;
mod spread;
mod trainer;
mod words;

pub use trainer::{Estimate, Trainer};
