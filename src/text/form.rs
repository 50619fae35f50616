//! The names of the text forms.

use core::fmt;
use core::str::FromStr;

use crate::error::{Error, Result};

/// A way to write a tree as text. [`Family::forms`](crate::Family::forms) says which a family has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// `((0,2),1);`
    Newick,
    /// The tree's permutation: `3 2 0 1`.
    Perm,
    /// An increasing tree's walk, with `^` for a step up: `134^^2^^`.
    Caterpillar,
    /// Each node's parent, with −1 for the root: `-1 0 1 1 3`.
    Parents,
    /// The roots `t0 t1` of two search trees, then a line `k l0 r0 l1 r1` for each node.
    Table,
    /// The size and the rank: `3 2`.
    Rank,
    /// The bit string, for output only: `0b010`.
    Bits,
    /// The blob in hexadecimal: `0x05`.
    Blob,
    /// The record in hexadecimal: `0x0405`.
    Record,
    /// A table with a row of id and parent for each node.
    Edges,
    /// The notation of the Penn Treebank and of tree-sitter: `(S (NP the wren) sings)`.
    Brackets,
}

impl Form {
    /// Every form.
    pub const ALL: &[Self] = &[
        Self::Newick,
        Self::Perm,
        Self::Caterpillar,
        Self::Parents,
        Self::Table,
        Self::Rank,
        Self::Bits,
        Self::Blob,
        Self::Record,
        Self::Edges,
        Self::Brackets,
    ];

    /// Whether the form gives each node a name, and can hold a tree of any shape. These are
    /// `newick`, `edges`, `brackets`, and `parents`, whose names are the nodes' numbers.
    pub const fn has_names(self) -> bool {
        matches!(self, Self::Newick | Self::Edges | Self::Brackets | Self::Parents)
    }

    /// The form's name in lower case, which `Display` writes and `FromStr` reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Newick => "newick",
            Self::Perm => "perm",
            Self::Caterpillar => "caterpillar",
            Self::Parents => "parents",
            Self::Table => "table",
            Self::Rank => "rank",
            Self::Bits => "bits",
            Self::Blob => "blob",
            Self::Record => "record",
            Self::Edges => "edges",
            Self::Brackets => "brackets",
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Form {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|form| form.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| Error::syntax("not the name of a text form").named(name))
    }
}
