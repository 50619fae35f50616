//! What a SQL function fails with.

use std::ffi::c_int;

use libsqlite3_sys::{SQLITE_ERROR, SQLITE_NOMEM, SQLITE_TOOBIG};
use treerank::{ErrorKind, Limit};

pub type Result<T> = std::result::Result<T, Error>;

pub struct Error {
    /// One of SQLite's result codes.
    pub code: c_int,
    pub message: String,
}

impl Error {
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        Self { code: SQLITE_ERROR, message: message.into() }
    }

    pub fn no_memory() -> Self {
        Self { code: SQLITE_NOMEM, message: "out of memory".into() }
    }
}

impl From<treerank::Error> for Error {
    #[cold]
    fn from(error: treerank::Error) -> Self {
        let code = match error.kind() {
            ErrorKind::LimitExceeded { limit: Limit::BlockBytes, .. } => SQLITE_TOOBIG,
            _ => SQLITE_ERROR,
        };
        Self { code, message: error.to_string() }
    }
}
