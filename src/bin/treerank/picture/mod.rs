//! Drawing trees whose values are their labels.

pub mod svg;
pub mod terminal;

/// A node's text, which has no control characters. `None` for a child that is absent.
pub type Picture = treerank::Tree<Option<String>>;
