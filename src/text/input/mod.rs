//! From bytes to text: decompression, encodings, line ends, and the buffer that every reader works on.

mod buffer;
#[cfg(feature = "decompress")]
mod decompress;
pub(crate) mod encoding;
#[cfg(feature = "std")]
mod lines;
#[cfg(feature = "std")]
pub(crate) mod pump;

pub(crate) use buffer::{Input, Line, Next, line_len};
#[cfg(feature = "decompress")]
pub use decompress::Decompressor;
#[cfg(feature = "std")]
pub use lines::LineReader;
