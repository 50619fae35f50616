//! The formats, and what to say of a file that breaks one.

use std::io;

use crate::error::{Error, ErrorKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Gzip,
    Xz,
    Zstd,
    Bzip2,
}

#[derive(Clone, Copy)]
pub(super) enum Damage {
    Cut,
    Changed,
    StrayBytes,
}

impl Format {
    /// The bytes that tell the formats from each other and from text.
    pub const MAGIC_LEN: usize = 10;

    /// The format of a member that begins with these bytes.
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // A frame, or one that is to be skipped.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            // A name could begin so, and therefore the mark of a block or of the end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', mark @ ..] => (mark.starts_with(b"1AY&SY")
                || mark.starts_with(b"\x17rE8P\x90"))
            .then_some(Self::Bzip2),
            _ => None,
        }
    }

    /// The error for damage to the member that begins at `offset`.
    pub fn damaged(self, offset: u64, damage: Damage) -> io::Error {
        macro_rules! cause {
            ($what:literal) => {
                match self {
                    Self::Gzip => concat!("cannot read it as gzip: ", $what),
                    Self::Xz => concat!("cannot read it as xz: ", $what),
                    Self::Zstd => concat!("cannot read it as zstd: ", $what),
                    Self::Bzip2 => concat!("cannot read it as bzip2: ", $what),
                }
            };
        }
        let cause = match damage {
            Damage::Cut => cause!("the file is cut short"),
            Damage::Changed => {
                cause!("the data is malformed, or does not match its sizes or checksum")
            }
            Damage::StrayBytes => cause!("other bytes follow the compressed data"),
        };
        Error::from(ErrorKind::Damaged { offset, block: None, trees: None, cause }).into()
    }
}

/// A file that may be sound, but is not read here. It passes for no damage.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct Declined(pub &'static str);

impl From<Declined> for io::Error {
    fn from(declined: Declined) -> Self {
        Self::new(io::ErrorKind::Unsupported, declined)
    }
}
