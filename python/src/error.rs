//! The crate's errors as Python's exceptions.

use std::io;

use pyo3::exceptions::{PyIndexError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use treerank::{ErrorKind, Hint};

pyo3::import_exception!(treerank._errors, Error);
pyo3::import_exception!(treerank._errors, DamagedError);
pyo3::import_exception!(treerank._errors, LimitError);
pyo3::import_exception!(treerank._errors, NewerVersionError);
pyo3::import_exception!(treerank._errors, WrongDictionaryError);

pub type Result<T> = std::result::Result<T, Failure>;

/// An exception in the making. It needs no GIL, and `?` makes one of the crate's errors too.
pub struct Failure(Box<Details>);

struct Details {
    cause: Cause,
    /// The item of a bulk call that is at fault.
    item: Option<usize>,
    /// The part of a document that is at fault, as a JSON Pointer.
    pointer: Option<String>,
}

enum Cause {
    Library(treerank::Error),
    /// An `Error`, a `LimitError`, a `TypeError` or an `IndexError` with this message.
    Invalid(String),
    PastLimit(String),
    WrongType(String),
    NoSuchIndex(String),
    /// It may be the caller's own, so it keeps its type and its message.
    Raised(PyErr),
}

impl Failure {
    #[cold]
    fn new(cause: Cause) -> Self {
        Self(Box::new(Details { cause, item: None, pointer: None }))
    }

    pub fn invalid(message: impl ToString) -> Self {
        Self::new(Cause::Invalid(message.to_string()))
    }

    pub fn past_limit(message: impl ToString) -> Self {
        Self::new(Cause::PastLimit(message.to_string()))
    }

    pub fn wrong_type(message: impl ToString) -> Self {
        Self::new(Cause::WrongType(message.to_string()))
    }

    pub fn no_such_index(message: impl ToString) -> Self {
        Self::new(Cause::NoSuchIndex(message.to_string()))
    }

    /// Makes a `ValueError` of Python's own, such as one about a lone surrogate, an `Error`.
    pub fn adopt(py: Python<'_>, error: PyErr) -> Self {
        match error.is_instance_of::<PyValueError>(py) {
            true => Self::invalid(error.value(py)),
            false => error.into(),
        }
    }

    pub fn is_raised(&self) -> bool {
        matches!(self.0.cause, Cause::Raised(_))
    }

    pub fn in_item(mut self, item: impl Into<Option<usize>>) -> Self {
        self.0.item = item.into();
        self
    }

    pub fn at(mut self, pointer: Option<&str>) -> Self {
        self.0.pointer = pointer.map(String::from);
        self
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::new(Cause::Raised(error))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        treerank::Error::from(error).into()
    }
}

impl From<treerank::Error> for Failure {
    fn from(error: treerank::Error) -> Self {
        Self::new(Cause::Library(error))
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let Details { cause, item, pointer } = *failure.0;
        let parts = [
            item.map(|item| format!("item {item}")),
            pointer.as_ref().map(|pointer| format!("at {pointer:?}")),
        ];
        let place = parts.into_iter().flatten().reduce(|item, pointer| item + ", " + &pointer);
        let placed = |message: String| match &place {
            Some(place) => format!("{place}: {message}"),
            None => message,
        };
        let facts = |message| (placed(message), None, None, pointer, item);
        match cause {
            Cause::Invalid(message) => Error::new_err::<Facts>(facts(message)),
            Cause::PastLimit(message) => LimitError::new_err::<Facts>(facts(message)),
            Cause::WrongType(message) => PyTypeError::new_err(placed(message)),
            Cause::NoSuchIndex(message) => PyIndexError::new_err(placed(message)),
            Cause::Library(error) => exception(placed(explain(&error)), item, error),
            Cause::Raised(error) => {
                if let Some(place) = place {
                    Python::attach(|py| drop(add_note(py, &error, place)));
                }
                error
            }
        }
    }
}

/// The arguments of an `Error`: its message, line, column, name and item.
type Facts = (String, Option<u64>, Option<u64>, Option<String>, Option<usize>);

fn exception(message: String, item: Option<usize>, error: treerank::Error) -> PyErr {
    let place = error.position();
    let (line, column) = (place.map(|at| at.line), place.map(|at| at.column));
    let facts: Facts = (message, line, column, error.name().map(String::from), item);
    match error.kind() {
        // A compressed file whose header asks for too much.
        ErrorKind::Io(inner) if inner.kind() == io::ErrorKind::Unsupported => {
            DamagedError::new_err(facts)
        }
        // What a file object raised comes back as itself.
        ErrorKind::Io(_) => io::Error::from(error).into(),
        ErrorKind::LimitExceeded { .. } => LimitError::new_err(facts),
        ErrorKind::Damaged { .. } | ErrorKind::Truncated { .. } => DamagedError::new_err(facts),
        ErrorKind::NewerVersion { .. } => NewerVersionError::new_err(facts),
        ErrorKind::WrongDictionary { .. } => WrongDictionaryError::new_err(facts),
        _ => Error::new_err(facts),
    }
}

/// What `add_note` does from Python 3.11 on.
fn add_note(py: Python<'_>, error: &PyErr, note: String) -> PyResult<()> {
    let known = error.value(py).getattr_opt("__notes__")?;
    let mut notes: Vec<String> = known.map_or(Ok(Vec::new()), |notes| notes.extract())?;
    notes.push(note);
    error.value(py).setattr("__notes__", notes)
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
        Some(Hint::Json) => "to take its documents, use read_json",
        Some(Hint::Weights) => "to count by them, use weights=True",
        _ => return error.to_string(),
    };
    format!("{error}; {cure}")
}

/// An `Error` with this message.
pub fn invalid(message: impl ToString) -> PyErr {
    Failure::invalid(message).into()
}
