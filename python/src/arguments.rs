//! Arguments whose faults are treerank's errors, and not an `OverflowError` or a `UnicodeError`.

use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyByteArray, PyBytes, PyMemoryView, PyString};
use treerank::{Limit, Limits};

use crate::error::{Failure, Result, invalid};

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
        Ok(Self::of(&text)?)
    }
}

impl Text {
    pub fn of(value: &Bound<'_, PyAny>) -> Result<Self> {
        let text = value.cast::<PyString>().map_err(|_| expected("a str", value))?.to_owned();
        text.try_into().map(Self).map_err(|error| Failure::adopt(value.py(), error))
    }
}

/// The `TypeError` for a value that is not `what` it should be.
pub fn expected(what: &str, value: &Bound<'_, PyAny>) -> Failure {
    match value.get_type().name() {
        Ok(name) => Failure::wrong_type(format!("expected {what}, not {name}")),
        Err(error) => error.into(),
    }
}

/// A buffer's bytes, where no other thread can change them. `bytes` are not copied.
pub struct Bytes(pub PyBackedBytes);

impl FromPyObject<'_, '_> for Bytes {
    type Error = PyErr;

    fn extract(buffer: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self::of(&buffer)?)
    }
}

impl Bytes {
    pub fn of(buffer: &Bound<'_, PyAny>) -> Result<Self> {
        if let Ok(bytes) = buffer.cast::<PyBytes>() {
            return Ok(Self(bytes.clone().into()));
        }
        let view = PyMemoryView::from(buffer).map_err(|error| {
            match error.is_instance_of::<PyTypeError>(buffer.py()) {
                true => expected("bytes", buffer),
                false => error.into(),
            }
        })?;
        let copy = view.call_method0("tobytes")?.cast_into::<PyBytes>().map_err(PyErr::from)?;
        Ok(Self(copy.into()))
    }
}

/// Bytes, or a `str` for its UTF-8.
pub struct Label(pub Vec<u8>);

impl FromPyObject<'_, '_> for Label {
    type Error = PyErr;

    fn extract(label: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self::of(&label)?)
    }
}

impl Label {
    pub fn is_one(value: &Bound<'_, PyAny>) -> bool {
        value.is_instance_of::<PyString>()
            || value.is_instance_of::<PyBytes>()
            || value.is_instance_of::<PyByteArray>()
    }

    pub fn of(label: &Bound<'_, PyAny>) -> Result<Self> {
        if !Self::is_one(label) {
            Err(expected("a str or bytes", label))
        } else if label.is_instance_of::<PyString>() {
            Ok(Self(Text::of(label)?.0.as_bytes().to_vec()))
        } else {
            Ok(Self(Bytes::of(label)?.0.to_vec()))
        }
    }
}

impl AsRef<[u8]> for Label {
    fn as_ref(&self) -> &[u8] {
        &self.0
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
