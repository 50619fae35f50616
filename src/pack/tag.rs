//! The tag that begins a row, and names its dictionary (SPEC.md §12, "A row").

use alloc::vec::Vec;

use crate::error::{ErrorKind, Result};

const NO_DICTIONARY: u8 = 0;
/// A first byte with this bit begins a dictionary's id. The others are reserved.
const HAS_ID: u8 = 0x80;
const ID_LEN: usize = 3;
/// The number of ids.
pub(super) const IDS: u32 = 1 << (8 * ID_LEN - 1);

pub(super) fn write(id: Option<u32>, out: &mut Vec<u8>) {
    match id.map(u32::to_be_bytes) {
        Some([_, high, middle, low]) => out.extend([HAS_ID | high, middle, low]),
        None => out.push(NO_DICTIONARY),
    }
}

/// The id of a row's dictionary, and the bytes after its tag.
pub(super) fn read(row: &[u8]) -> Result<(Option<u32>, &[u8])> {
    match *row {
        [NO_DICTIONARY, ref rest @ ..] => Ok((None, rest)),
        [found @ ..HAS_ID, ..] => Err(ErrorKind::NewerVersion { found }.into()),
        [high, middle, low, ref rest @ ..] => {
            Ok((Some(u32::from_be_bytes([0, high - HAS_ID, middle, low])), rest))
        }
        _ => {
            let found = row.len() as u64;
            Err(ErrorKind::Truncated { needed: found + 1, found }.into())
        }
    }
}

/// The [`id`](super::Dictionary::id) of the dictionary that a row needs, or `None` if it needs
/// none. Rows of several generations can so share a column. On a bare row the result means nothing.
pub fn dictionary_id(row: &[u8]) -> Result<Option<u32>> {
    read(row).map(|(id, _)| id)
}
