//! The public face of a frozen model.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::frozen::stored::{self, Model};
use super::tag;
use crate::error::Result;

/// What many trees have in common, learned from samples, so that each can be packed alone.
///
/// A dictionary never changes. It is cheap to clone, and one serves all threads. Keep its
/// [bytes](Self::to_bytes) for as long as you keep any row that was packed with it.
///
/// **A dictionary holds labels of its samples in the clear**: any that stood in two or more of
/// them, and pieces of others. Guard it as you guard the samples.
#[derive(Clone)]
pub struct Dictionary(Arc<Stored>);

struct Stored {
    bytes: Vec<u8>,
    model: Model,
}

impl Dictionary {
    /// The dictionary that [`to_bytes`](Self::to_bytes) stored. All of it is checked. It has at most
    /// 16 MiB, and takes memory in proportion to its length.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let model = stored::read(bytes)?;
        Ok(Self(Arc::new(Stored { bytes: bytes.into(), model })))
    }

    /// The dictionary as bytes, with a version and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.bytes.clone()
    }

    /// The number by which rows name this dictionary: 23 bits of its checksum. See
    /// [`dictionary_id`](super::dictionary_id).
    pub fn id(&self) -> u32 {
        self.model().checksum % tag::IDS
    }

    pub(super) fn model(&self) -> &Model {
        &self.0.model
    }
}

impl PartialEq for Dictionary {
    fn eq(&self, other: &Self) -> bool {
        self.0.bytes == other.0.bytes
    }
}

impl Eq for Dictionary {}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Dictionary({:06x}, {} bytes)", self.id(), self.0.bytes.len())
    }
}
