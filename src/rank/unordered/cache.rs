//! Tables of big counts, which are kept so that only the first tree of a size pays for them.

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::{
    boxed::Box,
    sync::atomic::{AtomicU32, Ordering},
    sync::{OnceLock, PoisonError, RwLock, TryLockError},
};

/// A table with a row for each size, shared by all threads until the process ends. Without `std`
/// there is no lock to share it under, so each use builds it again.
pub(super) struct Cache<Row> {
    /// Appends the next row.
    grow: fn(&mut Vec<Row>),
    #[cfg(feature = "std")]
    table: Table<Row>,
}

/// Rows under a lock. A forked child inherits the lock but not the threads that hold it, so a process
/// waits for it only once it has seen it free.
#[cfg(feature = "std")]
struct Table<Row> {
    rows: RwLock<Vec<Row>>,
    /// The process that has last seen the lock free.
    owner: AtomicU32,
    /// For a process that found it held.
    spare: OnceLock<Box<Self>>,
}

#[cfg(feature = "std")]
impl<Row> Table<Row> {
    const fn new(owner: u32) -> Self {
        Self { rows: RwLock::new(Vec::new()), owner: AtomicU32::new(owner), spare: OnceLock::new() }
    }

    /// The rows whose lock this process can wait for.
    fn rows_for(&self, process: u32) -> &RwLock<Vec<Row>> {
        let mut table = self;
        while table.owner.load(Ordering::Relaxed) != process {
            match table.rows.try_write() {
                Err(TryLockError::WouldBlock) => {
                    table = table.spare.get_or_init(|| Box::new(Self::new(process)));
                }
                _free => table.owner.store(process, Ordering::Relaxed),
            }
        }
        &table.rows
    }
}

/// The id of no process. Where there is no fork, and perhaps no id, it stands for the only one.
#[cfg(feature = "std")]
const NO_PROCESS: u32 = 0;

impl<Row> Cache<Row> {
    pub const fn new(grow: fn(&mut Vec<Row>)) -> Self {
        Self {
            grow,
            #[cfg(feature = "std")]
            table: Table::new(NO_PROCESS),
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
        let rows = self.table.rows_for(if cfg!(unix) { std::process::id() } else { NO_PROCESS });
        // Rows are appended whole, so a panic elsewhere leaves the table valid.
        let read = || rows.read().unwrap_or_else(PoisonError::into_inner);
        if read().len() <= last {
            self.fill(&mut rows.write().unwrap_or_else(PoisonError::into_inner), last);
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
