//! Whether the place of the root is a part of a topology.

use crate::text::NewickTree;

/// Whether trees that differ only in the place of their root are different.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rooting {
    /// They are: a topology is a set of clades.
    Rooted,
    /// They are not: a topology is a set of splits.
    Unrooted,
}

impl Rooting {
    /// What a tree says of itself by a mark, `[&R]` or `[&U]`. With no mark, it is unrooted if its
    /// root has three or more children.
    ///
    /// ```
    /// use treerank::topology::Rooting;
    ///
    /// assert_eq!(Rooting::of(&"(ash,elm,oak);".parse()?), Rooting::Unrooted);
    /// assert_eq!(Rooting::of(&"[&R] (ash,elm,oak);".parse()?), Rooting::Rooted);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn of(tree: &NewickTree) -> Self {
        match tree.marked_rooted().unwrap_or_else(|| tree.shape().children(0).nth(2).is_none()) {
            true => Self::Rooted,
            false => Self::Unrooted,
        }
    }
}
