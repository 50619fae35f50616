//! JSON text, read exactly: keys stay in their order, and numbers as they are spelled.

// One document: `tokens` is the grammar, over `scalars` and `strings`. A stream of them: `frame`
// finds where each ends, `check` tests it, `recovery` says what to skip of a bad one, and `stream`
// joins the three.
#[cfg(feature = "std")]
mod check;
mod fault;
#[cfg(feature = "std")]
mod frame;
#[cfg(feature = "std")]
mod reader;
#[cfg(feature = "std")]
mod recovery;
mod scalars;
#[cfg(feature = "std")]
mod stream;
mod strings;
mod tokens;

#[cfg(feature = "std")]
pub use reader::{JsonDocument, JsonReader};
pub(crate) use scalars::is_number;
pub(crate) use strings::write_string;
pub(crate) use tokens::{Token, Tokens};
