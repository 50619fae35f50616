//! The range coder, and the predictors that learn as they drive it (SPEC.md §6).

pub(crate) mod context;
pub(crate) mod mixer;
pub(crate) mod range;
pub(crate) mod shape;
#[cfg(feature = "archive")]
pub(crate) mod softmax;
#[cfg(feature = "archive")]
pub(crate) mod table;
