//! From tokens to Python's objects.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFloat, PyInt, PyList, PyTuple};

use super::{Document, TOKENS_BETWEEN_CHECKS, Token};
use crate::error::{adopt, invalid};

/// Python hashes a tuple by recursion, and does not watch the stack.
const DEEPEST_KEY: usize = 32;

/// A container whose items are being made.
struct Open {
    is_dict: bool,
    /// Where its items begin among the values.
    first: usize,
    /// How many lists deep it is in a dict's key, itself included. There a list becomes a tuple.
    key_depth: usize,
}

impl Open {
    fn new(is_dict: bool, first: usize, parent: Option<&Self>) -> PyResult<Self> {
        let is_key = |dict: &&Self| dict.is_dict && (first - dict.first).is_multiple_of(2);
        let above = parent.filter(|parent| parent.key_depth > 0 || is_key(parent));
        match above.map_or(0, |parent| parent.key_depth + 1) {
            1.. if is_dict => Err(invalid("a key holds a map, which no dict's key can")),
            key_depth @ ..=DEEPEST_KEY => Ok(Self { is_dict, first, key_depth }),
            _ => Err(invalid(format!("a key is more than {DEEPEST_KEY} lists deep"))),
        }
    }

    fn close<'py>(
        &self,
        py: Python<'py>,
        values: &mut Vec<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let mut items = values.drain(self.first..);
        if self.is_dict {
            let dict = PyDict::new(py);
            while let (Some(key), Some(value)) = (items.next(), items.next()) {
                dict.set_item(key, value)?;
            }
            Ok(dict.into_any())
        } else if self.key_depth > 0 {
            PyTuple::new(py, items).map(Bound::into_any)
        } else {
            PyList::new(py, items).map(Bound::into_any)
        }
    }
}

/// The number that `json` would read from this text.
fn number<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    match text.contains(['.', 'e', 'E']) {
        true => Ok(PyFloat::new(py, text.parse().map_err(invalid)?).into_any()),
        false => py.get_type::<PyInt>().call1((text,)).map_err(|error| adopt(py, error)),
    }
}

impl Document {
    pub fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let (mut cursor, mut values, mut open) = (self.cursor(), Vec::new(), Vec::<Open>::new());
        loop {
            if cursor.tokens.len().is_multiple_of(TOKENS_BETWEEN_CHECKS) {
                py.check_signals()?;
            }
            let value = match cursor.token() {
                Token::None => py.None().into_bound(py),
                Token::Bool(truth) => truth.into_bound_py_any(py)?,
                Token::Integer(number) => number.into_bound_py_any(py)?,
                Token::Float(number) => number.into_bound_py_any(py)?,
                Token::Str(len) => cursor.text(len).into_bound_py_any(py)?,
                Token::Decimal(len) => number(py, cursor.text(len))?,
                Token::Bytes(len) => PyBytes::new(py, cursor.bytes(len)).into_any(),
                token @ (Token::List | Token::Dict) => {
                    open.push(Open::new(matches!(token, Token::Dict), values.len(), open.last())?);
                    continue;
                }
                Token::End => open.pop().expect("an end has a start").close(py, &mut values)?,
            };
            if open.is_empty() {
                return Ok(value);
            }
            values.push(value);
        }
    }
}
