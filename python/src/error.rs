//! The crate's errors as Python's exceptions.

use std::io;

use pyo3::prelude::*;
use treerank::{ErrorKind, Hint};

pyo3::import_exception!(treerank._errors, Error);
pyo3::import_exception!(treerank._errors, DamagedError);
pyo3::import_exception!(treerank._errors, LimitError);
pyo3::import_exception!(treerank._errors, NewerVersionError);
pyo3::import_exception!(treerank._errors, WrongDictionaryError);

pub type Result<T> = std::result::Result<T, Failure>;

/// An exception that `?` can make of the crate's errors too.
pub struct Failure(PyErr);

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        treerank::Error::from(error).into()
    }
}

impl From<treerank::Error> for Failure {
    fn from(error: treerank::Error) -> Self {
        let place = error.position();
        let (line, column) = (place.map(|at| at.line), place.map(|at| at.column));
        let facts = (explain(&error), line, column, error.name().map(String::from));
        Self(match error.kind() {
            // What a file object raised comes back as itself.
            ErrorKind::Io(_) => io::Error::from(error).into(),
            ErrorKind::LimitExceeded { .. } => LimitError::new_err(facts),
            ErrorKind::Damaged { .. } | ErrorKind::Truncated { .. } => DamagedError::new_err(facts),
            ErrorKind::NewerVersion { .. } => NewerVersionError::new_err(facts),
            ErrorKind::WrongDictionary { .. } => WrongDictionaryError::new_err(facts),
            _ => Error::new_err(facts),
        })
    }
}

/// The error's message, and the argument that may cure it.
pub fn explain(error: &treerank::Error) -> String {
    let cure = match error.hint() {
        Some(Hint::Newick) => "if this is Newick, use form='newick'",
        Some(Hint::Edges) => "if this is a table of ids and parents, read it with form='edges'",
        Some(Hint::Brackets) => "if this is a treebank's notation, read it with form='brackets'",
        Some(Hint::Form) => "if it is in another form, name that with form=",
        Some(Hint::Column) => "choose one with column=",
        Some(Hint::Columns) => "name the columns with columns=(id, parent)",
        Some(Hint::FirstId) => "say where the nodes count from with first_id=0 or first_id=1",
        Some(Hint::Unrooted) => "if the tree is unrooted, use the family 'unrooted'",
        Some(Hint::Rooting) => "choose with rooted=True or rooted=False",
        _ => return error.to_string(),
    };
    format!("{error}; {cure}")
}

/// An `Error` with this message.
pub fn invalid(message: impl ToString) -> PyErr {
    Error::new_err(message.to_string())
}

/// Makes a `ValueError` of Python's own, such as one about a lone surrogate, an `Error`.
pub fn adopt(py: Python<'_>, error: PyErr) -> PyErr {
    match error.is_instance_of::<pyo3::exceptions::PyValueError>(py) {
        true => invalid(error.value(py)),
        false => error,
    }
}
