//! The view of a shape, with or without labels.

use std::borrow::Cow;

use numpy::PyArray1;
use pyo3::prelude::*;
use treerank::view::{self, Node};
use treerank::{NewickNode, NewickTree};

use super::buffer::{Kind, Opened};
use super::nodes::{Nodes, Object, Which};
use super::shape::Shape;
use crate::arguments::Label;
use crate::error::{Failure, Result};
use crate::tree::Tree;
use crate::{pace, work};

/// The view of a tree, with these labels in preorder or with none.
#[pyfunction]
pub fn encode_view(py: Python<'_>, tree: &Tree, labels: Option<Object<'_>>) -> Result<Vec<u8>> {
    let labels = labels.map(|labels| pace::gather(&labels, Label::of)).transpose()?;
    let shape = tree.0.shape().clone();
    work::linear(py, shape.node_count(), move || match labels {
        Some(labels) => Ok(view::View::encode_labeled(&treerank::Tree::new(shape, labels)?)?),
        None => Ok(view::View::encode(&shape)?),
    })
}

fn labeled<'v, 'a>(view: &'v Opened<'a>) -> &'v view::View<'a> {
    match view {
        Opened::Labeled(view) => view,
        Opened::Named(_) => unreachable!("a View opens its buffer as one"),
    }
}

fn to_tree(view: &view::View<'_>) -> Result<Tree> {
    let (shape, labels) = view.to_tree()?.into_parts();
    let node = |(number, label)| match str::from_utf8(label) {
        Ok(name) => Ok(NewickNode::new(Cow::Borrowed(name), None)),
        Err(_) => Err(Failure::invalid(format!("the label of node {number} is not UTF-8"))),
    };
    let nodes = labels.into_iter().enumerate().map(node).collect::<Result<_>>()?;
    Ok(NewickTree::from_nodes(&treerank::Tree::new(shape, nodes)?)?.into())
}

/// The queries of `treerank.View`.
#[pyclass(subclass, extends = Shape, module = "treerank._native")]
pub struct View;

#[pymethods]
impl View {
    #[new]
    fn new(array: Bound<'_, PyArray1<u8>>) -> Result<PyClassInitializer<Self>> {
        Ok(PyClassInitializer::from(Shape::new(array, Kind::Labeled)?).add_subclass(Self))
    }

    /// Check the checksum and every part, in linear time.
    fn verify(this: PyRef<'_, Self>) -> Result<()> {
        let (py, buffer) = (this.py(), &this.as_super().0);
        buffer.open_for_long(py, buffer.byte_len(py)?, |view| Ok(labeled(view).verify()?))
    }

    fn _to_tree(this: PyRef<'_, Self>) -> Result<Tree> {
        let (py, buffer) = (this.py(), &this.as_super().0);
        buffer.open_for_long(py, buffer.byte_len(py)?, |view| to_tree(labeled(view)))
    }

    /// Whether the nodes have labels.
    #[getter]
    fn has_labels(this: PyRef<'_, Self>) -> Result<bool> {
        this.as_super().0.open(this.py(), |view| Ok(labeled(view).has_labels()))
    }

    /// The node's label, or None if the view has no labels. Many nodes give a list.
    fn label<'py>(this: PyRef<'py, Self>, node: Nodes) -> Result<Object<'py>> {
        this.as_super().0.ask(this.py(), node, |_, node| Ok(node.label().map(Vec::from)))
    }

    /// The node that a list of labels leads to from `start`, or None. Each label picks the first
    /// child that has it.
    #[pyo3(signature = (path, start = Which::ROOT), text_signature = "($self, path, start=0)")]
    fn find(this: PyRef<'_, Self>, path: &Object<'_>, start: Which) -> Result<Option<usize>> {
        if Label::is_one(path) {
            return Err(Failure::wrong_type("find takes a list of labels: put a lone one in [ ]"));
        }
        let (path, buffer) = (pace::gather(path, Label::of)?, &this.as_super().0);
        buffer.open(this.py(), |view| Ok(start.find(view)?.find(path).map(Node::index)))
    }
}
