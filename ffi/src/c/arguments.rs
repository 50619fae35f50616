//! Checking what C passes in, and filling in its results.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;
use std::{ptr, slice};

use super::memory::{give, give_copy};
use super::status::{Failure, Result, TREERANK_INVALID, TREERANK_MISUSE};
use crate::format::Format;

/// The kind of a text.
pub type treerank_format = i32;
/// One JSON document. Keys keep their order and numbers their spelling. Blanks are not kept.
pub const TREERANK_JSON: treerank_format = 0;
/// One Newick tree, with its names, lengths and comments.
pub const TREERANK_NEWICK: treerank_format = 1;

#[inline]
pub(super) fn to_format(format: treerank_format) -> Result<Format> {
    match format {
        TREERANK_JSON => Ok(Format::Json),
        TREERANK_NEWICK => Ok(Format::Newick),
        _ => Err(misuse(format!("{format} is not a treerank_format"))),
    }
}

pub(super) fn misuse(message: String) -> Failure {
    Failure::new(TREERANK_MISUSE, message)
}

#[inline]
pub(super) fn required<T>(argument: Option<T>, name: &str) -> Result<T> {
    argument.ok_or_else(|| misuse(format!("`{name}` is NULL")))
}

/// # Safety
/// Unless it is NULL, `start` points to `len` items that do not change during `'a`.
#[inline]
pub(super) unsafe fn items<'a, T>(start: *const T, len: usize, name: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    required((!start.is_null()).then_some(()), name)?;
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(misuse(format!("`{name}` cannot have the length {len}")));
    }
    // SAFETY: it is not NULL, its size fits an `isize`, and the caller vouches for the rest.
    Ok(unsafe { slice::from_raw_parts(start, len) })
}

/// # Safety
/// As for [`items`].
#[inline]
pub(super) unsafe fn bytes<'a>(start: *const c_void, len: usize, name: &str) -> Result<&'a [u8]> {
    // SAFETY: the caller vouches for it.
    unsafe { items(start.cast(), len, name) }
}

/// # Safety
/// As for [`items`].
#[inline]
pub(super) unsafe fn utf8<'a>(start: *const c_char, len: usize, name: &str) -> Result<&'a str> {
    // SAFETY: the caller vouches for it.
    to_str(unsafe { items(start.cast(), len, name) }?, name)
}

/// # Safety
/// Unless it is NULL, `start` points to a C string that does not change during `'a`.
pub(super) unsafe fn word<'a>(start: *const c_char, name: &str) -> Result<Option<&'a str>> {
    // SAFETY: it is not NULL, and the caller vouches for the rest.
    let word = (!start.is_null()).then(|| unsafe { CStr::from_ptr(start) });
    word.map(|word| to_str(word.to_bytes(), name)).transpose()
}

#[inline]
fn to_str<'a>(bytes: &'a [u8], name: &str) -> Result<&'a str> {
    str::from_utf8(bytes).map_err(|error| {
        let at = error.valid_up_to();
        Failure::new(TREERANK_INVALID, format!("`{name}` is not UTF-8 at byte {at}"))
    })
}

/// Sets a result to what `make` gives, and to `blank` if that fails.
#[inline]
pub(super) fn set<T>(
    out: Option<&mut MaybeUninit<T>>,
    blank: T,
    make: impl FnOnce() -> Result<T>,
) -> Result<()> {
    let out = required(out, "out")?.write(blank);
    make().map(|value| *out = value)
}

/// Sets a result to a new handle.
pub(super) fn set_handle<T: Send>(
    out: Option<&mut MaybeUninit<*mut T>>,
    make: impl FnOnce() -> Result<T>,
) -> Result<()> {
    set(out, ptr::null_mut(), || give(make()?))
}

/// Sets a result to new bytes or text.
#[inline]
pub(super) fn set_bytes<Byte, Bytes: AsRef<[u8]>>(
    out: Option<&mut MaybeUninit<*mut Byte>>,
    out_len: Option<&mut MaybeUninit<usize>>,
    make: impl FnOnce() -> Result<Bytes>,
) -> Result<()> {
    set_array(out, out_len, || make().map(Some))
}

/// Sets a result to a new array of `Item`s, which C knows as `Seen`s, or to NULL for none.
#[inline]
pub(super) fn set_array<Seen, Item: Copy, Array: AsRef<[Item]>>(
    out: Option<&mut MaybeUninit<*mut Seen>>,
    out_len: Option<&mut MaybeUninit<usize>>,
    make: impl FnOnce() -> Result<Option<Array>>,
) -> Result<()> {
    const { assert!(size_of::<Seen>() == size_of::<Item>()) };
    set_with_len(out, out_len, || match make()? {
        Some(array) => Ok((give_copy(array.as_ref())?.cast(), array.as_ref().len())),
        None => Ok((ptr::null_mut(), 0)),
    })
}

/// Sets a pointer and a length to what `make` gives, and to NULL and 0 if that fails.
#[inline]
pub(super) fn set_with_len<T>(
    out: Option<&mut MaybeUninit<*mut T>>,
    out_len: Option<&mut MaybeUninit<usize>>,
    make: impl FnOnce() -> Result<(*mut T, usize)>,
) -> Result<()> {
    let out_len = out_len.map(|out_len| out_len.write(0));
    set(out, ptr::null_mut(), || {
        let out_len = required(out_len, "out_len")?;
        let (start, len) = make()?;
        *out_len = len;
        Ok(start)
    })
}
