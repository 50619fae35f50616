//! Counting a value, or all values of a page, against the limits.

use crate::error::Result;
use crate::limits::{Limit, Limits};

/// The nodes so far, and the bytes of their labels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub limits: Limits,
    pub nodes: u64,
    pub bytes: u64,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, nodes: 0, bytes: 0 }
    }

    /// For an encoder, whose input has been counted already.
    pub fn unlimited() -> Self {
        Self::new(Limits::new().with(Limit::Nodes, usize::MAX).with(Limit::BlockBytes, usize::MAX))
    }

    /// Counts a node with a label of `len` bytes.
    #[inline]
    pub fn spend(&mut self, len: usize) -> Result<()> {
        self.spend_all(1, len as u64)
    }

    #[inline]
    pub fn spend_all(&mut self, nodes: u64, bytes: u64) -> Result<()> {
        self.nodes += nodes;
        self.bytes += bytes;
        let most = |limit| self.limits.get(limit) as u64;
        if self.nodes > most(Limit::Nodes) || self.bytes > most(Limit::BlockBytes) {
            return self.refuse();
        }
        Ok(())
    }

    #[cold]
    fn refuse(&self) -> Result<()> {
        self.limits.check(Limit::Nodes, self.nodes)?;
        self.check_label(0)
    }

    /// The most bytes that the next label may have.
    #[inline]
    pub fn room(&self) -> usize {
        self.limits.get(Limit::BlockBytes).saturating_sub(self.bytes as usize)
    }

    /// Fails if there is no room for a label of `len` bytes.
    #[inline]
    pub fn check_label(&self, len: usize) -> Result<()> {
        self.limits.check(Limit::BlockBytes, self.bytes + len as u64)
    }
}
