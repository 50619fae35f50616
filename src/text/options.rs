//! How a text of trees is read.

use super::column::Column;
use crate::limits::Limits;

/// The options of a [`TreeReader`](crate::TreeReader). A form ignores those that are not for it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    pub(super) limits: Limits,
    pub(super) skip_bad: bool,
    pub(super) strict: bool,
    pub(super) column: Option<Column>,
    pub(super) columns: Option<[Column; 2]>,
    pub(super) first_id: Option<u32>,
    pub(super) unrooted: bool,
}

impl ReadOptions {
    /// The default limits, and every choice left to the text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets whether a bad tree is a [`Notice`](crate::Notice) instead of an error. A failure to
    /// read and a limit that is passed are always errors.
    #[must_use]
    pub fn with_skip_bad(self, skip_bad: bool) -> Self {
        Self { skip_bad, ..self }
    }

    /// For `newick`: sets whether text that is neither Newick nor NEXUS is an error, instead of
    /// being passed over.
    #[must_use]
    pub fn with_strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// For `newick` in a table: reads only the trees of this column.
    #[must_use]
    pub fn with_column(self, column: Column) -> Self {
        Self { column: Some(column), ..self }
    }

    /// For `edges`: takes the ids and their parents from these columns.
    #[must_use]
    pub fn with_columns(self, id: Column, parent: Column) -> Self {
        Self { columns: Some([id, parent]), ..self }
    }

    /// For `parents`: sets the number of the first node. If it is not 0, then 0 marks a root.
    /// Without this it is 0, and an array that seems to count from 1 is an error.
    #[must_use]
    pub fn with_first_id(self, first_id: u32) -> Self {
        Self { first_id: Some(first_id), ..self }
    }

    /// For the family `phylogeny`: sets whether trees with names are taken as unrooted. A root may
    /// then have three children, and each tree is rooted anew at its first name.
    #[must_use]
    pub fn with_unrooted_phylogenies(self, unrooted: bool) -> Self {
        Self { unrooted, ..self }
    }
}
