//! JSON text to and from labeled trees, with nothing lost but blanks and the spelling of escapes.

mod read;
mod write;

pub(super) use read::add_document;
pub(super) use write::to_string;
#[cfg(feature = "std")]
pub(super) use write::write;
