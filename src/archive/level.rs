//! The two levels at which an archive is written.

use core::fmt;

/// How an archive trades size for speed. Every reader takes both.
///
/// ```
/// use treerank::archive::{Level, Options, Reader, Writer};
///
/// let mut writer = Writer::with_options(Vec::new(), Options::new().with_level(Level::Fast));
/// std::io::Write::write_all(&mut writer, b"(ash:0.25,elm:0.125);\n")?;
/// let (stored, _) = writer.finish()?;
/// assert_eq!(Reader::new(&stored[..]).summary()?.level, Level::Fast);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// The smallest. It is version 1 of the format, which every release reads.
    #[default]
    Default,
    /// Several times as fast. It is somewhat larger on trees with branch lengths, and up to three times
    /// as large on a run of bare topologies. It is version 2 of the format, which treerank 1.0 does not read.
    Fast,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Default => "default",
            Self::Fast => "fast",
        })
    }
}
