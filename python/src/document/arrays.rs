//! numpy's arrays and scalars as plain lists and numbers.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PySlice, PyType};
use treerank::{Limit, Limits};

use crate::error::{Failure, Result};
use crate::pace::pause;

/// About how many elements are converted between two pauses.
const SLICE_SIZE: usize = 1 << 18;

/// Whether it is an array or a scalar of numpy's whose `tolist` loses nothing. Of a date or a record
/// that would give bare numbers.
pub fn is_plain(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    static ARRAY: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static SCALAR: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let py = object.py();
    if !object.is_instance(ARRAY.import(py, "numpy", "ndarray")?)?
        && !object.is_instance(SCALAR.import(py, "numpy", "generic")?)?
    {
        return Ok(false);
    }
    let dtype = object.getattr("dtype")?;
    Ok(match dtype.getattr("kind")?.extract()? {
        'f' => dtype.getattr("itemsize")?.extract::<usize>()? <= size_of::<f64>(),
        kind => "biuOSTU".contains(kind),
    })
}

/// What its `tolist` gives, a slice at a time.
pub fn to_list<'py>(array: &Bound<'py, PyAny>, limits: Limits) -> Result<Bound<'py, PyAny>> {
    let (py, limit, size) = (array.py(), Limit::Nodes, array.getattr("size")?.extract::<usize>()?);
    // A broadcast array can be far larger than the memory that it takes.
    let max = limits.get(limit);
    if size > max {
        let message = format!("past the limit on {limit}: {size} is more than {max}");
        return Err(Failure::past_limit(message));
    } else if size <= SLICE_SIZE {
        return Ok(array.call_method0("tolist")?);
    }
    let (list, len) = (PyList::empty(py), array.len()?);
    let step = SLICE_SIZE.div_ceil(size / len);
    for start in (0..len).step_by(step) {
        let slice = array.get_item(PySlice::new(py, start as isize, (start + step) as isize, 1))?;
        list.call_method1("extend", (slice.call_method0("tolist")?,))?;
        pause(py)?;
    }
    Ok(list.into_any())
}
