//! What the functions ask of the connection that calls them.

use std::ffi::{CStr, CString, c_char, c_int, c_uint};
use std::path::Path;
use std::{iter, ptr};

use libsqlite3_sys as ffi;

use super::error::{Error, Result};
use super::value::{Contents, Value};

pub const MAIN: &CStr = c"main";

/// An open connection. It is used only within SQLite's calls to this extension, when this thread
/// holds it, which is what each `unsafe` block here relies on.
#[derive(Clone, Copy)]
pub struct Connection(*mut ffi::sqlite3);

impl Connection {
    /// # Safety
    /// This thread holds the connection whenever the result, or what is made of it, is used.
    pub unsafe fn new(raw: *mut ffi::sqlite3) -> Self {
        Self(raw)
    }

    /// The error that the last call on the connection ended with.
    fn error(self, code: c_int) -> Error {
        // SAFETY: the message is a C string until the next call on the connection.
        let message = unsafe { CStr::from_ptr(ffi::sqlite3_errmsg(self.0)) };
        Error { code, message: message.to_string_lossy().into() }
    }

    fn check(self, code: c_int) -> Result<()> {
        if code == ffi::SQLITE_OK { Ok(()) } else { Err(self.error(code)) }
    }

    /// The most bytes in a text or a blob.
    pub fn max_length(self) -> usize {
        // SAFETY: the connection is held, and a negative limit changes nothing.
        unsafe { ffi::sqlite3_limit(self.0, ffi::SQLITE_LIMIT_LENGTH, -1) as usize }
    }

    /// A number that changes with each INSERT, UPDATE or DELETE that ends.
    pub fn total_changes(self) -> c_int {
        // SAFETY: the connection is held.
        unsafe { ffi::sqlite3_total_changes(self.0) }
    }

    /// A number that stands for the contents of the main database, if that is a file which is being
    /// read with no write pending. Any connection's commit changes it. A database in memory has none,
    /// since `sqlite3_deserialize` can put another with the same number in its place.
    pub fn committed_version(self) -> Option<c_uint> {
        let mut version: c_uint = 0;
        // SAFETY: the connection is held, a file's name is NULL or a C string, and this file control
        // writes one unsigned int.
        let is_known = unsafe {
            let file = ffi::sqlite3_db_filename(self.0, MAIN.as_ptr());
            let (control, out) = (ffi::SQLITE_FCNTL_DATA_VERSION, (&raw mut version).cast());
            ffi::sqlite3_txn_state(self.0, MAIN.as_ptr()) == ffi::SQLITE_TXN_READ
                && !file.is_null()
                && Path::new(&*CStr::from_ptr(file).to_string_lossy()).is_absolute()
                && ffi::sqlite3_file_control(self.0, MAIN.as_ptr(), control, out) == ffi::SQLITE_OK
        };
        is_known.then_some(version)
    }

    fn statements(self) -> impl Iterator<Item = *mut ffi::sqlite3_stmt> {
        // SAFETY: the connection is held, and no statement is finalized during the walk.
        let after = move |statement| unsafe { ffi::sqlite3_next_stmt(self.0, statement) };
        let first = after(ptr::null_mut());
        iter::successors(Some(first), move |&statement| Some(after(statement)))
            .take_while(|statement| !statement.is_null())
    }

    /// Whether a statement that only reads has begun and not ended.
    pub fn has_running_query(self) -> bool {
        // SAFETY: each is a statement of this connection.
        self.statements().any(|statement| unsafe {
            ffi::sqlite3_stmt_busy(statement) != 0 && ffi::sqlite3_stmt_readonly(statement) != 0
        })
    }

    /// The names of the attached databases, in the order of their attaching.
    pub fn attached(self) -> Result<Vec<CString>> {
        const NAME_COLUMN: c_int = 1;
        let (mut list, mut names) = (self.prepare("PRAGMA database_list")?, Vec::new());
        while let Some(name) = list.step(NAME_COLUMN)? {
            if let Contents::Text(name) = name.contents()?
                && !matches!(name, b"main" | b"temp")
            {
                names.extend(CString::new(name));
            }
        }
        Ok(names)
    }

    pub fn prepare(self, sql: &str) -> Result<Statement> {
        let (text, len, mut raw) = (sql.as_ptr().cast(), sql.len() as c_int, ptr::null_mut());
        // SAFETY: the connection is held, and the text has this length.
        self.check(unsafe {
            ffi::sqlite3_prepare_v2(self.0, text, len, &mut raw, ptr::null_mut())
        })?;
        Ok(Statement { connection: self, raw })
    }

    /// The value in a column of the row with this rowid, or what is missing. It takes only an
    /// ordinary table, so no SQL of the database's own can run.
    pub fn open_blob(self, [schema, table, column]: [&CStr; 3], rowid: i64) -> Result<Lookup> {
        let [schema, table, column] = [schema, table, column].map(CStr::as_ptr);
        let mut raw = ptr::null_mut();
        // SAFETY: the connection is held, and the names are C strings.
        let code =
            unsafe { ffi::sqlite3_blob_open(self.0, schema, table, column, rowid, 0, &mut raw) };
        match self.check(code) {
            Ok(()) => Ok(Lookup::Found(Blob { connection: self, raw })),
            // Only the message tells these from other errors.
            Err(error) if error.message.starts_with("no such table") => Ok(Lookup::NoTable),
            Err(error) if error.message.starts_with("no such rowid") => Ok(Lookup::NoRow),
            Err(error) => Err(error),
        }
    }
}

pub enum Lookup {
    Found(Blob),
    NoTable,
    NoRow,
}

pub struct Blob {
    connection: Connection,
    raw: *mut ffi::sqlite3_blob,
}

impl Blob {
    pub fn len(&self) -> usize {
        // SAFETY: the blob is open.
        unsafe { ffi::sqlite3_blob_bytes(self.raw) as usize }
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        let len = self.len();
        let mut bytes = Vec::<u8>::with_capacity(len);
        // SAFETY: the blob is open, and there is room for all of it, which a success has filled.
        unsafe {
            let code = ffi::sqlite3_blob_read(self.raw, bytes.as_mut_ptr().cast(), len as c_int, 0);
            self.connection.check(code)?;
            bytes.set_len(len);
        }
        Ok(bytes)
    }
}

impl Drop for Blob {
    fn drop(&mut self) {
        // SAFETY: the blob is open, and is not used again.
        unsafe { ffi::sqlite3_blob_close(self.raw) };
    }
}

/// What is bound to a statement.
#[derive(Clone, Copy)]
pub enum Parameter<'a> {
    Text(&'a str),
    Value(Value<'a>),
}

pub struct Statement {
    connection: Connection,
    raw: *mut ffi::sqlite3_stmt,
}

impl Statement {
    /// One column of the next row.
    fn step(&mut self, column: c_int) -> Result<Option<Value<'_>>> {
        // SAFETY: the statement is prepared, and keeps the value until it is used again, which the
        // borrow prevents.
        unsafe {
            match ffi::sqlite3_step(self.raw) {
                ffi::SQLITE_ROW => {
                    Ok(Some(Value::new(ffi::sqlite3_column_value(self.raw, column))))
                }
                ffi::SQLITE_DONE => Ok(None),
                code => Err(self.connection.error(code)),
            }
        }
    }

    fn bind(&mut self, number: c_int, parameter: Parameter<'_>) -> Result<()> {
        // SAFETY: the statement is prepared and at rest, and SQLite copies the text or the value.
        self.connection.check(unsafe {
            match parameter {
                Parameter::Value(value) => ffi::sqlite3_bind_value(self.raw, number, value.raw()),
                Parameter::Text(text) => {
                    let (start, len) = (text.as_ptr().cast::<c_char>(), text.len() as u64);
                    let (copy, encoding) = (ffi::SQLITE_TRANSIENT(), ffi::SQLITE_UTF8 as u8);
                    ffi::sqlite3_bind_text64(self.raw, number, start, len, copy, encoding)
                }
            }
        })
    }

    /// Gives the first value of the first row to `take`, and leaves the statement at rest.
    pub fn query(
        &mut self,
        parameters: &[Parameter<'_>],
        take: impl FnOnce(Value<'_>),
    ) -> Result<()> {
        (1..).zip(parameters).try_for_each(|(number, &parameter)| self.bind(number, parameter))?;
        let result = self.step(0).map(|value| value.map_or((), take));
        // SAFETY: the statement is prepared, and its value is no longer used.
        unsafe { ffi::sqlite3_reset(self.raw) };
        result
    }
}

impl Drop for Statement {
    fn drop(&mut self) {
        // Some programs finalize all statements of a connection before they close it, ours too.
        if self.connection.statements().any(|statement| statement == self.raw) {
            // SAFETY: it is still a statement of the connection, and is not used again.
            unsafe { ffi::sqlite3_finalize(self.raw) };
        }
    }
}
