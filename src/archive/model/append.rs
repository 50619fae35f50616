//! Appends short runs of bytes to a decoder's text.

use std::vec::Vec;

/// A run of up to this many bytes is quickest if its source has as many.
pub(in crate::archive) const AT_ONCE: usize = 32;

/// Appends the first `len` bytes of `source`. Copying a fixed number and dropping the rest takes a
/// few instructions, where any other length takes a call and a branch that is hard to predict.
#[inline(always)]
pub(in crate::archive) fn append(text: &mut Vec<u8>, source: &[u8], len: usize) {
    match source.first_chunk::<AT_ONCE>() {
        Some(chunk) if len <= AT_ONCE => {
            let end = text.len() + len;
            text.extend_from_slice(chunk);
            text.truncate(end);
        }
        _ => text.extend_from_slice(&source[..len]),
    }
}
