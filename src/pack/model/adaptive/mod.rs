//! The model that needs no dictionary, and learns as it goes (SPEC.md §12, "The adaptive model").

mod place;
mod steps;
mod units;

pub(super) use steps::Row;
