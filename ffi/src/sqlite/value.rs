//! SQLite's values, as arguments and as columns.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::slice;

use libsqlite3_sys as ffi;

use super::error::{Error, Result};

/// A value that SQLite keeps for `'a`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Value<'a>(*mut ffi::sqlite3_value, PhantomData<&'a ()>);

#[derive(Clone, Copy)]
pub enum Contents<'a> {
    Null,
    Integer(i64),
    Real(f64),
    /// SQLite does not check that it is UTF-8.
    Text(&'a [u8]),
    Blob(&'a [u8]),
}

impl<'a> Value<'a> {
    /// # Safety
    /// SQLite keeps the value for `'a`, and this thread holds its connection.
    pub unsafe fn new(raw: *mut ffi::sqlite3_value) -> Self {
        Self(raw, PhantomData)
    }

    pub fn raw(self) -> *mut ffi::sqlite3_value {
        self.0
    }

    pub fn is_null(self) -> bool {
        // SAFETY: the value is alive.
        unsafe { ffi::sqlite3_value_type(self.0) == ffi::SQLITE_NULL }
    }

    #[inline]
    pub fn contents(self) -> Result<Contents<'a>> {
        // SAFETY: the value is alive. It is only ever read as its own type, and text as UTF-8, so no
        // later conversion moves the bytes.
        unsafe {
            Ok(match ffi::sqlite3_value_type(self.0) {
                ffi::SQLITE_INTEGER => Contents::Integer(ffi::sqlite3_value_int64(self.0)),
                ffi::SQLITE_FLOAT => Contents::Real(ffi::sqlite3_value_double(self.0)),
                ffi::SQLITE_TEXT => Contents::Text(self.bytes(ffi::sqlite3_value_text(self.0))?),
                ffi::SQLITE_BLOB => {
                    Contents::Blob(self.bytes(ffi::sqlite3_value_blob(self.0).cast())?)
                }
                _ => Contents::Null,
            })
        }
    }

    /// It as text, which a number becomes with nothing lost. `what` names it in an error.
    #[inline]
    pub fn text(self, what: &str) -> Result<Cow<'a, str>> {
        match self.contents()? {
            Contents::Text(text) => str::from_utf8(text).map(Cow::Borrowed).map_err(|error| {
                Error::new(format!("{what} is not UTF-8 at byte {}", error.valid_up_to()))
            }),
            Contents::Integer(integer) => Ok(integer.to_string().into()),
            Contents::Real(real) => Ok(format!("{real:?}").into()),
            Contents::Null | Contents::Blob(_) => Err(Error::new(format!("{what} must be text"))),
        }
    }

    /// # Safety
    /// `start` is what SQLite has just given as this value's text or blob.
    #[inline]
    unsafe fn bytes(self, start: *const u8) -> Result<&'a [u8]> {
        // SAFETY: the value is alive.
        match unsafe { ffi::sqlite3_value_bytes(self.0) } as usize {
            0 => Ok(&[]),
            _ if start.is_null() => Err(Error::no_memory()),
            // SAFETY: SQLite has so many bytes there, for as long as it keeps the value.
            len => Ok(unsafe { slice::from_raw_parts(start, len) }),
        }
    }
}
