//! The trees of a text, one at a time.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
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

impl Reader {
    fn inner(&mut self) -> &mut TreeReader<Source> {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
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
        let reader = self.inner();
        Ok(py.detach(|| reader.next()).transpose()?.map(Tree::from))
    }

    fn take_warnings(&mut self) -> Vec<String> {
        let message = |notice: Notice| match notice {
            Notice::Doubt(error) => explain(&error),
            other => other.to_string(),
        };
        self.inner().take_notices().into_iter().map(message).collect()
    }
}
