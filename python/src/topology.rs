//! Counting topologies.

use pyo3::prelude::*;
use treerank::topology::{self, Rooting, Taxa};

use crate::arguments::Caps;
use crate::error::Result;
use crate::tree::Tree;

/// How often each topology has come up.
#[pyclass(module = "treerank._native")]
pub struct Counter(topology::Counter);

#[pymethods]
impl Counter {
    #[new]
    fn new(rooted: Option<bool>, limits: Caps) -> Self {
        let rooting = rooted.map(|rooted| if rooted { Rooting::Rooted } else { Rooting::Unrooted });
        Self(topology::Counter::from_taxa(Taxa::new().with_limits(limits.0)).with_rooting(rooting))
    }

    fn add(&mut self, py: Python<'_>, tree: &Tree) -> Result<()> {
        Ok(py.detach(|| self.0.add(&tree.0).map(drop))?)
    }

    fn most_frequent(&self, py: Python<'_>) -> Result<Vec<(u64, String)>> {
        let row = |(count, key)| {
            py.check_signals()?;
            Ok((count, py.detach(|| self.0.taxa().tree(key).map(|tree| tree.to_string()))?))
        };
        self.0.most_frequent().map(row).collect()
    }
}
