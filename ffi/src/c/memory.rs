//! What the library gives to C. A header before each block says how to free it, so one function
//! frees them all.

use std::alloc::{Layout, alloc, dealloc};
use std::ffi::c_void;
use std::ptr;

use super::status::{Failure, Result, TREERANK_NO_MEMORY};

#[repr(C, align(16))]
struct Header {
    /// Of the header and what follows it.
    size: usize,
    drop_contents: unsafe fn(*mut u8),
}

/// Room for `len` bytes, aligned as a header is.
#[inline]
fn allocate(len: usize, drop_contents: unsafe fn(*mut u8)) -> Result<*mut u8> {
    let no_memory = || Failure::new(TREERANK_NO_MEMORY, format!("no memory for {len} bytes"));
    let size = len.saturating_add(size_of::<Header>());
    let layout = Layout::from_size_align(size, align_of::<Header>()).map_err(|_| no_memory())?;
    // SAFETY: the layout holds a header, so its size is not 0.
    let header = unsafe { alloc(layout) }.cast::<Header>();
    if header.is_null() {
        return Err(no_memory());
    }
    // SAFETY: the block is new, aligned for a header, and at least as large as one.
    unsafe {
        header.write(Header { size, drop_contents });
        Ok(header.add(1).cast())
    }
}

/// A handle to `value`. C may free it on any thread.
pub(super) fn give<T: Send>(value: T) -> Result<*mut T> {
    const { assert!(align_of::<T>() <= align_of::<Header>()) };
    // SAFETY: only `treerank_free` calls this, once, with the block that gets a `T` below.
    let drop_value = |block: *mut u8| unsafe { block.cast::<T>().drop_in_place() };
    let block = allocate(size_of::<T>(), drop_value)?.cast::<T>();
    // SAFETY: the block is new, and has the size and the alignment of a `T`.
    unsafe { block.write(value) };
    Ok(block)
}

/// Room for `len` bytes that need no dropping, aligned for any type of the API.
#[inline]
pub(super) fn give_room(len: usize) -> Result<*mut u8> {
    allocate(len, |_| ())
}

/// A copy of `items`, with a zero byte after them.
#[inline]
pub(super) fn give_copy<T: Copy>(items: &[T]) -> Result<*mut T> {
    const { assert!(align_of::<T>() <= align_of::<Header>()) };
    let block = give_room(size_of_val(items) + 1)?;
    // SAFETY: the block is new and aligned, with room for the items and one byte.
    unsafe {
        ptr::copy_nonoverlapping(items.as_ptr(), block.cast(), items.len());
        block.add(size_of_val(items)).write(0);
    }
    Ok(block.cast())
}

/// Frees anything that the library gave: a handle, a tree, an array, bytes or text. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_free(given: *mut c_void) {
    if given.is_null() {
        return;
    }
    // SAFETY: by the contract it came from `allocate` and has not been freed, so a header stands
    // before it, with the size that made a valid layout there.
    unsafe {
        let header = given.cast::<Header>().sub(1);
        let Header { size, drop_contents } = header.read();
        drop_contents(given.cast());
        dealloc(header.cast(), Layout::from_size_align_unchecked(size, align_of::<Header>()));
    }
}
