//! The SQLite extension. It links to no SQLite: the one that loads it hands over its functions.

mod cache;
mod call;
mod connection;
mod error;
mod extract;
mod kind;
mod path;
mod rows;
mod run;
mod shapes;
mod value;

use std::ffi::{CStr, c_char, c_int, c_void};
use std::rc::Rc;
use std::{ptr, slice};

use libsqlite3_sys as ffi;

use self::cache::Cache;
use self::call::Call;
use self::error::{Error, Result};
use crate::panics;

/// The function may give the JSON subtype. Releases before 3.45 ignore the flag.
const RESULT_SUBTYPE: c_int = 0x0100_0000;
/// The function may stand in an index, and in any schema though it is not trusted. It has no effects,
/// and reads nothing but the dictionary that its arguments name.
const PURE: c_int = ffi::SQLITE_DETERMINISTIC | ffi::SQLITE_INNOCUOUS;
const ANY_COUNT: c_int = -1;

type Work = fn(&mut Call<'_>) -> Result<()>;

struct Function {
    name: &'static CStr,
    argument_counts: &'static [c_int],
    flags: c_int,
    /// What it does with each row.
    work: Work,
    /// What it does at the end, if it is an aggregate.
    finish: Option<Work>,
}

impl Function {
    const fn scalar(
        name: &'static CStr,
        argument_counts: &'static [c_int],
        flags: c_int,
        work: Work,
    ) -> Self {
        Self { name, argument_counts, flags, work, finish: None }
    }
}

static FUNCTIONS: [Function; 7] = [
    // A later release may write another row for the same value, so no index may hold one.
    Function::scalar(c"treerank_pack", &[2, 3], ffi::SQLITE_INNOCUOUS, rows::pack),
    Function::scalar(c"treerank_unpack", &[1, 2], PURE | RESULT_SUBTYPE, rows::unpack),
    Function::scalar(c"treerank_extract", &[ANY_COUNT], PURE | RESULT_SUBTYPE, extract::extract),
    Function::scalar(c"treerank_id", &[1], PURE, rows::id),
    Function::scalar(c"treerank_encode", &[2], PURE, shapes::encode),
    Function::scalar(c"treerank_decode", &[2], PURE, shapes::decode),
    // It takes seconds and much memory, so a schema that is not trusted may not call it.
    Function {
        name: c"treerank_train",
        argument_counts: &[1, 2],
        flags: 0,
        work: rows::add_sample,
        finish: Some(rows::train),
    },
];

/// A function's user data. SQLite lets one thread at a time into a connection, so `Rc` will do.
struct Registered {
    function: &'static Function,
    cache: Rc<Cache>,
}

/// # Safety
/// These are what SQLite gave to a function that [`register`] made.
unsafe fn perform(
    context: *mut ffi::sqlite3_context,
    arguments: &[*mut ffi::sqlite3_value],
    choose: impl FnOnce(&Function) -> Option<Work>,
) {
    // SAFETY: the call is in progress, and SQLite keeps the user data while a statement runs.
    let (function, mut call) = unsafe {
        let Registered { function, cache } = &*ffi::sqlite3_user_data(context).cast();
        (function, Call::new(context, arguments, cache))
    };
    let result = panics::contain(|| choose(function).map_or(Ok(()), |work| work(&mut call)));
    if let Err(error) = result.unwrap_or_else(|message| Err(Error::new(message))) {
        call.fail(&function.name.to_string_lossy(), error);
    }
}

unsafe extern "C" fn on_row(
    context: *mut ffi::sqlite3_context,
    count: c_int,
    arguments: *mut *mut ffi::sqlite3_value,
) {
    // SAFETY: SQLite calls it with a context and so many arguments.
    unsafe {
        let arguments =
            if count > 0 { slice::from_raw_parts(arguments, count as usize) } else { &[] };
        perform(context, arguments, |function| Some(function.work));
    }
}

unsafe extern "C" fn on_finish(context: *mut ffi::sqlite3_context) {
    // SAFETY: SQLite calls it with a context.
    unsafe { perform(context, &[], |function| function.finish) }
}

unsafe extern "C" fn on_removal(registered: *mut c_void) {
    // SAFETY: SQLite gives back, once, the box that `register` gave it.
    drop(unsafe { Box::from_raw(registered.cast::<Registered>()) });
}

/// # Safety
/// This thread holds the connection.
unsafe fn register(connection: *mut ffi::sqlite3, count: c_int, registered: Registered) -> c_int {
    let Function { name, flags, finish, .. } = registered.function;
    let is_aggregate = finish.is_some();
    // SAFETY: the callbacks suit the user data, which SQLite owns from here on, even if it fails.
    unsafe {
        ffi::sqlite3_create_function_v2(
            connection,
            name.as_ptr(),
            count,
            ffi::SQLITE_UTF8 | flags,
            Box::into_raw(Box::new(registered)).cast(),
            if is_aggregate { None } else { Some(on_row) },
            if is_aggregate { Some(on_row) } else { None },
            if is_aggregate { Some(on_finish) } else { None },
            Some(on_removal),
        )
    }
}

/// # Safety
/// `out` is NULL or SQLite's place for a message, and `sqlite3_malloc` is bound.
unsafe fn set_message(out: *mut *mut c_char, message: &CStr) {
    let len = message.count_bytes() + 1;
    // SAFETY: the caller vouches for both, and the copy has room for the message and its zero.
    unsafe {
        if let Some(out) = out.as_mut() {
            *out = ffi::sqlite3_malloc(len as c_int).cast();
            if !out.is_null() {
                ptr::copy_nonoverlapping(message.as_ptr(), *out, len);
            }
        }
    }
}

/// The entry point, which SQLite finds by the name of the library's file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sqlite3_treerank_init(
    connection: *mut ffi::sqlite3,
    message: *mut *mut c_char,
    routines: *mut ffi::sqlite3_api_routines,
) -> c_int {
    // A SQLite that was built without loadable extensions has none to give.
    if connection.is_null() || routines.is_null() {
        return ffi::SQLITE_MISUSE;
    }
    // SAFETY: SQLite gives its routines. `malloc` is bound before the version is checked, and nothing
    // newer is read before that.
    unsafe {
        if ffi::rusqlite_extension_init2(routines).is_err() {
            set_message(message, c"treerank needs SQLite 3.34.1 or later");
            return ffi::SQLITE_ERROR;
        }
    }
    let cache = Rc::new(Cache::default());
    for function in &FUNCTIONS {
        for &count in function.argument_counts {
            let registered = Registered { function, cache: cache.clone() };
            // SAFETY: SQLite holds the connection while it loads an extension.
            let code = unsafe { register(connection, count, registered) };
            if code != ffi::SQLITE_OK {
                return code;
            }
        }
    }
    ffi::SQLITE_OK
}
