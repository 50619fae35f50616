//! The public face of a trained model.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::frame;
use super::model::{Model, Trained};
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
    trained: Trained,
}

impl Dictionary {
    /// The dictionary that [`to_bytes`](Self::to_bytes) stored. All of it is checked. It has at most
    /// 16 MiB, and takes at most 100 times its length in memory, and 4 MiB.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let trained = Trained::read(bytes)?;
        Ok(Self(Arc::new(Stored { bytes: bytes.into(), trained })))
    }

    /// The dictionary as bytes, with a version and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.bytes.clone()
    }

    /// The number by which rows name this dictionary: 23 bits of its checksum. See
    /// [`dictionary_id`](super::dictionary_id).
    #[inline]
    pub fn id(&self) -> u32 {
        self.0.trained.checksum % frame::IDS
    }

    /// The version of its format. Training makes version 2, which release 1.1 cannot read.
    pub fn version(&self) -> u8 {
        self.0.trained.version
    }

    /// What it knows, for people to read.
    pub fn contents(&self) -> Contents<'_> {
        let (words, trees) = (&self.model().vocabulary().words.labels, self.model().trees());
        let (mut forms, mut pieces) = (Vec::new(), 0);
        if let Model::Phrases(model) = self.model() {
            let keys = |(_, keys): (_, &[u32])| keys.iter().map(|&key| words.get(key)).collect();
            (forms, pieces) = (model.forms.iter().map(keys).collect(), model.pieces.len() as usize);
        }
        let contexts = trees.iter().map(|tree| tree.contexts()).sum();
        let parts = self.0.trained.parts.clone();
        Contents { parts, words: words.iter().collect(), forms, pieces, contexts }
    }

    #[inline]
    pub(super) fn model(&self) -> &Model {
        &self.0.trained.model
    }
}

/// What a [`Dictionary`] knows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contents<'d> {
    /// The name and the bytes of each part, which add up to its length. They are `words`, `forms`,
    /// `pieces`, several that begin with `odds`, and some small ones.
    pub parts: Vec<(&'static str, usize)>,
    /// The whole labels, the most widespread first. Those that are UTF-8 are strings and keys.
    pub words: Vec<&'d [u8]>,
    /// The lists of keys that maps are known to have, the most widespread first.
    pub forms: Vec<Vec<&'d [u8]>>,
    /// The number of strings in which other labels are spelled.
    pub pieces: usize,
    /// The number of places for which it has odds of their own.
    pub contexts: usize,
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
