//! The readers that keep state from one item to the next.

use super::form::Form;
use super::named::NamedTrees;
use super::newick::LeafNumbers;
use super::options::ReadOptions;
use super::table::Tables;

/// The state of the readers whose items span lines, or depend on those before them.
pub(crate) struct Readers {
    /// Gives a tree in any form with names as Newick.
    pub newick: NamedTrees,
    pub leaves: LeafNumbers,
    pub tables: Tables,
}

impl Readers {
    /// The readers of a stream of trees.
    pub fn new(form: Form, options: &ReadOptions) -> Self {
        let newick = NamedTrees::new(form, options);
        Self { newick, leaves: LeafNumbers::new(options.unrooted), tables: Tables::default() }
    }

    /// The readers of a text that is one tree and nothing else.
    pub fn strict(form: Form) -> Self {
        Self::new(form, &ReadOptions::new().with_strict(true))
    }
}
