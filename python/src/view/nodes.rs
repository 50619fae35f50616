//! Queries that take one node or many, and answer in kind.

use std::time::{Duration, Instant};

use numpy::{PyArray1, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyInt;
use treerank::view::Node;

use super::buffer::{Buffer, Opened};
use crate::arguments::{Label, expected};
use crate::error::{Failure, Result};
use crate::pace::{self, pause};

/// Stands for no node in an array.
const NO_NODE: i64 = -1;

/// How long the GIL is held at a time, and the queries between two looks at the clock.
const TURN: Duration = Duration::from_millis(20);
const BETWEEN_LOOKS: usize = 16;

pub type Object<'py> = Bound<'py, PyAny>;

/// A node as a caller names it. The view may have none such.
pub enum Which {
    Number(i64),
    Name(Label),
}

impl Which {
    pub const ROOT: Self = Self::Number(0);

    /// `None` if it is neither a number nor a name.
    fn of(object: &Object<'_>) -> Result<Option<Self>> {
        if Label::is_one(object) {
            return Label::of(object).map(|name| Some(Self::Name(name)));
        }
        match object.extract() {
            Ok(number) => Ok(Some(Self::Number(number))),
            Err(error) if error.is_instance_of::<PyOverflowError>(object.py()) => {
                Ok(Some(Self::Number(NO_NODE)))
            }
            Err(error) if error.is_instance_of::<PyTypeError>(object.py()) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    fn exactly(object: &Object<'_>) -> Result<Self> {
        Self::of(object)?.ok_or_else(|| expected("a node", object))
    }

    /// One among many. A mask of bools is refused, since it would read as the nodes 0 and 1.
    fn item(object: &Object<'_>) -> Result<Self> {
        let is_plain = object.is_exact_instance_of::<PyInt>() || Label::is_one(object);
        if !is_plain && matches!(object.get_type().name()?.to_str()?, "bool" | "bool_") {
            return Err(expected("a node", object));
        }
        Self::exactly(object)
    }

    pub fn find<'v, 'a>(&self, view: &'v Opened<'a>) -> Result<Node<'v, 'a>> {
        match self {
            Self::Number(number) => numbered(view, *number),
            Self::Name(name) => Ok(view.named()?.resolve([name])?[0]),
        }
    }
}

fn numbered<'v, 'a>(view: &'v Opened<'a>, number: i64) -> Result<Node<'v, 'a>> {
    let node = usize::try_from(number).ok().and_then(|number| view.node(number));
    node.ok_or_else(|| Failure::no_such_index("the view has no node with this number"))
}

impl FromPyObject<'_, '_> for Which {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self::exactly(&object)?)
    }
}

pub enum Nodes {
    One(Which),
    Numbers(Vec<i64>),
    Mixed(Vec<Which>),
}

impl FromPyObject<'_, '_> for Nodes {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Some(one) = Which::of(&object)? {
            return Ok(Self::One(one));
        }
        let array = object.cast_exact::<PyArray1<i64>>().ok();
        match array.and_then(|array| array.to_vec().ok()) {
            Some(numbers) => Ok(Self::Numbers(numbers)),
            None => Ok(Self::Mixed(pace::gather(&object, Which::item)?)),
        }
    }
}

impl Nodes {
    /// How many they are, unless it is one node that stands alone.
    pub fn count(&self) -> Option<usize> {
        match self {
            Self::One(_) => None,
            Self::Numbers(numbers) => Some(numbers.len()),
            Self::Mixed(nodes) => Some(nodes.len()),
        }
    }

    /// A node that stands alone is every item.
    pub fn find<'v, 'a>(&self, view: &'v Opened<'a>, item: usize) -> Result<Node<'v, 'a>> {
        match self {
            Self::One(one) => one.find(view),
            Self::Numbers(numbers) => numbered(view, numbers[item]),
            Self::Mixed(nodes) => match &nodes[item] {
                // The error lists all the names that are unknown, so that one try finds them all.
                Which::Name(name) if view.named()?.nodes_named(name).next().is_none() => {
                    Ok(view.named()?.resolve(names(&nodes[item..]).take(MOST_CHECKED))?[0])
                }
                node => node.find(view),
            },
        }
    }
}

/// After an unknown name, so many more are looked up for the error.
const MOST_CHECKED: usize = 10_000;

fn names(nodes: &[Which]) -> impl Iterator<Item = &Label> {
    nodes.iter().filter_map(|node| match node {
        Which::Name(name) => Some(name),
        Which::Number(_) => None,
    })
}

/// What a query gives for one node.
pub trait Answer: Sized + for<'py> IntoPyObject<'py> {
    /// The answers for many.
    fn gather(py: Python<'_>, answers: Vec<Self>) -> PyResult<Object<'_>> {
        pace::list(py, answers).map(Bound::into_any)
    }
}

impl Answer for String {}
impl Answer for Vec<String> {}
impl Answer for Vec<usize> {}
impl Answer for Option<Vec<u8>> {}

macro_rules! in_arrays {
    ($($type:ty => $element:expr,)*) => {$(
        impl Answer for $type {
            fn gather(py: Python<'_>, answers: Vec<Self>) -> PyResult<Object<'_>> {
                Ok(PyArray1::from_vec(py, answers.into_iter().map($element).collect()).into_any())
            }
        }
    )*};
}

in_arrays! {
    bool => |truth| truth,
    f64 => |number| number,
    usize => |number| number as i64,
    Option<usize> => |node| node.map_or(NO_NODE, |node| node as i64),
    Option<f64> => |number| number.unwrap_or(f64::NAN),
}

impl Buffer {
    /// What `ask` says of each of `count` items, with pauses. An error names its item.
    pub fn each<T>(
        &self,
        py: Python<'_>,
        count: usize,
        ask: impl Fn(&Opened<'_>, usize) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut answers = Vec::with_capacity(count);
        loop {
            self.open(py, |view| {
                let start = Instant::now();
                for item in answers.len()..count {
                    answers.push(ask(view, item).map_err(|failure| failure.in_item(item))?);
                    if answers.len().is_multiple_of(BETWEEN_LOOKS) && start.elapsed() > TURN {
                        break;
                    }
                }
                Ok(())
            })?;
            if answers.len() == count {
                return Ok(answers);
            }
            pause(py)?;
        }
    }

    /// The answers for `count` items, or without a count the one answer.
    pub fn answer<'py, T: Answer>(
        &self,
        py: Python<'py>,
        count: Option<usize>,
        ask: impl Fn(&Opened<'_>, usize) -> Result<T>,
    ) -> Result<Object<'py>> {
        Ok(match count {
            None => self.open(py, |view| ask(view, 0))?.into_bound_py_any(py)?,
            Some(count) => T::gather(py, self.each(py, count, ask)?)?,
        })
    }

    pub fn ask<'py, T: Answer>(
        &self,
        py: Python<'py>,
        nodes: Nodes,
        ask: impl for<'v, 'a> Fn(&'v Opened<'a>, Node<'v, 'a>) -> Result<T>,
    ) -> Result<Object<'py>> {
        self.answer(py, nodes.count(), |view, item| ask(view, nodes.find(view, item)?))
    }

    /// Asks of pairs. A node that stands alone is paired with each of the others.
    pub fn ask_of_pairs<'py, T: Answer>(
        &self,
        py: Python<'py>,
        (ones, others): (Nodes, Nodes),
        ask: impl for<'v, 'a> Fn(&'v Opened<'a>, Node<'v, 'a>, Node<'v, 'a>) -> Result<T>,
    ) -> Result<Object<'py>> {
        if let (Some(left), Some(right)) = (ones.count(), others.count())
            && left != right
        {
            return Err(Failure::invalid(format!("{left} nodes cannot be paired with {right}")));
        }
        self.answer(py, ones.count().or(others.count()), |view, item| {
            ask(view, ones.find(view, item)?, others.find(view, item)?)
        })
    }
}
