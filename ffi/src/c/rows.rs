//! One value in one row.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::arguments::{bytes, set_array, set_bytes, to_format, treerank_format, utf8};
use super::dictionaries::{packer, treerank_dictionary};
use super::options::{limits, treerank_options};
use super::status::{call, treerank_status};
use super::trees::{read_tree, set_tree, treerank_tree};

/// Packs a text into a row. Here and below, `dictionary` may be NULL: the model then learns as it
/// goes, which suits one large value. A later release may write another row, so a row is no key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_pack(
    dictionary: Option<&treerank_dictionary>,
    options: Option<&treerank_options>,
    format: treerank_format,
    text: *const c_char,
    len: usize,
    out: Option<&mut MaybeUninit<*mut u8>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let text = unsafe { utf8(text, len, "text") };
    let pack = || Ok(to_format(format)?.pack(packer(dictionary, options), text?)?);
    call(|| set_bytes(out, out_len, pack))
}

/// Packs a tree, of any depth, into a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_pack_tree(
    dictionary: Option<&treerank_dictionary>,
    options: Option<&treerank_options>,
    tree: Option<&treerank_tree>,
    out: Option<&mut MaybeUninit<*mut u8>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the tree points to what it says.
    let tree = || unsafe { read_tree(tree, limits(options)) };
    call(|| set_bytes(out, out_len, || Ok(packer(dictionary, options).pack_tree(&tree()?)?)))
}

/// Gives a row's value as text. A row that is cut is always a failure. A row has no checksum, so a
/// flipped bit may give another value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_unpack(
    dictionary: Option<&treerank_dictionary>,
    options: Option<&treerank_options>,
    format: treerank_format,
    row: *const c_void,
    len: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let row = unsafe { bytes(row, len, "row") };
    let unpack = || Ok(to_format(format)?.unpack(packer(dictionary, options), row?)?);
    call(|| set_bytes(out, out_len, unpack))
}

/// Gives a row's value as a tree. Every row is one, and packs from it into the same value again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_unpack_tree(
    dictionary: Option<&treerank_dictionary>,
    options: Option<&treerank_options>,
    row: *const c_void,
    len: usize,
    out: Option<&mut MaybeUninit<*mut treerank_tree>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let row = unsafe { bytes(row, len, "row") };
    call(|| set_tree(out, || Ok(packer(dictionary, options).unpack_tree(row?)?)))
}

/// Gives the part of a row that a JSON Pointer (RFC 6901) such as "/user/name" names, as JSON.
/// If there is no such part, the status is TREERANK_OK and `*out` is NULL. Decoding stops after the
/// part, so a cut further on goes unseen.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_get(
    dictionary: Option<&treerank_dictionary>,
    options: Option<&treerank_options>,
    row: *const c_void,
    len: usize,
    pointer: *const c_char,
    pointer_len: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the pointers have these lengths.
    let (row, pointer) = unsafe { (bytes(row, len, "row"), utf8(pointer, pointer_len, "pointer")) };
    let get = || Ok(packer(dictionary, options).get_json(row?, pointer?)?);
    call(|| set_array::<_, u8, _>(out, out_len, get))
}
