//! Other crates' traits, each behind the feature of its name.

#[cfg(feature = "arbitrary")]
mod arbitrary;
#[cfg(feature = "bytes")]
pub mod bytes;
#[cfg(feature = "serde")]
pub mod serde;
