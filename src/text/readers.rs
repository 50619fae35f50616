//! The readers that keep state from one item to the next.

use super::newick::Scanner;
use super::table::Tables;

/// The state of the readers whose items span lines.
#[derive(Default)]
pub(crate) struct Readers {
    pub newick: Scanner,
    pub tables: Tables,
}
