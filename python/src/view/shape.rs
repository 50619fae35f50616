//! The queries that both kinds of view answer.

use numpy::PyArray1;
use pyo3::prelude::*;
use treerank::view::Node;

use super::buffer::{Buffer, Kind};
use super::nodes::{Nodes, Object};
use crate::arguments::Natural;
use crate::error::Result;

/// The shape of a view. Each query takes one node, or many for an array of answers with -1 for None.
#[pyclass(subclass, module = "treerank._native")]
pub struct Shape(pub(super) Buffer);

impl Shape {
    pub(super) fn new(array: Bound<'_, PyArray1<u8>>, kind: Kind) -> Result<Self> {
        let py = array.py();
        let buffer = Buffer { array: Some(array.unbind()), kind };
        buffer.open(py, |_| Ok(())).map(|()| Self(buffer))
    }

    fn step<'py>(
        &self,
        py: Python<'py>,
        nodes: Nodes,
        step: impl for<'v, 'a> Fn(Node<'v, 'a>) -> Option<Node<'v, 'a>>,
    ) -> Result<Object<'py>> {
        self.0.ask(py, nodes, |_, node| Ok(step(node).map(Node::index)))
    }
}

#[pymethods]
impl Shape {
    /// Let go of the buffer, so that an mmap can be closed. Later queries fail.
    fn release(&mut self) {
        self.0.array = None;
    }

    fn __len__(&self, py: Python<'_>) -> Result<usize> {
        self.0.open(py, |view| Ok(view.node_count()))
    }

    /// The node's parent, or None for the root.
    fn parent<'py>(&self, py: Python<'py>, node: Nodes) -> Result<Object<'py>> {
        self.step(py, node, |node| node.parent())
    }

    /// The node so many levels above this one, or None. Level 0 is the node itself.
    fn ancestor<'py>(&self, py: Python<'py>, node: Nodes, levels: Natural) -> Result<Object<'py>> {
        self.step(py, node, |node| node.ancestor(levels.0))
    }

    /// The node's first child, or None for a leaf.
    fn first_child<'py>(&self, py: Python<'py>, node: Nodes) -> Result<Object<'py>> {
        self.step(py, node, |node| node.first_child())
    }

    /// The node's last child, or None for a leaf.
    fn last_child<'py>(&self, py: Python<'py>, node: Nodes) -> Result<Object<'py>> {
        self.step(py, node, |node| node.last_child())
    }

    /// The node's child k, counted from 0, or None.
    fn child<'py>(&self, py: Python<'py>, node: Nodes, k: Natural) -> Result<Object<'py>> {
        self.step(py, node, |node| node.child(k.0))
    }

    /// The node's children, in order.
    fn children<'py>(&self, py: Python<'py>, node: Nodes) -> Result<Object<'py>> {
        self.0.ask(py, node, |_, node| Ok(node.children().map(Node::index).collect::<Vec<_>>()))
    }

    /// The next child of the node's parent, or None.
    fn next_sibling<'py>(&self, py: Python<'py>, node: Nodes) -> Result<Object<'py>> {
        self.step(py, node, |node| node.next_sibling())
    }

    /// The previous child of the node's parent, or None.
    fn previous_sibling<'py>(&self, py: Python<'py>, node: Nodes) -> Result<Object<'py>> {
        self.step(py, node, |node| node.previous_sibling())
    }

    /// The number of the node's children.
    fn degree<'py>(&self, py: Python<'py>, node: Nodes) -> Result<Object<'py>> {
        self.0.ask(py, node, |_, node| Ok(node.degree()))
    }

    /// The number of edges from the node up to the root.
    fn depth<'py>(&self, py: Python<'py>, node: Nodes) -> Result<Object<'py>> {
        self.0.ask(py, node, |_, node| Ok(node.depth()))
    }

    /// The number of nodes in the node's subtree, itself included.
    fn subtree_size<'py>(&self, py: Python<'py>, node: Nodes) -> Result<Object<'py>> {
        self.0.ask(py, node, |_, node| Ok(node.subtree_size()))
    }

    /// Whether `node` is in the subtree of `ancestor`, which includes `ancestor` itself.
    fn is_ancestor<'py>(
        &self,
        py: Python<'py>,
        ancestor: Nodes,
        node: Nodes,
    ) -> Result<Object<'py>> {
        self.0.ask_of_pairs(py, (ancestor, node), |_, above, node| Ok(above.is_ancestor_of(node)))
    }

    /// The lowest common ancestor: the lowest node that has both in its subtree.
    fn lca<'py>(&self, py: Python<'py>, one: Nodes, other: Nodes) -> Result<Object<'py>> {
        self.0.ask_of_pairs(py, (one, other), |_, one, other| Ok(one.lca(other).index()))
    }
}
