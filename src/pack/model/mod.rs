//! The models, which turn the steps of labeled trees into symbols for the range coder, and back.
//!
//! | Model | Serves |
//! |---|---|
//! | `adaptive` | rows with no dictionary |
//! | `frozen` | dictionaries of version 1 |
//! | `phrases` | dictionaries of version 2 |
//!
//! All stand behind `coding`, and share a `log` of steps. A new model is a folder here, and a variant
//! of each enum in `coding` and `trained`.

mod adaptive;
mod coding;
pub(super) mod context_tree;
mod frozen;
pub(super) mod log;
pub(super) mod phrases;
mod recall;
mod spelling;
pub(super) mod stored;
pub(super) mod tables;
mod trained;
mod walk;
pub(super) mod words;

pub(super) use coding::{Decoding, Encoding};
pub(super) use trained::{Model, Trained};
