//! Counting topologies, and choosing the trees that count.

use std::convert::Infallible;
use std::num::NonZeroU64;

use pyo3::prelude::*;
use treerank::text::{self, Burnin};
use treerank::topology::{self, Rooting, Taxa};

use crate::arguments::Caps;
use crate::error::{Result, explain};
use crate::tree::Tree;

/// Says of each tree of a run whether it is kept.
#[pyclass(module = "treerank._native")]
pub struct Sampler(text::Sampler);

impl Sampler {
    fn of(burnin: Burnin, every: NonZeroU64, count: u64) -> Self {
        let Ok(sampler) = text::Sampler::new(burnin, every, || Ok::<_, Infallible>(count));
        Self(sampler)
    }
}

#[pymethods]
impl Sampler {
    #[staticmethod]
    fn after_trees(trees: u64, every: NonZeroU64) -> Self {
        Self::of(Burnin::trees(trees), every, 0)
    }

    /// For a run of `count` trees.
    #[staticmethod]
    fn after_share(share: f64, count: u64, every: NonZeroU64) -> Result<Self> {
        Ok(Self::of(Burnin::share(share)?, every, count))
    }

    fn keeps_next(&mut self) -> bool {
        self.0.keeps_next()
    }

    fn has_kept(&self) -> bool {
        self.0.has_kept()
    }
}

/// How often each topology has come up.
#[pyclass(module = "treerank._native")]
pub struct Counter(topology::Counter);

impl Counter {
    fn spelled<'a, N>(
        &self,
        py: Python<'_>,
        rows: impl Iterator<Item = (N, &'a [u8])>,
    ) -> Result<Vec<(N, String)>> {
        let row = |(amount, key)| {
            py.check_signals()?;
            Ok((amount, py.detach(|| self.0.taxa().tree(key).map(|tree| tree.to_string()))?))
        };
        rows.map(row).collect()
    }
}

#[pymethods]
impl Counter {
    #[new]
    fn new(rooted: Option<bool>, weights: bool, limits: Caps) -> Self {
        let rooting = rooted.map(|rooted| if rooted { Rooting::Rooted } else { Rooting::Unrooted });
        let counter = topology::Counter::from_taxa(Taxa::new().with_limits(limits.0));
        Self(counter.with_rooting(rooting).with_weights(weights))
    }

    /// Counts a tree, and gives any warnings.
    fn add(&mut self, py: Python<'_>, tree: &Tree) -> Result<Vec<String>> {
        py.detach(|| self.0.add(&tree.0).map(drop))?;
        Ok(self.0.take_doubts().iter().map(explain).collect())
    }

    fn most_frequent(&self, py: Python<'_>) -> Result<Vec<(u64, String)>> {
        self.spelled(py, self.0.most_frequent())
    }

    fn heaviest(&self, py: Python<'_>) -> Result<Vec<(f64, String)>> {
        self.spelled(py, self.0.heaviest())
    }
}
