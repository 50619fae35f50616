//! The families. Their trees cross as text, and their large numbers as little-endian bytes.

use std::sync::Arc;

use pyo3::prelude::*;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use treerank::{BigUint, FamilyName, FamilyVisitor, Form, Limits};

use crate::arguments::{Caps, Natural, Text};
use crate::error::Result;
use crate::work;

/// Up to these, no work takes long enough to be worth a thread.
const QUICK_SIZE: usize = 100;
const QUICK_ARITY: usize = 16;
const QUICK_TEXT_BYTES: usize = 256;
const QUICK_BLOB_BYTES: usize = 32;

/// A tree as text in a form.
type Written<'a> = (&'a str, Form);

/// `treerank::Family` without its type of tree.
trait AnyFamily: Send + Sync {
    fn count(&self, n: usize) -> treerank::Result<BigUint>;
    fn size(&self, tree: Written<'_>) -> treerank::Result<usize>;
    fn rank(&self, tree: Written<'_>) -> treerank::Result<BigUint>;
    fn unrank(&self, n: usize, rank: BigUint, to: Form) -> treerank::Result<String>;
    fn random(&self, n: usize, rng: &mut ChaCha8Rng, to: Form) -> treerank::Result<String>;
    fn encode(&self, tree: Written<'_>) -> treerank::Result<Vec<u8>>;
    fn decode(&self, blob: &[u8], to: Form) -> treerank::Result<String>;
    fn convert(&self, tree: Written<'_>, to: Form) -> treerank::Result<String>;
}

struct Erased<F>(F);

impl<F: treerank::Family> AnyFamily for Erased<F> {
    fn count(&self, n: usize) -> treerank::Result<BigUint> {
        self.0.count(n)
    }

    fn size(&self, (text, form): Written<'_>) -> treerank::Result<usize> {
        self.0.size(&self.0.parse(text, form)?)
    }

    fn rank(&self, (text, form): Written<'_>) -> treerank::Result<BigUint> {
        self.0.rank(&self.0.parse(text, form)?)
    }

    fn unrank(&self, n: usize, rank: BigUint, to: Form) -> treerank::Result<String> {
        self.0.format(&self.0.unrank(n, rank)?, to)
    }

    fn random(&self, n: usize, rng: &mut ChaCha8Rng, to: Form) -> treerank::Result<String> {
        self.0.format(&self.0.random(n, rng)?, to)
    }

    fn encode(&self, (text, form): Written<'_>) -> treerank::Result<Vec<u8>> {
        self.0.encode(&self.0.parse(text, form)?)
    }

    fn decode(&self, blob: &[u8], to: Form) -> treerank::Result<String> {
        self.0.format(&self.0.decode(blob)?, to)
    }

    fn convert(&self, (text, form): Written<'_>, to: Form) -> treerank::Result<String> {
        self.0.format(&self.0.parse(text, form)?, to)
    }
}

struct Erase(Limits);

impl FamilyVisitor for Erase {
    type Output = Arc<dyn AnyFamily>;

    fn visit<F: treerank::Family>(self, family: F) -> Self::Output {
        Arc::new(Erased(family.with_limits(self.0)))
    }
}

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
        Ok(self.run_on_tree(py, (tree, form), |family, tree| family.rank(tree))?.to_bytes_le())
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
