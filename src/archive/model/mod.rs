//! The full model of a block's text (SPEC.md §9).
//!
//! A tree is coded on a walk around it. At each step [`shape`] says whether the open node has
//! another child, and the text that goes with that is a [`piece`]: one of the [`templates`], filled
//! in with [`names`] and [`numbers`]. What has not been seen before is one of the [`strings`], and
//! goes to the [`speller`].
//! [`join`] holds the parts and calls them in that order, so it is the file to read first.
//!
//! One code path serves the encoder and the decoder. Each function is `given` what an encoder
//! knows, and returns what was coded, or `None` if no encoder writes that.

pub(super) mod alphabet;
pub(super) mod append;
pub(super) mod decimal;
pub(super) mod digits;
pub(super) mod heights;
mod join;
pub(super) mod memo;
mod names;
mod numbers;
pub(super) mod piece;
mod shape;
mod speller;
pub(super) mod string_list;
pub(super) mod strings;
mod templates;
mod unused;

pub(super) use join::Model;
