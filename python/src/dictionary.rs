//! Training dictionaries, and packing with them.

use std::mem;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::prelude::*;
use treerank::Limits;
use treerank::pack::{self, Packer};

use crate::arguments::{Caps, Natural};
use crate::document::{Append, Document};
use crate::error::Result;
use crate::tree::Tree;
use crate::work;

/// A byte of a row usually stands for no more than this many nodes and bytes of labels.
const USUAL_GAIN: usize = 64;

/// Collects samples for a dictionary.
#[pyclass(module = "treerank._native")]
pub struct Trainer {
    trainer: pack::Trainer,
    limits: Limits,
}

#[pymethods]
impl Trainer {
    #[new]
    fn new(max_bytes: Option<Natural>, limits: Caps) -> Self {
        let mut trainer = pack::Trainer::new().with_limits(limits.0);
        if let Some(Natural(max_bytes)) = max_bytes {
            trainer = trainer.with_max_bytes(max_bytes);
        }
        Self { trainer, limits: limits.0 }
    }

    fn add(&mut self, py: Python<'_>, document: &Bound<'_, PyAny>) -> Result<()> {
        let document = Document::from_python(document, &self.limits)?;
        Ok(py.detach(|| self.trainer.add(&document))?)
    }

    fn add_tree(&mut self, py: Python<'_>, tree: &Tree) -> Result<()> {
        Ok(py.detach(|| self.trainer.add_newick(&tree.0))?)
    }

    /// The bytes of the dictionary. It uses up the samples.
    fn finish(&mut self, py: Python<'_>) -> Result<Vec<u8>> {
        let (trainer, is_awaited) = (mem::take(&mut self.trainer), Arc::new(AtomicBool::new(true)));
        let flag = is_awaited.clone();
        let go_on = move |_| match flag.load(Ordering::Relaxed) {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        };
        let trained = work::run(py, true, move || Ok(trainer.train_with_progress(go_on)));
        is_awaited.store(false, Ordering::Relaxed);
        Ok(trained?.expect("only an interruption stops the training").to_bytes())
    }
}

/// A dictionary, under some limits.
#[pyclass(frozen, module = "treerank._native")]
pub struct Dictionary {
    dictionary: pack::Dictionary,
    limits: Limits,
}

impl Dictionary {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        size: usize,
        bare: bool,
        job: impl FnOnce(Packer<'_>) -> treerank::Result<T> + Send + 'static,
    ) -> Result<T> {
        let (dictionary, limits) = (self.dictionary.clone(), self.limits);
        work::linear(py, size, move || {
            Ok(job(dictionary.packer().with_bare(bare).with_limits(limits))?)
        })
    }
}

#[pymethods]
impl Dictionary {
    #[new]
    fn new(py: Python<'_>, data: &[u8], limits: Caps) -> Result<Self> {
        Ok(Self { dictionary: py.detach(|| pack::Dictionary::from_bytes(data))?, limits: limits.0 })
    }

    fn to_bytes(&self) -> Vec<u8> {
        self.dictionary.to_bytes()
    }

    fn id(&self) -> u32 {
        self.dictionary.id()
    }

    fn pack(&self, py: Python<'_>, document: &Bound<'_, PyAny>, bare: bool) -> Result<Vec<u8>> {
        let document = Document::from_python(document, &self.limits)?;
        self.run(py, document.size(), bare, move |packer| packer.pack(&document))
    }

    fn pack_tree(&self, py: Python<'_>, tree: &Tree, bare: bool) -> Result<Vec<u8>> {
        let tree = tree.0.clone();
        self.run(py, tree.as_bytes().len(), bare, move |packer| packer.pack_newick(&tree))
    }

    fn unpack<'py>(&self, py: Python<'py>, row: &[u8], bare: bool) -> Result<Bound<'py, PyAny>> {
        let row = row.to_vec();
        let document = self.run(py, row.len().saturating_mul(USUAL_GAIN), bare, move |packer| {
            let mut document = Document::default();
            packer.unpack_seed(Append(&mut document), &row).map(|()| document)
        })?;
        Ok(document.to_python(py)?)
    }

    fn unpack_tree(&self, py: Python<'_>, row: &[u8], bare: bool) -> Result<Tree> {
        let (size, row) = (row.len().saturating_mul(USUAL_GAIN), row.to_vec());
        self.run(py, size, bare, move |packer| packer.unpack_newick(&row).map(Tree::from))
    }
}
