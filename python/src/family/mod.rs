//! The families. Their trees cross as text, and their large numbers as little-endian bytes.

mod erased;
mod ranks;

use std::sync::Arc;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use treerank::{BigUint, FamilyName, Form};

use self::erased::{AnyFamily, Erase, Written};
use self::ranks::Ranks;
use crate::arguments::{Caps, Natural, Text};
use crate::error::{Failure, Result};
use crate::tree::Tree;
use crate::{pace, work};

/// Up to these, no work takes long enough to be worth a thread.
const QUICK_SIZE: usize = 100;
const QUICK_ARITY: usize = 16;
const QUICK_TEXT_BYTES: usize = 256;
const QUICK_BLOB_BYTES: usize = 32;

/// The name of each family, with `:D` for an arity.
#[pyfunction]
pub fn family_names() -> Vec<String> {
    let pattern = |name: &FamilyName| [name.stem(), name.arity().map_or("", |_| ":D")].concat();
    FamilyName::ALL.iter().map(pattern).collect()
}

/// One family, under some limits.
#[pyclass(frozen, module = "treerank._native")]
pub struct Family {
    name: FamilyName,
    family: Arc<dyn AnyFamily>,
}

impl Family {
    fn form(&self, asked: Option<Text>) -> treerank::Result<Form> {
        asked.map_or(Ok(self.name.forms()[0]), |name| name.0.parse())
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        is_small: bool,
        job: impl FnOnce(&dyn AnyFamily) -> treerank::Result<T> + Send + 'static,
    ) -> Result<T> {
        let is_quick = is_small && self.name.arity().is_none_or(|arity| arity <= QUICK_ARITY);
        let family = self.family.clone();
        work::run(py, !is_quick, move || Ok(job(&*family)?))
    }

    fn run_on_tree<T: Send + 'static>(
        &self,
        py: Python<'_>,
        (Text(text), form): (Text, Option<Text>),
        job: impl FnOnce(&dyn AnyFamily, Written<'_>) -> treerank::Result<T> + Send + 'static,
    ) -> Result<T> {
        let form = self.form(form)?;
        // In these two forms a short text can stand for a large tree.
        let is_small = text.len() <= QUICK_TEXT_BYTES && !matches!(form, Form::Rank | Form::Record);
        self.run(py, is_small, move |family| job(family, (&text, form)))
    }

    /// What `job` makes of `state` with each of some inputs in turn. An interruption stops it.
    fn fold<S: Send + 'static, I>(
        &self,
        py: Python<'_>,
        mut state: S,
        inputs: impl IntoIterator<Item = I> + Send + 'static,
        mut job: impl FnMut(&dyn AnyFamily, &mut S, I) -> Result<()> + Send + 'static,
    ) -> Result<S> {
        let family = self.family.clone();
        work::stoppable(py, true, move |waiter| {
            let mut wanted = inputs.into_iter().take_while(|_| !waiter.has_left());
            wanted.try_for_each(|input| job(&*family, &mut state, input)).map(|()| state)
        })
    }

    fn ranks_fit_a_word(&self, py: Python<'_>, n: usize) -> Result<bool> {
        let count = self.run(py, n <= QUICK_SIZE, move |family| family.count(n))?;
        Ok(count <= BigUint::from(u64::MAX) + 1u8)
    }
}

/// Room for the results that a caller has asked for, or a `MemoryError`.
fn room_for<T>(count: usize) -> PyResult<Vec<T>> {
    let mut results = Vec::new();
    results.try_reserve_exact(count).map_err(|_| PyMemoryError::new_err("too many trees"))?;
    Ok(results)
}

fn in_item(item: usize) -> impl FnOnce(treerank::Error) -> Failure {
    move |error| Failure::from(error).in_item(item)
}

#[pymethods]
impl Family {
    #[new]
    fn new(name: Text, limits: Caps) -> Result<Self> {
        let name: FamilyName = name.0.parse()?;
        Ok(Self { name, family: name.visit(Erase(limits.0)) })
    }

    fn name(&self) -> String {
        self.name.to_string()
    }

    fn forms(&self) -> Vec<&'static str> {
        self.name.forms().iter().map(|form| form.name()).collect()
    }

    fn count(&self, py: Python<'_>, n: Natural) -> Result<Vec<u8>> {
        Ok(self.run(py, n.0 <= QUICK_SIZE, move |family| family.count(n.0))?.to_bytes_le())
    }

    fn size(&self, py: Python<'_>, tree: Text, form: Option<Text>) -> Result<usize> {
        self.run_on_tree(py, (tree, form), |family, tree| family.size(tree))
    }

    fn rank(&self, py: Python<'_>, tree: Text, form: Option<Text>) -> Result<Vec<u8>> {
        Ok(self.run_on_tree(py, (tree, form), |family, tree| family.rank(tree))?.1.to_bytes_le())
    }

    fn unrank(&self, py: Python<'_>, n: Natural, rank: &[u8], to: Option<Text>) -> Result<String> {
        let (rank, to) = (BigUint::from_bytes_le(rank), self.form(to)?);
        self.run(py, n.0 <= QUICK_SIZE, move |family| family.unrank(n.0, rank, to))
    }

    fn random(
        &self,
        py: Python<'_>,
        n: Natural,
        key: [u8; 32],
        to: Option<Text>,
    ) -> Result<String> {
        let (mut rng, to) = (ChaCha8Rng::from_seed(key), self.form(to)?);
        self.run(py, n.0 <= QUICK_SIZE, move |family| family.random(n.0, &mut rng, to))
    }

    /// The trees are text, or `Tree`s for their Newick.
    fn rank_many<'py>(
        &self,
        trees: &Bound<'py, PyAny>,
        form: Option<Text>,
    ) -> Result<Bound<'py, PyAny>> {
        let (py, form) = (trees.py(), self.form(form)?);
        let trees = pace::gather(trees, |tree| match tree.cast::<Tree>() {
            Ok(tree) => Ok((tree.get().0.to_string(), Form::Newick)),
            Err(_) => Ok((Text::of(tree)?.0.to_string(), form)),
        })?;
        let (start, trees) = ((Ranks::Words(Vec::new()), None), trees.into_iter().enumerate());
        let (ranks, largest) =
            self.fold(py, start, trees, |family, (ranks, largest), (item, (text, form))| {
                let (n, rank) = family.rank((&text, form)).map_err(in_item(item))?;
                *largest = Some(n).max(*largest);
                ranks.push(rank);
                Ok(())
            })?;
        let fit = largest.map_or(Ok(true), |n| self.ranks_fit_a_word(py, n))?;
        Ok(ranks.into_array(py, fit)?)
    }

    fn unrank_many<'py>(
        &self,
        n: Natural,
        ranks: &Bound<'py, PyAny>,
        to: Option<Text>,
    ) -> Result<Bound<'py, PyList>> {
        let (py, to) = (ranks.py(), self.form(to)?);
        let ranks = Ranks::of(ranks)?.into_numbers().enumerate();
        let trees = self.fold(py, Vec::new(), ranks, move |family, trees, (item, rank)| {
            family.unrank(n.0, rank, to).map(|tree| trees.push(tree)).map_err(in_item(item))
        })?;
        Ok(pace::list(py, trees)?)
    }

    fn random_many<'py>(
        &self,
        py: Python<'py>,
        n: Natural,
        count: Natural,
        key: [u8; 32],
        to: Option<Text>,
    ) -> Result<Bound<'py, PyList>> {
        let (mut rng, to) = (ChaCha8Rng::from_seed(key), self.form(to)?);
        let trees = self.fold(py, room_for(count.0)?, 0..count.0, move |family, trees, _| {
            Ok(family.random(n.0, &mut rng, to).map(|tree| trees.push(tree))?)
        })?;
        Ok(pace::list(py, trees)?)
    }

    fn random_ranks<'py>(
        &self,
        py: Python<'py>,
        n: Natural,
        count: Natural,
        key: [u8; 32],
    ) -> Result<Bound<'py, PyAny>> {
        let (mut rng, fit) = (ChaCha8Rng::from_seed(key), self.ranks_fit_a_word(py, n.0)?);
        let room = Ranks::Words(room_for(count.0)?);
        let ranks = self.fold(py, room, 0..count.0, move |family, ranks, _| {
            Ok(family.random_rank(n.0, &mut rng).map(|rank| ranks.push(rank))?)
        })?;
        Ok(ranks.into_array(py, fit)?)
    }

    fn encode(&self, py: Python<'_>, tree: Text, form: Option<Text>) -> Result<Vec<u8>> {
        self.run_on_tree(py, (tree, form), |family, tree| family.encode(tree))
    }

    fn decode(&self, py: Python<'_>, blob: &[u8], to: Option<Text>) -> Result<String> {
        let (blob, to) = (blob.to_vec(), self.form(to)?);
        self.run(py, blob.len() <= QUICK_BLOB_BYTES, move |family| family.decode(&blob, to))
    }

    fn convert(
        &self,
        py: Python<'_>,
        tree: Text,
        form: Option<Text>,
        to: Option<Text>,
    ) -> Result<String> {
        let to = self.form(to)?;
        self.run_on_tree(py, (tree, form), move |family, tree| family.convert(tree, to))
    }
}
