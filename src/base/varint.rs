//! Unsigned LEB128 numbers, in their shortest spelling only.

use alloc::vec::Vec;

use crate::error::{Error, ErrorKind, Result};

/// The most bytes that a varint has. It holds 63 bits.
pub(crate) const MAX_LEN: usize = 9;

pub(crate) fn put(mut value: u64, out: &mut Vec<u8>) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// The number at the start of `bytes`, and its length.
pub(crate) fn get(bytes: &[u8]) -> Result<(u64, usize)> {
    let mut value = 0;
    for (at, &byte) in bytes.iter().take(MAX_LEN).enumerate() {
        value |= u64::from(byte & 0x7f) << (7 * at);
        match byte {
            0 if at > 0 => return Err(Error::non_canonical("a varint ends in a zero byte")),
            ..0x80 => return Ok((value, at + 1)),
            _ => {}
        }
    }
    match bytes.len() as u64 {
        found if found < MAX_LEN as u64 => {
            Err(ErrorKind::Truncated { needed: found + 1, found }.into())
        }
        _ => Err(Error::non_canonical("a varint is longer than 9 bytes")),
    }
}
