//! Long work under the GIL, done so that other threads run and Ctrl-C is heard.

use std::cell::Cell;

use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::error::{Failure, Result};
use crate::exit::call_out;

/// The work between two pauses, in values: some milliseconds.
const BETWEEN_PAUSES: usize = 1 << 16;
/// Copying this many bytes is about as much work as one value.
const BYTES_A_VALUE: usize = 64;

/// Lets other threads run, and raises what a signal's handler raises.
pub fn pause(py: Python<'_>) -> PyResult<()> {
    py.detach(|| ());
    py.check_signals()
}

/// Counts work, and pauses now and then.
#[derive(Default)]
pub struct Pace(Cell<usize>);

impl Pace {
    /// Counts a value that holds so many bytes.
    #[inline]
    pub fn step(&self, py: Python<'_>, bytes: usize) -> PyResult<()> {
        self.0.set(self.0.get() + 1 + bytes / BYTES_A_VALUE);
        if self.0.get() < BETWEEN_PAUSES {
            return Ok(());
        }
        self.0.set(0);
        pause(py)
    }
}

/// The items of any iterable, with their numbers.
pub fn items<'py>(
    iterable: &Bound<'py, PyAny>,
) -> PyResult<impl Iterator<Item = PyResult<(usize, Bound<'py, PyAny>)>> + use<'py>> {
    let (py, pace) = (iterable.py(), Pace::default());
    let mut iterator = call_out(py, || iterable.try_iter())?;
    let items = std::iter::from_fn(move || call_out(py, || iterator.next())).enumerate();
    Ok(items.map(move |(number, item)| pace.step(py, 0).and(item).map(|item| (number, item))))
}

/// What `convert` makes of each item of any iterable. An error names its item.
pub fn gather<'py, T>(
    iterable: &Bound<'py, PyAny>,
    mut convert: impl FnMut(&Bound<'py, PyAny>) -> Result<T>,
) -> Result<Vec<T>> {
    let converted = |item: PyResult<_>| {
        let (number, item) = item?;
        convert(&item).map_err(|failure: Failure| failure.in_item(number))
    };
    items(iterable)?.map(converted).collect()
}

/// A list of any length.
pub fn list<'py>(
    py: Python<'py>,
    values: impl IntoIterator<Item: IntoPyObject<'py>>,
) -> PyResult<Bound<'py, PyList>> {
    let (list, pace) = (PyList::empty(py), Pace::default());
    for value in values {
        pace.step(py, 0)?;
        list.append(value)?;
    }
    Ok(list)
}
