//! A tree that is queried in a Python buffer.
//!
//! Python may change the buffer between two queries. So each query opens the view anew, in constant
//! time, and holds the GIL, and nothing that was read from the buffer is kept.

use std::borrow::Cow;

use numpy::{PyArray1, PyArrayMethods};
use pyo3::exceptions::{PyIndexError, PyOverflowError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use treerank::view::{self, Node};
use treerank::{NewickNode, NewickTree};

use crate::arguments::{Natural, Text};
use crate::error::{Result, invalid};
use crate::tree::Tree;
use crate::work;

const NO_SUCH_NODE: &str = "the view has no node with this number";

/// A node's number, which may yet be too large for the view.
struct Number(usize);

impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    fn extract(number: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        number.extract().map(Self).map_err(|error: PyErr| {
            match error.is_instance_of::<PyOverflowError>(number.py()) {
                true => PyIndexError::new_err(NO_SUCH_NODE),
                false => error,
            }
        })
    }
}

impl Number {
    fn of<'a>(&self, view: &'a view::View<'a>) -> PyResult<Node<'a, 'a>> {
        view.node(self.0).ok_or_else(|| PyIndexError::new_err(NO_SUCH_NODE))
    }
}

/// Bytes, or a `str` for its UTF-8.
struct Label(Vec<u8>);

impl FromPyObject<'_, '_> for Label {
    type Error = PyErr;

    fn extract(label: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(match label.extract::<PyBackedBytes>() {
            Ok(bytes) => bytes.to_vec(),
            Err(_) => label.extract::<Text>()?.0.as_bytes().to_vec(),
        }))
    }
}

impl AsRef<[u8]> for Label {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// The view of a tree, with these labels in preorder or with none.
#[pyfunction]
pub fn encode_view(
    py: Python<'_>,
    tree: &Tree,
    labels: Option<Bound<'_, PyAny>>,
) -> Result<Vec<u8>> {
    let labels: Option<Vec<Label>> = labels.map(|labels| labels.extract()).transpose()?;
    let shape = tree.0.shape().clone();
    work::linear(py, shape.node_count(), move || match labels {
        Some(labels) => Ok(view::View::encode_labeled(&treerank::Tree::new(shape, labels)?)?),
        None => Ok(view::View::encode(&shape)?),
    })
}

#[pyfunction]
pub fn verify_view(py: Python<'_>, data: PyBackedBytes) -> Result<()> {
    work::linear(py, data.len(), move || Ok(view::View::open(&data)?.verify()?))
}

/// Verifies a view, and gives its tree.
#[pyfunction]
pub fn decode_view(py: Python<'_>, data: PyBackedBytes) -> Result<Tree> {
    work::linear(py, data.len(), move || {
        let view = view::View::open(&data)?;
        let (shape, labels) = view.to_tree()?.into_parts();
        let node = |(number, label)| match str::from_utf8(label) {
            Ok(name) => Ok(NewickNode::new(Cow::Borrowed(name), None)),
            Err(_) => Err(invalid(format!("the label of node {number} is not UTF-8"))),
        };
        let nodes = labels.into_iter().enumerate().map(node).collect::<PyResult<_>>()?;
        Ok(NewickTree::from_nodes(&treerank::Tree::new(shape, nodes)?)?.into())
    })
}

/// The queries of `treerank.View`.
#[pyclass(subclass, module = "treerank._native")]
pub struct View(Option<Py<PyArray1<u8>>>);

impl View {
    fn array(&self) -> PyResult<&Py<PyArray1<u8>>> {
        self.0.as_ref().ok_or_else(|| invalid("the view has been released"))
    }

    fn open<T>(
        &self,
        py: Python<'_>,
        ask: impl FnOnce(&view::View<'_>) -> PyResult<T>,
    ) -> Result<T> {
        let array = self.array()?.bind(py).try_readonly().map_err(invalid)?;
        Ok(ask(&view::View::open(array.as_slice().map_err(invalid)?)?)?)
    }

    fn ask<T>(
        &self,
        py: Python<'_>,
        node: Number,
        ask: impl for<'a> FnOnce(Node<'a, 'a>) -> T,
    ) -> Result<T> {
        self.open(py, |view| node.of(view).map(ask))
    }

    fn step(
        &self,
        py: Python<'_>,
        node: Number,
        step: impl for<'a> FnOnce(Node<'a, 'a>) -> Option<Node<'a, 'a>>,
    ) -> Result<Option<usize>> {
        self.ask(py, node, |node| step(node).map(Node::index))
    }
}

#[pymethods]
impl View {
    #[new]
    fn new(array: Bound<'_, PyArray1<u8>>) -> Result<Self> {
        let py = array.py();
        let view = Self(Some(array.unbind()));
        view.open(py, |_| Ok(())).map(|()| view)
    }

    fn _array(&self, py: Python<'_>) -> PyResult<Py<PyArray1<u8>>> {
        Ok(self.array()?.clone_ref(py))
    }

    /// Let go of the buffer, so that an mmap can be closed. Later queries fail.
    fn release(&mut self) {
        self.0 = None;
    }

    fn __len__(&self, py: Python<'_>) -> Result<usize> {
        self.open(py, |view| Ok(view.node_count()))
    }

    /// Whether the nodes have labels.
    #[getter]
    fn has_labels(&self, py: Python<'_>) -> Result<bool> {
        self.open(py, |view| Ok(view.has_labels()))
    }

    /// The node's parent, or None for the root.
    fn parent(&self, py: Python<'_>, node: Number) -> Result<Option<usize>> {
        self.step(py, node, |node| node.parent())
    }

    /// The node so many levels above this one, or None. Level 0 is the node itself.
    fn ancestor(&self, py: Python<'_>, node: Number, levels: Natural) -> Result<Option<usize>> {
        self.step(py, node, |node| node.ancestor(levels.0))
    }

    /// The node's first child, or None for a leaf.
    fn first_child(&self, py: Python<'_>, node: Number) -> Result<Option<usize>> {
        self.step(py, node, |node| node.first_child())
    }

    /// The node's last child, or None for a leaf.
    fn last_child(&self, py: Python<'_>, node: Number) -> Result<Option<usize>> {
        self.step(py, node, |node| node.last_child())
    }

    /// The node's child k, counted from 0, or None.
    fn child(&self, py: Python<'_>, node: Number, k: Natural) -> Result<Option<usize>> {
        self.step(py, node, |node| node.child(k.0))
    }

    /// The node's children, in order.
    fn children(&self, py: Python<'_>, node: Number) -> Result<Vec<usize>> {
        self.ask(py, node, |node| node.children().map(Node::index).collect())
    }

    /// The next child of the node's parent, or None.
    fn next_sibling(&self, py: Python<'_>, node: Number) -> Result<Option<usize>> {
        self.step(py, node, |node| node.next_sibling())
    }

    /// The previous child of the node's parent, or None.
    fn previous_sibling(&self, py: Python<'_>, node: Number) -> Result<Option<usize>> {
        self.step(py, node, |node| node.previous_sibling())
    }

    /// The number of the node's children.
    fn degree(&self, py: Python<'_>, node: Number) -> Result<usize> {
        self.ask(py, node, |node| node.degree())
    }

    /// The number of edges from the node up to the root.
    fn depth(&self, py: Python<'_>, node: Number) -> Result<usize> {
        self.ask(py, node, |node| node.depth())
    }

    /// The number of nodes in the node's subtree, itself included.
    fn subtree_size(&self, py: Python<'_>, node: Number) -> Result<usize> {
        self.ask(py, node, |node| node.subtree_size())
    }

    /// Whether `node` is in the subtree of `ancestor`, which includes `ancestor` itself.
    fn is_ancestor(&self, py: Python<'_>, ancestor: Number, node: Number) -> Result<bool> {
        self.open(py, |view| Ok(ancestor.of(view)?.is_ancestor_of(node.of(view)?)))
    }

    /// The lowest common ancestor: the lowest node that has both in its subtree.
    fn lca(&self, py: Python<'_>, one: Number, other: Number) -> Result<usize> {
        self.open(py, |view| Ok(one.of(view)?.lca(other.of(view)?).index()))
    }

    /// The node's label, or None if the view has no labels.
    fn label(&self, py: Python<'_>, node: Number) -> Result<Option<Vec<u8>>> {
        self.ask(py, node, |node| node.label().map(Vec::from))
    }

    /// The node that a list of labels leads to from `start`, or None. Each label picks the first
    /// child that has it.
    #[pyo3(signature = (path, start = Number(0)), text_signature = "($self, path, start=0)")]
    fn find(&self, py: Python<'_>, path: Vec<Label>, start: Number) -> Result<Option<usize>> {
        self.step(py, start, |node| node.find(path))
    }
}
