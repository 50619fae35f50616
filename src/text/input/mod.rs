//! From bytes to text: encodings, line ends, and the buffer that every reader works on.

mod buffer;
pub(crate) mod encoding;
#[cfg(feature = "std")]
pub(crate) mod pump;

pub(crate) use buffer::{Input, Line, Next, line_len};
