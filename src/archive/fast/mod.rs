//! The fast model of a block's text (SPEC.md §9.1). It gives each symbol one context and mixes
//! nothing, since most of such a text is digits that no model can predict.
//!
//! The text is a list of [`step`]s: one of the [`templates`], and then one of the [`names`] or
//! [`numbers`]. Each step is first guessed to be as in the last tree that had the same leaf, so a
//! stretch that repeats that tree costs almost nothing. New strings go to the [`speller`]. [`join`]
//! holds the parts, and is the file to read first. The [`lexer`] is an encoder's way to the steps.
//!
//! As in the full model, one code path serves the encoder and the decoder.

mod join;
mod label_parts;
mod lexer;
mod names;
mod numbers;
mod ring;
mod speller;
mod step;
mod templates;

pub(super) use join::Model;
pub(super) use lexer::Lexer;
