//! The view with names and lengths.

use numpy::PyArray1;
use pyo3::prelude::*;
use treerank::view::{self, LeftOut, Node};

use super::buffer::{Buffer, Kind, Opened};
use super::nodes::{Nodes, Object, Which};
use super::shape::Shape;
use crate::arguments::{Caps, Label};
use crate::error::{Failure, Result};
use crate::tree::Tree;
use crate::{pace, work};

/// A node of an induced tree takes about as long as this many of a subtree.
const INDUCED_COST: usize = 16;

/// The named view of a tree, the comments that it leaves out, and the fields after a second colon.
#[pyfunction]
pub fn encode_named_view(py: Python<'_>, tree: &Tree) -> Result<(Vec<u8>, usize, usize)> {
    let tree = tree.0.clone();
    work::linear(py, tree.as_bytes().len(), move || {
        let left_out = LeftOut::of(&tree);
        Ok((view::NamedView::encode(&tree)?, left_out.comments, left_out.extra_fields))
    })
}

/// As anywhere in Newick, a name that is not UTF-8 is read as Latin-1.
fn text(name: Vec<u8>) -> String {
    String::from_utf8(name)
        .unwrap_or_else(|other| other.as_bytes().iter().copied().map(char::from).collect())
}

fn number(decimal: String) -> Result<f64> {
    decimal.parse().map_err(|_| Failure::invalid("the view is damaged: a length is not a number"))
}

/// The numbers of some nodes, of which there must be one at least.
fn numbers(py: Python<'_>, buffer: &Buffer, nodes: Nodes) -> Result<Vec<i64>> {
    let number = |view: &Opened<'_>, item| Ok(nodes.find(view, item)?.index() as i64);
    match nodes.count() {
        None => Ok(vec![buffer.open(py, |view| number(view, 0))?]),
        Some(0) => Err(Failure::invalid("at least one node is needed")),
        Some(count) => buffer.each(py, count, number),
    }
}

/// The queries of `treerank.NamedView`.
#[pyclass(subclass, extends = Shape, module = "treerank._native")]
pub struct NamedView;

#[pymethods]
impl NamedView {
    #[new]
    fn new(array: Bound<'_, PyArray1<u8>>, limits: Caps) -> Result<PyClassInitializer<Self>> {
        Ok(PyClassInitializer::from(Shape::new(array, Kind::Named(limits.0))?).add_subclass(Self))
    }

    /// Check the checksum and every part, in linear time.
    fn verify(this: PyRef<'_, Self>) -> Result<()> {
        let (py, buffer) = (this.py(), &this.as_super().0);
        buffer.open_for_long(py, buffer.byte_len(py)?, |view| Ok(view.named()?.verify()?))
    }

    /// Whether any edge has a length.
    #[getter]
    fn has_lengths(this: PyRef<'_, Self>) -> Result<bool> {
        this.as_super().0.open(this.py(), |view| Ok(view.named()?.has_lengths()))
    }

    /// The number of the one node that has this name. Many names give an array. A name that no
    /// node has, or several have, is an error.
    fn resolve<'py>(this: PyRef<'py, Self>, name: Nodes) -> Result<Object<'py>> {
        this.as_super().0.ask(this.py(), name, |_, node| Ok(node.index()))
    }

    /// Like `resolve`, but a name that no node has gives None, or -1 in an array.
    fn find<'py>(this: PyRef<'py, Self>, name: &Object<'py>) -> Result<Object<'py>> {
        let is_one = Label::is_one(name);
        let names = if is_one { vec![Label::of(name)?] } else { pace::gather(name, Label::of)? };
        this.as_super().0.answer(this.py(), (!is_one).then_some(names.len()), |view, item| {
            let (view, name) = (view.named()?, &names[item]);
            let mut found = view.nodes_named(name).map(Node::index);
            match (found.next(), found.next()) {
                (first, None) => Ok(first),
                _ => Ok(view.resolve([name])?.pop().map(Node::index)),
            }
        })
    }

    /// All the nodes that have this name, in preorder.
    fn nodes_named(this: PyRef<'_, Self>, name: Label) -> Result<Vec<usize>> {
        let all =
            |view: &Opened<'_>| Ok(view.named()?.nodes_named(name).map(Node::index).collect());
        this.as_super().0.open(this.py(), all)
    }

    /// The node's name, or "". Many nodes give a list.
    fn name<'py>(this: PyRef<'py, Self>, node: Nodes) -> Result<Object<'py>> {
        this.as_super().0.ask(this.py(), node, |view, node| Ok(text(view.named()?.name(node))))
    }

    /// The length of the edge above the node, or None, which is NaN in an array.
    fn length<'py>(this: PyRef<'py, Self>, node: Nodes) -> Result<Object<'py>> {
        let buffer = &this.as_super().0;
        buffer.ask(this.py(), node, |view, node| view.named()?.length(node).map(number).transpose())
    }

    /// The names from the root down to the node, without the nodes that have none. Many nodes give
    /// a list of those.
    fn lineage<'py>(this: PyRef<'py, Self>, node: Nodes) -> Result<Object<'py>> {
        this.as_super().0.ask(this.py(), node, |view, node| {
            Ok(view.named()?.lineage(node)?.into_iter().map(text).collect::<Vec<_>>())
        })
    }

    /// The sum of the lengths between two nodes, in which a missing one counts as 0, rounded only
    /// at the end. Unless the tree `has_lengths`, it is the number of edges.
    fn distance<'py>(this: PyRef<'py, Self>, one: Nodes, other: Nodes) -> Result<Object<'py>> {
        this.as_super().0.ask_of_pairs(this.py(), (one, other), |view, one, other| {
            number(view.named()?.distance(one, other)?)
        })
    }

    /// The lowest node that has all of these in its subtree.
    fn common_ancestor(this: PyRef<'_, Self>, nodes: Nodes) -> Result<usize> {
        let (py, buffer) = (this.py(), &this.as_super().0);
        let numbers = numbers(py, buffer, nodes)?;
        // It is that of the first and the last in preorder.
        let (first, last) = (numbers.iter().min(), numbers.iter().max());
        buffer.open(py, |view| {
            let node = |number: Option<&i64>| Which::Number(*number.unwrap_or(&0)).find(view);
            Ok(node(first)?.lca(node(last)?).index())
        })
    }

    fn _subtree(this: PyRef<'_, Self>, node: Which) -> Result<Tree> {
        let (py, buffer) = (this.py(), &this.as_super().0);
        let size = buffer.open(py, |view| Ok(node.find(view)?.subtree_size()))?;
        buffer.open_for_long(py, size, move |view| {
            Ok(view.named()?.subtree(node.find(view)?)?.into())
        })
    }

    fn _induced(this: PyRef<'_, Self>, nodes: Nodes) -> Result<Tree> {
        let (py, buffer) = (this.py(), &this.as_super().0);
        let numbers = numbers(py, buffer, nodes)?;
        buffer.open_for_long(py, numbers.len() * INDUCED_COST, move |view| {
            let nodes = numbers.into_iter().map(|number| Which::Number(number).find(view));
            Ok(view.named()?.induced(nodes.collect::<Result<Vec<_>>>()?)?.into())
        })
    }
}
