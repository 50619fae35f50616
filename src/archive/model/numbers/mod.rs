//! Predicts numbers (SPEC.md §9, "Numbers"). A branch length takes the first of these ways that
//! fits it:
//!
//! 1. [`offers`]: it is the length that this clade had before, or its elder sibling's, or the one
//!    that followed the number before.
//! 2. Otherwise [`spelling`] codes its magnitude and form, and then its digits:
//!    - as a small distance from the length that a time tree would have here;
//!    - or one by one, until they are those of an earlier number;
//!    - or, after the first six, at their full price, less what the [`grid`] of doubles rules out.

mod grid;
mod offers;
mod spelling;
mod state;

pub(super) use offers::Numbers;
pub(super) use state::Site;
