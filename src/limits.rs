//! Caps on the memory and time that an input may ask for.

use core::fmt;

/// The most nodes that any tree can have, so that ids fit 32 bits and bit positions fit 31.
pub(crate) const MAX_NODES: usize = 1 << 30;

/// One of the caps in [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Nodes in one tree, leaves included. 2²⁶ by default, and at most 2³⁰.
    Nodes,
    /// The size n for big-integer counts and ranks, whose cost is not linear. 100,000 by default,
    /// and at most 2³⁰. Work that grows faster than a rank's gets a fraction of it.
    Exact,
    /// The size n of a twintree that is counted, ranked, sampled or coded. 20,000 by default, and
    /// at most 2²⁰.
    Twintree,
    /// Bytes of text held at once: one tree, one line, one archive block, or the labels of one
    /// packed row. 2³⁰ by default, and at most 2³¹ − 1.
    BlockBytes,
    /// How deeply a value may nest when it is packed or unpacked through serde, which recurses.
    /// Each list, map, struct, variant, newtype and `Some` is a level. 256 by default, and at most
    /// 2¹⁶. A higher limit needs a larger stack. The nodes of a [`Tree`](crate::Tree) do not count.
    Depth,
    /// The size n of a tree that is counted, ranked, sampled or coded in the families `unordered`,
    /// `free`, `unordered-binary` and `multifurcating`. 1,000 by default, and at most 2¹⁴.
    ///
    /// Their tables grow with n³, to about 100 MB at the default, and with `std` they are kept until
    /// the process ends. [Canonical order](crate::OrderedTree::canonical) gives a key at any size.
    Unordered,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nodes => "nodes in a tree",
            Self::Exact => "n in exact arithmetic",
            Self::Twintree => "n of a twintree",
            Self::BlockBytes => "bytes of text held at once",
            Self::Depth => "the depth of a value",
            Self::Unordered => "n of an unordered tree (canonical order gives a key at any size)",
        })
    }
}

/// Caps that are checked before memory is allocated or long work begins.
///
/// ```
/// use treerank::{Binary, Family, Limit, Limits};
///
/// let small = Binary.with_limits(Limits::new().with(Limit::Nodes, 5));
/// assert!(small.decode(&[0x02]).is_ok()); // 5 nodes, leaves included
/// assert!(small.decode(&[0x05]).is_err()); // 7 nodes
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits([usize; 6]);

impl Limits {
    const CEILINGS: [usize; 6] = [MAX_NODES, MAX_NODES, 1 << 20, (1 << 31) - 1, 1 << 16, 1 << 14];

    /// The defaults, which each [`Limit`] states.
    pub const fn new() -> Self {
        Self([1 << 26, 100_000, 20_000, 1 << 30, 256, 1000])
    }

    /// Sets one cap. A value past the most that the cap can be is lowered to that.
    #[must_use]
    pub const fn with(mut self, limit: Limit, max: usize) -> Self {
        let ceiling = Self::CEILINGS[limit as usize];
        self.0[limit as usize] = if max < ceiling { max } else { ceiling };
        self
    }

    /// The value of one cap.
    pub const fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
