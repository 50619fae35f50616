//! Counting trees by their topologies.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::rooting::Rooting;
use super::taxa::Taxa;
use crate::base::interner::Interner;
use crate::error::{Error, ErrorKind, Hint, Result, check_range};
use crate::limits::MAX_NODES;
use crate::text::NewickTree;

/// How often each topology has come up. A distinct one takes its key and about 40 bytes.
///
/// The list of taxa grows as new names come. See the [module](super) for an example.
#[derive(Clone, Debug, Default)]
pub struct Counter {
    taxa: Taxa,
    /// The rooting that was asked for, and that of the trees so far.
    asked: Option<Rooting>,
    found: Option<Rooting>,
    keys: Interner,
    counts: Vec<u64>,
}

impl Counter {
    /// A counter with no taxa, which takes each tree to be as [`Rooting::of`] says.
    pub fn new() -> Self {
        Self::default()
    }

    /// A counter whose list begins with `taxa`, and which is under its limits.
    pub fn from_taxa(taxa: Taxa) -> Self {
        Self { taxa, ..Self::default() }
    }

    /// This counter, taking every further tree to be so, whatever the tree says. `None` follows
    /// [`Rooting::of`].
    #[must_use]
    pub fn with_rooting(self, rooting: impl Into<Option<Rooting>>) -> Self {
        Self { asked: rooting.into(), ..self }
    }

    /// Counts a tree, adds its new names to the list, and returns its key.
    ///
    /// It fails on a leaf that has no name or is repeated, and on a tree that is rooted where those
    /// before it are not, or the other way round. A tree that fails leaves the counter as it was.
    pub fn add(&mut self, tree: &NewickTree) -> Result<&[u8]> {
        let rooting = self.asked.unwrap_or_else(|| Rooting::of(tree));
        if self.found.is_some_and(|found| found != rooting) {
            let cause = match rooting {
                Rooting::Rooted => "this tree is rooted, but those before it are unrooted",
                Rooting::Unrooted => "this tree is unrooted, but those before it are rooted",
            };
            return Err(Error::syntax(cause).at(tree.position()).hinted(Hint::Rooting));
        }
        check_range(self.counts.len() as u64, 0, MAX_NODES as u64)?;
        let key = self.taxa.key(tree, rooting).or_else(|error| match error.kind() {
            ErrorKind::UnknownName => {
                let known = self.taxa.names().len();
                let key = self.taxa.add_leaves(tree).and_then(|()| self.taxa.key(tree, rooting));
                key.inspect_err(|_| self.taxa.truncate(known))
            }
            _ => Err(error),
        })?;
        let (number, is_new) = self.keys.add(&key);
        self.counts.extend(is_new.then_some(0));
        self.counts[number as usize] += 1;
        self.found = Some(rooting);
        Ok(self.keys.get(number))
    }

    /// The taxa over which the keys are.
    pub fn taxa(&self) -> &Taxa {
        &self.taxa
    }

    /// How the trees were taken, once there is one.
    pub fn rooting(&self) -> Option<Rooting> {
        self.found
    }

    /// Each topology's count and key, the most frequent first, and otherwise in the order in which
    /// they first came.
    pub fn most_frequent(&self) -> impl ExactSizeIterator<Item = (u64, &[u8])> {
        let mut order: Vec<u32> = (0..self.counts.len() as u32).collect();
        order.sort_by_key(|&number| Reverse(self.counts[number as usize]));
        order.into_iter().map(|number| (self.counts[number as usize], self.keys.get(number)))
    }
}
