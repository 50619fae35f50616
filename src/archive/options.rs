//! The options of the archive's writer and readers.

use super::level::Level;
use crate::limits::Limits;

/// How an archive is written or read.
///
/// ```
/// use treerank::archive::{Options, Writer};
///
/// let mut writer = Writer::with_options(Vec::new(), Options::new().with_strict(true));
/// std::io::Write::write_all(&mut writer, b"(a,b);\n(a,(b")?;
/// assert_eq!(writer.finish().unwrap_err().position().map(|at| at.line), Some(2));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) threads: usize,
    pub(super) block_bytes: usize,
    pub(super) strict: bool,
    pub(super) level: Level,
}

impl Options {
    /// The default limits and level, one thread, blocks of 4 MiB, and malformed trees kept.
    pub const fn new() -> Self {
        Self {
            limits: Limits::new(),
            threads: 1,
            block_bytes: 4 << 20,
            strict: false,
            level: Level::Default,
        }
    }

    /// Sets the limits.
    #[must_use]
    pub const fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets how many blocks are coded at once. With 1, or 0, no thread is started. The bytes do not
    /// depend on it.
    #[must_use]
    pub const fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets the text that the writer aims to put in a block. Smaller blocks are quicker to reach
    /// and lose less to damage, but compress less. A tree is never split, and a block of fewer
    /// than 16 trees grows to four times this.
    #[must_use]
    pub const fn with_block_bytes(self, block_bytes: usize) -> Self {
        Self { block_bytes, ..self }
    }

    /// Sets the level at which the writer writes.
    #[must_use]
    pub const fn with_level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// Sets whether the writer refuses a malformed tree, and text that is neither Newick nor NEXUS.
    /// Otherwise it keeps both as plain text.
    #[must_use]
    pub const fn with_strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
