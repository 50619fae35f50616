//! Permutations.

use alloc::vec;
use alloc::vec::Vec;

use super::bits::Bits;
use crate::error::{ErrorKind, Result, check_capacity, check_range};

/// An ordering of 0, 1, …, n − 1.
///
/// ```
/// use treerank::Permutation;
///
/// let p = Permutation::new(vec![3, 2, 0, 1])?;
/// assert_eq!(p.inverse().as_slice(), [2, 3, 1, 0]);
/// assert_eq!(p, "[4, 3, 1, 2]".parse()?);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Permutation(pub(crate) Vec<u32>);

impl Permutation {
    /// Checks that `items` holds each of 0, 1, …, n − 1 once.
    pub fn new(items: Vec<u32>) -> Result<Self> {
        Self::counted_from(0, items)
    }

    /// The permutation of `items`, which hold each of `first`, `first` + 1, … once.
    pub(crate) fn counted_from(first: u32, mut items: Vec<u32>) -> Result<Self> {
        check_capacity(items.len())?;
        check_distinct(&items, first, items.len())?;
        items.iter_mut().for_each(|item| *item -= first);
        Ok(Self(items))
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The items in order.
    pub fn as_slice(&self) -> &[u32] {
        &self.0
    }

    /// The items in order.
    pub fn into_vec(self) -> Vec<u32> {
        self.0
    }

    /// The permutation that gives each item's position.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let mut positions = vec![0; self.len()];
        for (position, &item) in self.0.iter().enumerate() {
            positions[item as usize] = position as u32;
        }
        Self(positions)
    }

    /// The items from last to first.
    #[must_use]
    pub fn reverse(&self) -> Self {
        Self(self.0.iter().rev().copied().collect())
    }

    /// Each item k replaced by n − 1 − k.
    #[must_use]
    pub fn complement(&self) -> Self {
        Self(self.0.iter().map(|item| self.len() as u32 - 1 - item).collect())
    }
}

/// Checks that `labels` are distinct, and among the `count` numbers from `first` on.
pub(super) fn check_distinct(labels: &[u32], first: u32, count: usize) -> Result<()> {
    let mut seen = Bits::zeros(count);
    for &label in labels {
        check_range(label.into(), first.into(), u64::from(first) + count as u64 - 1)?;
        if seen.get((label - first) as usize) {
            return Err(ErrorKind::RepeatedLabel { label: label.into() }.into());
        }
        seen.or((label - first) as usize, true);
    }
    Ok(())
}
