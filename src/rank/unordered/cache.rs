//! Tables of big counts, which are kept so that only the first tree of a size pays for them.

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::sync::{PoisonError, RwLock};

/// A table with a row for each size, shared by all threads until the process ends. Without `std`
/// there is no lock to share it under, so each use builds it again.
pub(super) struct Cache<Row> {
    /// Appends the next row.
    grow: fn(&mut Vec<Row>),
    #[cfg(feature = "std")]
    rows: RwLock<Vec<Row>>,
}

impl<Row> Cache<Row> {
    pub const fn new(grow: fn(&mut Vec<Row>)) -> Self {
        Self {
            grow,
            #[cfg(feature = "std")]
            rows: RwLock::new(Vec::new()),
        }
    }

    fn fill(&self, rows: &mut Vec<Row>, last: usize) {
        while rows.len() <= last {
            (self.grow)(rows);
        }
    }

    /// Gives `work` the rows from 0 to at least `last`. It must not use this cache itself.
    #[cfg(feature = "std")]
    pub fn with<R>(&self, last: usize, work: impl FnOnce(&[Row]) -> R) -> R {
        // Rows are appended whole, so a panic elsewhere leaves the table valid.
        let read = || self.rows.read().unwrap_or_else(PoisonError::into_inner);
        if read().len() <= last {
            self.fill(&mut self.rows.write().unwrap_or_else(PoisonError::into_inner), last);
        }
        work(&read())
    }

    #[cfg(not(feature = "std"))]
    pub fn with<R>(&self, last: usize, work: impl FnOnce(&[Row]) -> R) -> R {
        let mut rows = Vec::new();
        self.fill(&mut rows, last);
        work(&rows)
    }
}
