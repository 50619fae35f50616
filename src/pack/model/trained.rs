//! A dictionary's model, of either version.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::context_tree::ContextTree;
use super::stored::Parts;
use super::words::Vocabulary;
use super::{frozen, phrases};
use crate::error::Result;

pub(in crate::pack) enum Model {
    Frozen(Box<frozen::Model>),
    Phrases(Box<phrases::Model>),
}

/// All that a dictionary holds.
pub(in crate::pack) struct Trained {
    pub version: u8,
    pub checksum: u32,
    /// The name and the bytes of each part.
    pub parts: Vec<(&'static str, usize)>,
    pub model: Model,
}

impl Trained {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut parts = Parts::open(bytes, phrases::stored::VERSION)?;
        let model = match parts.version {
            phrases::stored::VERSION => Model::Phrases(phrases::Model::read(&mut parts)?.into()),
            _ => Model::Frozen(frozen::Model::read(&mut parts)?.into()),
        };
        parts.finish()?;
        Ok(Self { version: parts.version, checksum: parts.checksum, parts: parts.lens, model })
    }
}

impl Model {
    pub fn vocabulary(&self) -> &Vocabulary {
        match self {
            Self::Frozen(model) => &model.vocabulary,
            Self::Phrases(model) => &model.vocabulary,
        }
    }

    pub fn trees(&self) -> &[ContextTree] {
        match self {
            Self::Frozen(model) => &model.trees,
            Self::Phrases(model) => &model.trees,
        }
    }
}
