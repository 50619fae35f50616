//! The two kinds of text that a row is made of.

use treerank::pack::{Flat, Packer, Stored};
use treerank::{Limits, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Json,
    Newick,
}

impl Format {
    pub fn flatten(self, text: &str, limits: Limits) -> Result<Flat> {
        match self {
            Self::Json => Flat::from_json(text, limits),
            Self::Newick => Flat::from_newick(&text.parse()?, limits),
        }
    }

    pub fn pack(self, packer: Packer<'_>, text: &str) -> Result<Vec<u8>> {
        match self {
            Self::Json => packer.pack_json(text),
            Self::Newick => packer.pack_newick(&text.parse()?),
        }
    }

    pub fn unpack(self, packer: Packer<'_>, row: &[u8]) -> Result<String> {
        match self {
            Self::Json => packer.unpack_json(row),
            Self::Newick => packer.unpack_newick(row).map(|tree| tree.to_string()),
        }
    }

    pub fn write(self, value: Stored<'_, '_>) -> Result<String> {
        match self {
            Self::Json => value.to_json(),
            Self::Newick => value.to_newick().map(|tree| tree.to_string()),
        }
    }
}
