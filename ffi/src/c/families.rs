//! Blobs and ranks of the families.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use treerank::BigUint;

use super::arguments::{bytes, required, set_bytes, utf8, word};
use super::options::{limits, treerank_options};
use super::status::{Failure, Result, TREERANK_INVALID, call, treerank_status};
use crate::families::{self, TextFamily};

/// Up to so many digits, a rank is parsed before anything says that it is too long.
const QUICK_DIGITS: usize = 1000;
/// A decimal digit holds more than this many bits.
const BITS_A_DIGIT: u64 = 3;

/// # Safety
/// Each pointer is NULL or a C string.
unsafe fn find(
    options: Option<&treerank_options>,
    family: *const c_char,
    form: *const c_char,
) -> Result<Box<dyn TextFamily>> {
    // SAFETY: the caller vouches for both.
    let (family, form) = unsafe { (word(family, "family")?, word(form, "form")?) };
    Ok(families::find(required(family, "family")?, form, limits(options))?)
}

fn parse_rank(digits: &str, family: &dyn TextFamily, n: usize) -> Result<BigUint> {
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(Failure::new(TREERANK_INVALID, "`rank` is not a decimal number"));
    }
    let digits = digits.trim_start_matches('0');
    if digits.len() > QUICK_DIGITS {
        // Parsing is quadratic. The count is out of range too, and so gives the same error.
        let count = family.count(n)?;
        if (digits.len() as u64 - 1) * BITS_A_DIGIT > count.bits() {
            return Ok(count);
        }
    }
    Ok(digits.parse().unwrap_or_default())
}

/// Gives the blob of a tree: the fewest bytes that tell it from the others of its family.
///
/// Here and below, `family` is a C string such as "binary", "ordered", "dary:3" or "phylogeny", and
/// `form` is one such as "newick" or "parents", or NULL for the family's usual form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_encode(
    options: Option<&treerank_options>,
    family: *const c_char,
    form: *const c_char,
    text: *const c_char,
    len: usize,
    out: Option<&mut MaybeUninit<*mut u8>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the names are C strings, and the text has this length.
    let encode = || unsafe { Ok(find(options, family, form)?.encode(utf8(text, len, "text")?)?) };
    call(|| set_bytes(out, out_len, encode))
}

/// Gives the tree of a blob, as text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_decode(
    options: Option<&treerank_options>,
    family: *const c_char,
    form: *const c_char,
    blob: *const c_void,
    len: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the names are C strings, and the blob has this length.
    let decode = || unsafe { Ok(find(options, family, form)?.decode(bytes(blob, len, "blob")?)?) };
    call(|| set_bytes(out, out_len, decode))
}

/// Gives the number of a family's trees of size `n`, in decimal digits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_count(
    options: Option<&treerank_options>,
    family: *const c_char,
    n: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the name is a C string.
    let family = || unsafe { find(options, family, std::ptr::null()) };
    call(|| set_bytes(out, out_len, || Ok(family()?.count(n)?.to_string())))
}

/// Gives a tree's size in `*out_n`, and its rank among the trees of that size, from 0, in decimal
/// digits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rank(
    options: Option<&treerank_options>,
    family: *const c_char,
    form: *const c_char,
    text: *const c_char,
    len: usize,
    out_n: Option<&mut MaybeUninit<usize>>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    let out_n = out_n.map(|out_n| out_n.write(0));
    let rank = || {
        let out_n = required(out_n, "out_n")?;
        // SAFETY: by the contract the names are C strings, and the text has this length.
        let (n, rank) = unsafe { find(options, family, form)?.rank(utf8(text, len, "text")?)? };
        *out_n = n;
        Ok(rank.to_string())
    };
    call(|| set_bytes(out, out_len, rank))
}

/// Gives the tree of size `n` whose rank has these decimal digits, as text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_unrank(
    options: Option<&treerank_options>,
    family: *const c_char,
    form: *const c_char,
    n: usize,
    rank: *const c_char,
    len: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    let unrank = || {
        // SAFETY: by the contract the names are C strings, and the rank has this length.
        let (family, digits) = unsafe { (find(options, family, form)?, utf8(rank, len, "rank")?) };
        Ok(family.unrank(n, parse_rank(digits, &*family, n)?)?)
    };
    call(|| set_bytes(out, out_len, unrank))
}
