//! Arguments whose faults are treerank's errors, and not an `OverflowError` or a `UnicodeError`.

use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyString;
use treerank::{Limit, Limits};

use crate::error::{adopt, invalid};

/// A whole number from 0 on.
#[derive(Clone, Copy)]
pub struct Natural(pub usize);

impl FromPyObject<'_, '_> for Natural {
    type Error = PyErr;

    fn extract(number: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        number.extract().map(Self).map_err(|error: PyErr| {
            match error.is_instance_of::<PyOverflowError>(number.py()) {
                true => invalid(format!("the number must be from 0 to {}", usize::MAX)),
                false => error,
            }
        })
    }
}

/// A `str` that UTF-8 can hold.
pub struct Text(pub PyBackedStr);

impl FromPyObject<'_, '_> for Text {
    type Error = PyErr;

    fn extract(text: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let text = text.cast::<PyString>()?.to_owned();
        let py = text.py();
        text.try_into().map(Self).map_err(|error| adopt(py, error))
    }
}

/// The fields of Python's `Limits`.
const LIMITS: [(&str, Limit); 6] = [
    ("nodes", Limit::Nodes),
    ("exact", Limit::Exact),
    ("twintree", Limit::Twintree),
    ("unordered", Limit::Unordered),
    ("block_bytes", Limit::BlockBytes),
    ("depth", Limit::Depth),
];

/// Python's `Limits`, or `None` for the defaults.
pub struct Caps(pub Limits);

impl FromPyObject<'_, '_> for Caps {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let mut limits = Limits::new();
        for (field, limit) in LIMITS.into_iter().filter(|_| !given.is_none()) {
            if let Some(Natural(max)) = given.getattr(field)?.extract()? {
                limits = limits.with(limit, max);
            }
        }
        Ok(Self(limits))
    }
}
