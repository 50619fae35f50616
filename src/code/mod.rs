//! The coders: fixed-width codes for large items, and the range coder with its adaptive models.

mod ballot;
mod fixed;
mod logarithm;
pub(crate) mod mixer;
pub(crate) mod range;
pub(crate) mod shape;
#[cfg(feature = "archive")]
pub(crate) mod softmax;
pub(crate) mod varint;
mod wide;
mod window;

pub(crate) use fixed::FixedCode;
