//! Statuses, and the message of a thread's last failure.

use std::cell::RefCell;
use std::ffi::{CString, c_char};

use treerank::{Error, ErrorKind};

use crate::panics;

/// How a call ended. A later release may add statuses, so take any but TREERANK_OK as a failure.
pub type treerank_status = i32;

/// The call did its work.
pub const TREERANK_OK: treerank_status = 0;
/// The caller's fault: a NULL pointer, an unknown constant, or a node or index out of range.
pub const TREERANK_MISUSE: treerank_status = 1;
/// A text, a name or a tree is malformed, or a row does not hold what was asked for.
pub const TREERANK_INVALID: treerank_status = 2;
/// Stored bytes are cut, changed, or of another kind.
pub const TREERANK_DAMAGED: treerank_status = 3;
/// A row or a page needs another dictionary.
pub const TREERANK_WRONG_DICTIONARY: treerank_status = 4;
/// Stored bytes were written by a newer release, or their start is damaged.
pub const TREERANK_NEWER: treerank_status = 5;
/// The input asks for more than a limit allows.
pub const TREERANK_LIMIT: treerank_status = 6;
/// No node has the name.
pub const TREERANK_NOT_FOUND: treerank_status = 7;
/// Several nodes have a name that must stand for one.
pub const TREERANK_AMBIGUOUS: treerank_status = 8;
/// There is no memory for a result.
pub const TREERANK_NO_MEMORY: treerank_status = 9;
/// A bug in treerank. Use a handle that the call could change only to free it.
pub const TREERANK_BUG: treerank_status = 10;

pub(super) type Result<T> = std::result::Result<T, Failure>;

pub(super) struct Failure {
    status: treerank_status,
    message: String,
}

impl Failure {
    #[cold]
    pub fn new(status: treerank_status, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::LimitExceeded { .. } | ErrorKind::PageTooSmall { .. } => TREERANK_LIMIT,
            ErrorKind::WrongDictionary { .. } => TREERANK_WRONG_DICTIONARY,
            ErrorKind::NewerVersion { .. } => TREERANK_NEWER,
            ErrorKind::NoSuchNames { .. } => TREERANK_NOT_FOUND,
            ErrorKind::AmbiguousName { .. } => TREERANK_AMBIGUOUS,
            ErrorKind::Truncated { .. }
            | ErrorKind::BlobLength { .. }
            | ErrorKind::NonCanonical { .. }
            | ErrorKind::Damaged { .. }
            | ErrorKind::NotADictionary
            | ErrorKind::NotAView
            | ErrorKind::NotARow
            | ErrorKind::NotAPage => TREERANK_DAMAGED,
            _ => TREERANK_INVALID,
        };
        Self::new(status, error.to_string())
    }
}

thread_local!(static MESSAGE: RefCell<CString> = RefCell::default());

/// Does the work of a C function, and keeps the message if it fails.
#[inline]
pub(super) fn call(work: impl FnOnce() -> Result<()>) -> treerank_status {
    match panics::contain(work) {
        Ok(Ok(())) => TREERANK_OK,
        Ok(Err(failure)) => report(failure),
        Err(message) => report(Failure::new(TREERANK_BUG, message)),
    }
}

#[cold]
fn report(Failure { status, message }: Failure) -> treerank_status {
    let message = CString::new(message.replace('\0', "\\0")).unwrap_or_default();
    // A thread that is ending has no place for it.
    let _ = MESSAGE.try_with(|kept| kept.replace(message));
    status
}

/// What went wrong in this thread's last failed call, in UTF-8, or "" if none has failed. It lasts
/// until this thread's next failure. Do not free it. The wording may change between releases.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_message() -> *const c_char {
    MESSAGE.try_with(|kept| kept.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// The library's version, such as "1.2.0". Do not free it.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
