//! One call of a SQL function: its arguments, what it may ask for, and its result.

use std::ffi::{c_int, c_void};
use std::rc::Rc;
use std::slice;

use libsqlite3_sys as ffi;
use treerank::pack::Dictionary;
use treerank::{Limit, Limits};

use super::cache::{Cache, Purpose};
use super::connection::{Connection, Parameter};
use super::error::{Error, Result};
use super::run::Run;
use super::value::Value;

/// The limits on one value, which may come from a stranger.
const LIMITS: Limits = Limits::new()
    .with(Limit::Nodes, 1 << 22)
    .with(Limit::BlockBytes, 32 << 20)
    .with(Limit::Depth, 2_000)
    .with(Limit::Exact, 20_000)
    .with(Limit::Twintree, 2_000)
    .with(Limit::Unordered, 300);

/// Under a negative number, auxiliary data belongs to the statement's run and not to an argument.
/// SQLite's JSON functions keep their own so. This one spells "TRK".
const RUN_SLOT: c_int = -0x0054_524b;
/// Marks a text as JSON, for SQLite's JSON functions.
const JSON_SUBTYPE: u32 = b'J' as u32;

/// The context is that of a call which is in progress for `'a`. Each `unsafe` block relies on that.
pub struct Call<'a> {
    context: *mut ffi::sqlite3_context,
    cache: &'a Cache,
    connection: Connection,
    pub arguments: &'a [Value<'a>],
}

impl<'a> Call<'a> {
    /// # Safety
    /// These are what SQLite gave to a function that has not yet returned.
    pub unsafe fn new(
        context: *mut ffi::sqlite3_context,
        arguments: &'a [*mut ffi::sqlite3_value],
        cache: &'a Cache,
    ) -> Self {
        // SAFETY: the caller vouches for them, and a `Value` is laid out as its pointer.
        unsafe {
            let connection = Connection::new(ffi::sqlite3_context_db_handle(context));
            let arguments = slice::from_raw_parts(arguments.as_ptr().cast(), arguments.len());
            Self { context, cache, connection, arguments }
        }
    }

    pub fn limits(&self) -> Limits {
        let most = LIMITS.get(Limit::BlockBytes).min(self.connection.max_length());
        LIMITS.with(Limit::BlockBytes, most)
    }

    #[inline]
    fn run(&self) -> Rc<Run> {
        unsafe extern "C" fn release(run: *mut c_void) {
            // SAFETY: SQLite gives back, once, the count that it was given below.
            drop(unsafe { Rc::from_raw(run.cast::<Run>()) });
        }
        // SAFETY: the call is in progress. The slot is empty or holds a count of an `Rc<Run>`, which
        // SQLite releases when it likes, so the result has a count of its own.
        unsafe {
            let kept = ffi::sqlite3_get_auxdata(self.context, RUN_SLOT).cast::<Run>();
            if !kept.is_null() {
                Rc::increment_strong_count(kept);
                return Rc::from_raw(kept);
            }
            let run = Rc::new(Run::new(self.connection));
            let count = Rc::into_raw(run.clone()).cast_mut().cast();
            ffi::sqlite3_set_auxdata(self.context, RUN_SLOT, count, Some(release));
            run
        }
    }

    #[inline]
    pub fn dictionary(&self, id: i64, purpose: Purpose) -> Result<Dictionary> {
        self.cache.get(self.connection, &self.run(), id, purpose)
    }

    /// What an aggregate keeps between its calls. Its last call must take it out, or it leaks.
    ///
    /// # Safety
    /// The function is an aggregate, and always asks for the same `T`.
    pub unsafe fn aggregate<T>(&mut self) -> Result<&mut Option<Box<T>>> {
        let size = size_of::<Option<Box<T>>>() as c_int;
        // SAFETY: SQLite gives NULL, or aligned room that is at first all zeros, which is `None`.
        let kept = unsafe {
            ffi::sqlite3_aggregate_context(self.context, size).cast::<Option<Box<T>>>().as_mut()
        };
        kept.ok_or_else(Error::no_memory)
    }

    pub fn give_integer(&self, integer: i64) {
        // SAFETY: the call is in progress.
        unsafe { ffi::sqlite3_result_int64(self.context, integer) }
    }

    pub fn give_real(&self, real: f64) {
        // SAFETY: the call is in progress.
        unsafe { ffi::sqlite3_result_double(self.context, real) }
    }

    /// Here and in [`give_text`](Self::give_text), SQLite applies its limit on length.
    pub fn give_blob(&self, blob: &[u8]) {
        let (start, len) = (blob.as_ptr().cast(), blob.len() as u64);
        // SAFETY: the call is in progress, and SQLite copies the bytes.
        unsafe { ffi::sqlite3_result_blob64(self.context, start, len, ffi::SQLITE_TRANSIENT()) }
    }

    pub fn give_text(&self, text: &str) {
        let (start, len, encoding) =
            (text.as_ptr().cast(), text.len() as u64, ffi::SQLITE_UTF8 as u8);
        // SAFETY: the call is in progress, and SQLite copies the bytes.
        unsafe {
            ffi::sqlite3_result_text64(self.context, start, len, ffi::SQLITE_TRANSIENT(), encoding)
        }
    }

    pub fn give_json(&self, json: &str) {
        self.give_text(json);
        // SAFETY: the call is in progress.
        unsafe { ffi::sqlite3_result_subtype(self.context, JSON_SUBTYPE) }
    }

    /// Gives a copy of a value, with its subtype.
    pub fn give_value(&self, value: Value<'_>) {
        // SAFETY: the call is in progress, and SQLite copies the value, which is alive.
        unsafe { ffi::sqlite3_result_value(self.context, value.raw()) }
    }

    /// Gives what SQLite's own `json_extract` makes of these arguments.
    pub fn give_json_extract(&self, arguments: &[Parameter<'_>]) -> Result<()> {
        self.run().json_extract(arguments, |value| self.give_value(value))
    }

    pub fn fail(&self, function: &str, error: Error) {
        let message = format!("{function}: {}", error.message);
        let len = c_int::try_from(message.len()).unwrap_or(c_int::MAX);
        // SAFETY: the call is in progress, and SQLite copies the message.
        unsafe {
            ffi::sqlite3_result_error(self.context, message.as_ptr().cast(), len);
            ffi::sqlite3_result_error_code(self.context, error.code);
        }
    }
}
