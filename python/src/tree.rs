//! A tree with names and lengths, to and from its columns.

use std::borrow::Cow;
use std::sync::Arc;

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use treerank::draw::{self, Picture};
use treerank::{ErrorKind, NewickNode, NewickTree};

use crate::arguments::Text;
use crate::error::{Error, Result, invalid};
use crate::work;

/// One tree, with its text as it was written.
#[pyclass(frozen, module = "treerank._native")]
pub struct Tree(pub Arc<NewickTree>);

impl From<NewickTree> for Tree {
    fn from(tree: NewickTree) -> Self {
        Self(Arc::new(tree))
    }
}

/// The number that a length spells. jplace writes an edge's number after it, as in `0.1{7}`.
fn number(length: &str) -> Option<f64> {
    length.parse().ok().or_else(|| length.split_once('{')?.0.parse().ok())
}

/// The parents, lengths and names, and the first length that is no number.
type Columns<'py> =
    (Bound<'py, PyArray1<i64>>, Bound<'py, PyArray1<f64>>, Bound<'py, PyList>, Option<String>);

/// Says which node is at fault by its name, since the ids that were sorted mean nothing to the user.
fn blame(error: &treerank::Error, names: &[Text]) -> PyErr {
    let name = |node: usize| &*names[node].0;
    let (node, message) = match *error.kind() {
        ErrorKind::Cycle { node, .. } => (node, "is on a cycle".into()),
        ErrorKind::Orphan { row, .. } => (row, "has a parent that is not a node".into()),
        ErrorKind::TwoRoots { first, second, .. } => {
            (second, format!("is a root, and so is node {first} ({:?})", name(first)))
        }
        _ => return invalid(error.kind()),
    };
    let message = format!("node {node} ({:?}) {message}", name(node));
    Error::new_err((message, None::<u64>, None::<u64>, name(node).to_owned()))
}

#[pymethods]
impl Tree {
    #[new]
    fn new(py: Python<'_>, newick: Text) -> Result<Self> {
        work::linear(py, newick.0.len(), move || Ok(newick.0.parse::<NewickTree>()?.into()))
    }

    /// The tree of nodes with these parents, −1 for the root. Siblings are ordered by `places`.
    #[staticmethod]
    fn from_columns(
        py: Python<'_>,
        parents: Vec<i64>,
        places: Vec<i64>,
        names: Vec<Text>,
        lengths: Vec<Option<String>>,
    ) -> Result<Self> {
        let count = parents.len();
        for (what, found) in
            [("places", places.len()), ("names", names.len()), ("lengths", lengths.len())]
        {
            if found != count {
                return Err(invalid(format!("expected {count} {what}, but found {found}")).into());
            }
        }
        work::linear(py, count, move || {
            let id = |node: i64| (places.get(node as usize).copied(), node);
            let row = |node: usize| {
                let value =
                    NewickNode::new(&*names[node].0, lengths[node].as_deref().map(Cow::from));
                (id(node as i64), (parents[node] != -1).then(|| id(parents[node])), value)
            };
            let tree = treerank::Tree::from_rows((0..count).map(row))
                .map_err(|error| blame(&error, &names))?;
            Ok(NewickTree::from_nodes(&tree.map(|(_, node)| node))?.into())
        })
    }

    fn node_count(&self) -> usize {
        self.0.shape().node_count()
    }

    fn newick(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_string())
    }

    fn columns<'py>(&self, py: Python<'py>) -> PyResult<Columns<'py>> {
        let mut no_number = None;
        let (nodes, parents, lengths) = py.detach(|| {
            let nodes = self.0.nodes();
            let parents =
                nodes.rows().map(|row| row.1.map_or(-1, |parent| parent as i64)).collect();
            let length = |node: &NewickNode<'_>| {
                let text = node.length.as_deref()?;
                number(text).or_else(|| {
                    no_number.get_or_insert_with(|| text.to_owned());
                    None
                })
            };
            let lengths = nodes.iter().map(length).map(|known| known.unwrap_or(f64::NAN)).collect();
            (nodes, parents, lengths)
        });
        let names = PyList::new(py, nodes.iter().map(|node| PyString::new(py, &node.name)))?;
        Ok((PyArray1::from_vec(py, parents), PyArray1::from_vec(py, lengths), names, no_number))
    }

    /// Its picture. A `preview` is so many nodes, with names of so many letters.
    fn draw(
        &self,
        py: Python<'_>,
        svg: bool,
        lengths: bool,
        preview: Option<(usize, usize)>,
    ) -> Result<String> {
        let tree = self.0.clone();
        work::linear(py, self.node_count(), move || {
            let mut picture = Picture::from_newick(&tree);
            if !lengths {
                picture = picture.without_lengths();
            }
            if let Some((nodes, letters)) = preview {
                picture = picture.abridged(nodes, letters);
            }
            Ok(if svg { draw::svg(&[picture]).to_string() } else { picture.to_string() })
        })
    }

    /// Each length in the digits that it was written with.
    fn written_lengths(&self, py: Python<'_>) -> Vec<Option<String>> {
        py.detach(|| {
            self.0.nodes().into_iter().map(|node| node.length.map(Cow::into_owned)).collect()
        })
    }

    /// Bytes that are equal just where the shapes, the names and the lengths' values are.
    fn key(&self, py: Python<'_>) -> Vec<u8> {
        // No UTF-8 has these bytes.
        const END: u8 = 0xff;
        const NUMBER: u8 = 0xfe;
        py.detach(|| {
            let mut key = self.0.shape().to_parentheses().into_bytes();
            for node in self.0.nodes() {
                key.push(END);
                key.extend(node.name.as_bytes());
                key.push(END);
                let text = node.length.unwrap_or_default();
                match number(&text) {
                    // Adding 0 takes the sign off a negative zero.
                    Some(length) => {
                        key.extend([NUMBER].into_iter().chain((length + 0.0).to_le_bytes()))
                    }
                    None => key.extend(text.as_bytes()),
                }
            }
            key
        })
    }
}
