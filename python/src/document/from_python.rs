//! From Python's objects to tokens.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{
    PyBool, PyByteArray, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple,
};
use treerank::{Limit, Limits};

use super::{Document, TOKENS_BETWEEN_CHECKS, Token};
use crate::error::{LimitError, adopt, invalid};

/// The objects that are still to come, the next one last. `None` is the end of a container.
type Pending<'py> = Vec<Option<Bound<'py, PyAny>>>;

fn check(limits: &Limits, limit: Limit, found: usize) -> PyResult<()> {
    match limits.get(limit) {
        max if found > max => Err(LimitError::new_err(format!(
            "past the limit on {limit}: {found} is more than {max}"
        ))),
        _ => Ok(()),
    }
}

/// Adds a container's items in their order, and gives its token.
fn push_items<'py>(value: &Bound<'py, PyAny>, pending: &mut Pending<'py>) -> PyResult<Token> {
    if let Ok(dict) = value.cast_exact::<PyDict>() {
        pending.extend(dict.iter().flat_map(|(key, value)| [Some(key), Some(value)]));
        Ok(Token::Dict)
    } else if let Ok(list) = value.cast::<PyList>() {
        pending.extend(list.iter().map(Some));
        Ok(Token::List)
    } else if let Ok(tuple) = value.cast::<PyTuple>() {
        pending.extend(tuple.iter().map(Some));
        Ok(Token::List)
    } else if value.is_instance_of::<PyDict>() {
        // A subclass, such as OrderedDict, may keep an order of its own.
        for item in value.call_method0("items")?.try_iter()? {
            let (key, value) = item?.extract()?;
            pending.extend([Some(key), Some(value)]);
        }
        Ok(Token::Dict)
    } else {
        let name = value.get_type().name()?;
        Err(PyTypeError::new_err(format!("an object of type {name} cannot be packed")))
    }
}

impl Document {
    pub fn from_python(root: &Bound<'_, PyAny>, limits: &Limits) -> PyResult<Self> {
        let (mut document, mut pending) = (Self::default(), vec![Some(root.clone())]);
        let (mut open, mut nodes) = (Vec::<Bound<'_, PyAny>>::new(), 0);
        while let Some(next) = pending.pop() {
            let Some(value) = next else {
                document.tokens.push(Token::End);
                open.pop();
                continue;
            };
            nodes += 1;
            if nodes % TOKENS_BETWEEN_CHECKS == 0 {
                root.py().check_signals()?;
            }
            if !document.push_scalar(&value).map_err(|error| adopt(root.py(), error))? {
                // Brent's way to find a cycle: compare with the ancestor at the last power of two.
                if open.len().checked_ilog2().is_some_and(|log| open[(1 << log) - 1].is(&value)) {
                    return Err(invalid("a list or a dict holds itself"));
                }
                pending.push(None);
                let first = pending.len();
                document.tokens.push(push_items(&value, &mut pending)?);
                pending[first..].reverse();
                open.push(value);
            }
            // Shared objects can make a document far larger than the memory that it takes.
            check(limits, Limit::Depth, open.len())?;
            check(limits, Limit::Nodes, nodes + pending.len() - open.len())?;
            check(limits, Limit::BlockBytes, document.text.len() + document.bytes.len())?;
        }
        Ok(document)
    }

    /// Adds a value that has no items, and tells whether it was one.
    fn push_scalar(&mut self, value: &Bound<'_, PyAny>) -> PyResult<bool> {
        if let Ok(text) = value.cast::<PyString>() {
            self.push_text(Token::Str, text.to_str()?);
        } else if value.is_none() {
            self.tokens.push(Token::None);
        } else if let Ok(truth) = value.cast::<PyBool>() {
            self.tokens.push(Token::Bool(truth.is_true()));
        } else if value.is_instance_of::<PyInt>() {
            match value.extract() {
                Ok(small) => self.tokens.push(Token::Integer(small)),
                Err(_) => {
                    let digits =
                        value.py().get_type::<PyInt>().call_method1("__repr__", (value,))?;
                    self.push_text(Token::Decimal, digits.extract()?);
                }
            }
        } else if let Ok(number) = value.cast::<PyFloat>() {
            self.tokens.push(Token::Float(number.value()));
        } else if let Ok(bytes) = value.cast::<PyBytes>() {
            self.push_bytes(bytes.as_bytes());
        } else if let Ok(bytes) = value.cast::<PyByteArray>() {
            self.push_bytes(&bytes.to_vec());
        } else {
            return Ok(false);
        }
        Ok(true)
    }
}
