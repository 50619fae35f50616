//! The start that every stored file has: a magic number, a version, and the version's complement.

use crate::error::{Error, ErrorKind, Result};

const MAGIC_LEN: usize = 4;
/// The bytes of a start.
pub(crate) const START_LEN: usize = MAGIC_LEN + 2;

/// The kinds of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Archive,
    Dictionary,
    View,
    NamedView,
}

/// What some bytes are as the start of one format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// The start of a version that the reader knows.
    Known(u8),
    /// The start of a later version.
    Newer(u8),
    /// There are no bytes, or the magic number is wrong as far as they go.
    Foreign,
    /// The bytes end before the version's complement.
    Cut,
    /// The version is 0, or is not followed by its complement.
    Garbled,
}

impl Format {
    const ALL: [Self; 4] = [Self::Archive, Self::Dictionary, Self::View, Self::NamedView];

    pub const fn magic(self) -> [u8; MAGIC_LEN] {
        match self {
            Self::Archive => *b"\x89TRK",
            Self::Dictionary => *b"\x89TRD",
            Self::View => *b"\x89TRV",
            Self::NamedView => *b"\x89TRN",
        }
    }

    /// The format whose whole magic number `bytes` begin with.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|format| bytes.starts_with(&format.magic()))
    }

    /// The first bytes of a file of this version.
    pub const fn start(self, version: u8) -> [u8; START_LEN] {
        let [a, b, c, d] = self.magic();
        [a, b, c, d, version, !version]
    }

    /// How `bytes` begin, for a reader that knows the versions from 1 to `newest`.
    pub fn classify(self, bytes: &[u8], newest: u8) -> Start {
        if bytes.is_empty() || bytes.iter().zip(self.magic()).any(|(&byte, own)| byte != own) {
            return Start::Foreign;
        }
        match bytes.get(MAGIC_LEN..START_LEN) {
            Some(&[version, complement]) if version == 0 || complement != !version => {
                Start::Garbled
            }
            Some(&[version, _]) if version > newest => Start::Newer(version),
            Some(&[version, _]) => Start::Known(version),
            _ => Start::Cut,
        }
    }

    /// The version, from 1 to `newest`, of the file that `bytes` begin, or the refusal that the
    /// format's section of the spec calls for.
    pub fn read_version(self, bytes: &[u8], newest: u8) -> Result<u8> {
        let is_view = matches!(self, Self::View | Self::NamedView);
        Err(match self.classify(bytes, newest) {
            Start::Known(version) => return Ok(version),
            Start::Newer(found) => ErrorKind::NewerVersion { found }.into(),
            Start::Foreign => self.refusal_of(bytes),
            Start::Cut if is_view => {
                ErrorKind::Truncated { needed: START_LEN as u64, found: bytes.len() as u64 }.into()
            }
            Start::Garbled if is_view => Error::damaged(MAGIC_LEN, "the version is garbled"),
            Start::Cut | Start::Garbled => Error::damaged(0, "the version is wrong or cut off"),
        })
    }

    /// The error for bytes that are not of this format. If they are of another, its name says so.
    pub fn refusal_of(self, bytes: &[u8]) -> Error {
        let error = Error::from(match self {
            Self::Archive => ErrorKind::NotAnArchive,
            Self::Dictionary => ErrorKind::NotADictionary,
            Self::View | Self::NamedView => ErrorKind::NotAView,
        });
        match Self::of(bytes) {
            Some(Self::Archive) => error.named("it is an archive"),
            Some(Self::Dictionary) => error.named("it is a dictionary"),
            Some(Self::View) if self == Self::NamedView => error.named("it is a plain view"),
            Some(Self::View) => error.named("it is a view"),
            Some(Self::NamedView) => error.named("it is a named view"),
            None => error,
        }
    }
}
