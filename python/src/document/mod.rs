//! Python's objects to and from the library's values, through serde and under the GIL.

mod arrays;
mod build;
mod flatten;
mod keys;
mod walk;

pub use build::Builder;
pub use flatten::flatten;
pub use keys::KeyCache;
