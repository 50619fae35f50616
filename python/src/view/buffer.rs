//! The buffer of a view of either kind.

use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use treerank::Limits;
use treerank::view::{NamedView, Node, View};

use crate::error::{Failure, Result};
use crate::work;

#[derive(Clone, Copy)]
pub enum Kind {
    Labeled,
    Named(Limits),
}

#[expect(clippy::large_enum_variant, reason = "it lives on the stack for one query")]
pub enum Opened<'a> {
    Labeled(View<'a>),
    Named(NamedView<'a>),
}

impl<'a> Opened<'a> {
    pub fn new(bytes: &'a [u8], kind: Kind) -> Result<Self> {
        Ok(match kind {
            Kind::Labeled => Self::Labeled(View::open(bytes)?),
            Kind::Named(limits) => Self::Named(NamedView::open(bytes)?.with_limits(limits)),
        })
    }

    pub fn node_count(&self) -> usize {
        match self {
            Self::Labeled(view) => view.node_count(),
            Self::Named(view) => view.node_count(),
        }
    }

    pub fn node(&self, number: usize) -> Option<Node<'_, 'a>> {
        match self {
            Self::Labeled(view) => view.node(number),
            Self::Named(view) => view.node(number),
        }
    }

    pub fn named(&self) -> Result<&NamedView<'a>> {
        match self {
            Self::Labeled(_) => Err(Failure::wrong_type("only a NamedView finds a node by name")),
            Self::Named(view) => Ok(view),
        }
    }
}

pub struct Buffer {
    /// `None` once it has been released.
    pub array: Option<Py<PyArray1<u8>>>,
    pub kind: Kind,
}

impl Buffer {
    /// `read` must not let Python run.
    fn with_bytes<T>(&self, py: Python<'_>, read: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        let released = || Failure::invalid("the view has been released");
        let array = self.array.as_ref().ok_or_else(released)?.bind(py);
        read(array.try_readonly().map_err(Failure::invalid)?.as_slice().map_err(Failure::invalid)?)
    }

    /// `ask` must not let Python run.
    pub fn open<T>(&self, py: Python<'_>, ask: impl FnOnce(&Opened<'_>) -> Result<T>) -> Result<T> {
        self.with_bytes(py, |bytes| ask(&Opened::new(bytes, self.kind)?))
    }

    /// Like [`open`](Self::open), for work that is linear in `size`. Long work is done on a copy,
    /// without the GIL.
    pub fn open_for_long<T: Send + 'static>(
        &self,
        py: Python<'_>,
        size: usize,
        ask: impl FnOnce(&Opened<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        if size < work::LONG_LINEAR_WORK {
            return self.open(py, ask);
        }
        let (copy, kind) = (self.with_bytes(py, |bytes| Ok(bytes.to_vec()))?, self.kind);
        work::run(py, true, move || ask(&Opened::new(&copy, kind)?))
    }

    pub fn byte_len(&self, py: Python<'_>) -> Result<usize> {
        self.with_bytes(py, |bytes| Ok(bytes.len()))
    }
}
