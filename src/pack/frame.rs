//! What stands around the code of a row or a page (SPEC.md §12, "A row", and §17).

use alloc::vec::Vec;

use crate::base::varint;
use crate::error::{Error, ErrorKind, Result};

const NO_DICTIONARY: u8 = 0;
/// No flip of one bit makes this the first byte of a row with no dictionary.
const PAGE: u8 = 0x50;
/// A first byte with this bit begins a dictionary's id. The others are reserved.
const HAS_ID: u8 = 0x80;
pub(super) const ID_LEN: usize = 3;
/// The number of ids.
pub(super) const IDS: u32 = 1 << (8 * ID_LEN - 1);
const CHECKSUM_LEN: usize = 4;

fn truncated(bytes: &[u8]) -> Error {
    let found = bytes.len() as u64;
    ErrorKind::Truncated { needed: found + 1, found }.into()
}

/// Appends the *tag*, which names a dictionary.
pub(super) fn write_tag(id: Option<u32>, out: &mut Vec<u8>) {
    match id.map(u32::to_be_bytes) {
        Some([_, high, middle, low]) => out.extend([HAS_ID | high, middle, low]),
        None => out.push(NO_DICTIONARY),
    }
}

/// The id of a row's dictionary, and the bytes after its tag.
#[inline]
pub(super) fn read_tag(row: &[u8]) -> Result<(Option<u32>, &[u8])> {
    match *row {
        [NO_DICTIONARY, ref rest @ ..] => Ok((None, rest)),
        [PAGE, ..] => Err(ErrorKind::NotARow.into()),
        [found @ ..HAS_ID, ..] => Err(ErrorKind::NewerVersion { found }.into()),
        [high, middle, low, ref rest @ ..] => {
            Ok((Some(u32::from_be_bytes([0, high - HAS_ID, middle, low])), rest))
        }
        _ => Err(truncated(row)),
    }
}

#[inline]
pub(super) fn is_page(bytes: &[u8]) -> bool {
    bytes.first() == Some(&PAGE)
}

/// All of a page but its code and its checksum.
fn page_head(id: Option<u32>, values: usize) -> Vec<u8> {
    let mut head = alloc::vec![PAGE];
    write_tag(id, &mut head);
    varint::put(values as u64, &mut head);
    head
}

pub(super) fn page_len(id: Option<u32>, values: usize, code_len: usize) -> usize {
    page_head(id, values).len() + code_len + CHECKSUM_LEN
}

pub(super) fn write_page(id: Option<u32>, values: usize, code: &[u8]) -> Vec<u8> {
    let mut page = page_head(id, values);
    page.reserve_exact(code.len() + CHECKSUM_LEN);
    page.extend_from_slice(code);
    page.extend(crc32fast::hash(&page).to_le_bytes());
    page
}

/// The id of a page's dictionary, the number of its values, and their code.
pub(super) fn read_page(page: &[u8]) -> Result<(Option<u32>, u64, &[u8])> {
    if !is_page(page) {
        return Err(read_tag(page).err().unwrap_or(ErrorKind::NotAPage.into()));
    }
    let sealed = page.split_last_chunk::<CHECKSUM_LEN>().filter(|sealed| sealed.0.len() > 1);
    let (body, checksum) = sealed.ok_or_else(|| truncated(page))?;
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return Err(Error::damaged(0, "the page is cut, or its checksum is wrong"));
    }
    let (id, rest) = read_inner_tag(&body[1..])?;
    let (values, len) = varint::get(rest)?;
    Ok((id, values, &rest[len..]))
}

/// Reads the tag within a page, where the first byte of a page is reserved as the others are.
fn read_inner_tag(bytes: &[u8]) -> Result<(Option<u32>, &[u8])> {
    if is_page(bytes) {
        Err(ErrorKind::NewerVersion { found: PAGE }.into())
    } else {
        read_tag(bytes)
    }
}

/// The [`id`](super::Dictionary::id) of the dictionary that a row or a page needs, or `None` if it needs
/// none. Rows of several generations can so share a column. Only the first four bytes are read. On a
/// bare row the result means nothing.
pub fn dictionary_id(row: &[u8]) -> Result<Option<u32>> {
    if is_page(row) { read_inner_tag(&row[1..]) } else { read_tag(row) }.map(|(id, _)| id)
}
