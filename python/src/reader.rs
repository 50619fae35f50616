//! Reading a file: its bytes out of any compression, and its trees or documents one at a time.

use std::io::Read;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyString;
use treerank::text::json::JsonReader;
use treerank::{Column, Form, Notice, ReadOptions, TreeReader};

use crate::arguments::{Caps, Natural, Text};
use crate::error::{Result, explain, invalid};
use crate::source::Source;
use crate::tree::Tree;

/// The fields of Python's `Reading`.
#[derive(FromPyObject)]
struct Reading {
    form: Text,
    skip_bad: bool,
    strict: bool,
    column: Option<Py<PyAny>>,
    columns: Option<(Py<PyAny>, Py<PyAny>)>,
    first_id: Option<Py<PyAny>>,
}

/// A column by its name, or by its number from 0.
fn column(given: &Bound<'_, PyAny>) -> PyResult<Column> {
    Ok(match given.extract::<String>() {
        Ok(name) => Column::Name(name),
        Err(_) => Column::Number(given.extract::<Natural>()?.0.saturating_add(1)),
    })
}

impl Reading {
    fn options(&self, py: Python<'_>, form: Form) -> PyResult<ReadOptions> {
        for (argument, is_given, own) in [
            ("column", self.column.is_some(), Form::Newick),
            ("columns", self.columns.is_some(), Form::Edges),
            ("first_id", self.first_id.is_some(), Form::Parents),
        ] {
            if is_given && form != own {
                return Err(invalid(format!("{argument} is only for form='{own}'")));
            }
        }
        let mut options = ReadOptions::new().with_skip_bad(self.skip_bad).with_strict(self.strict);
        if let Some(given) = &self.column {
            options = options.with_column(column(given.bind(py))?);
        }
        if let Some((id, parent)) = &self.columns {
            options = options.with_columns(column(id.bind(py))?, column(parent.bind(py))?);
        }
        if let Some(given) = &self.first_id {
            options = match given.extract(py)? {
                Natural(first @ (0 | 1)) => options.with_first_id(first as u32),
                _ => return Err(invalid("first_id must be 0 or 1")),
            };
        }
        Ok(options)
    }
}

/// Reads trees from a file object of uncompressed bytes.
#[pyclass(module = "treerank._native")]
pub struct Reader(Mutex<TreeReader<Source>>);

/// A class must be `Sync`, and a `Mutex` makes it so. `&mut` needs no lock.
fn inner<T>(reader: &mut Mutex<T>) -> &mut T {
    reader.get_mut().unwrap_or_else(PoisonError::into_inner)
}

#[pymethods]
impl Reader {
    #[new]
    fn new(py: Python<'_>, file: Py<PyAny>, reading: Reading, limits: Caps) -> Result<Self> {
        let form = reading.form.0.parse()?;
        let options = reading.options(py, form)?.with_limits(limits.0);
        Ok(Self(Mutex::new(TreeReader::with_options(Source::new(file), form, options))))
    }

    fn next_tree(&mut self, py: Python<'_>) -> Result<Option<Tree>> {
        let reader = inner(&mut self.0);
        Ok(py.detach(|| reader.next()).transpose()?.map(Tree::from))
    }

    fn take_warnings(&mut self) -> Vec<String> {
        let message = |notice: Notice| match notice {
            Notice::Doubt(error) => explain(&error),
            other => other.to_string(),
        };
        inner(&mut self.0).take_notices().into_iter().map(message).collect()
    }
}

/// Reads JSON documents from a file object of uncompressed bytes.
#[pyclass(module = "treerank._native")]
pub struct DocumentReader(Mutex<JsonReader<Source>>);

#[pymethods]
impl DocumentReader {
    #[new]
    fn new(file: Py<PyAny>, split: bool, limits: Caps) -> Self {
        Self(Mutex::new(JsonReader::with_limits(Source::new(file), limits.0).with_split(split)))
    }

    fn next_document<'py>(&mut self, py: Python<'py>) -> Result<Option<Bound<'py, PyString>>> {
        let reader = inner(&mut self.0);
        let document = py.detach(|| reader.next()).transpose()?;
        Ok(document.map(|document| PyString::new(py, document.as_str())))
    }

    /// Whether the last error has ended the reading.
    fn has_stopped(&mut self) -> bool {
        inner(&mut self.0).has_stopped()
    }
}

/// Gives the bytes inside gzip, xz, zstd or bzip2, and any others as they are.
#[pyclass(module = "treerank._native")]
pub struct Decompressor(Mutex<treerank::text::Decompressor<Source>>);

#[pymethods]
impl Decompressor {
    #[new]
    fn new(file: Py<PyAny>) -> Self {
        Self(Mutex::new(treerank::text::Decompressor::new(Source::new(file))))
    }

    /// At most `size` bytes, and none only at the end.
    fn read(&mut self, py: Python<'_>, size: usize) -> Result<Vec<u8>> {
        let (reader, mut bytes) = (inner(&mut self.0), vec![0; size]);
        let len = py.detach(|| reader.read(&mut bytes))?;
        bytes.truncate(len);
        Ok(bytes)
    }
}
