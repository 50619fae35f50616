//! The model that a dictionary holds (SPEC.md §12, "The frozen model"). It never changes, so a step
//! is a few look-ups, and one model serves all threads.

pub(super) mod context_tree;
pub(super) mod facts;
pub(super) mod row;
pub(super) mod stored;
pub(super) mod vocabulary;
