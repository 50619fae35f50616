//! §12, "A row": its tag.

use super::super::Refusal;
use super::super::notation::{NEWER_VERSION, NOT_A_ROW, WRONG_DICTIONARY, take};
use super::code;
use super::dictionaries::Dictionary;
use super::room::Room;

/// The first byte of a page.
pub const PAGE: u8 = 0x50;

pub fn decode(
    dictionary: Option<&[u8]>,
    bare: bool,
    mut row: &[u8],
    max_nodes: usize,
    max_label_bytes: usize,
) -> Result<String, Refusal> {
    let given = dictionary.map(Dictionary::read).transpose()?;
    let dictionary = match row.first() {
        _ if bare => given.as_ref(),
        Some(&PAGE) => return Err(NOT_A_ROW),
        _ => named(tag(&mut row)?, given.as_ref())?,
    };
    code::trees(row, dictionary, 1, Room::new(max_nodes, max_label_bytes))
}

/// Takes a tag off the front of `input`, and gives the id in it.
pub fn tag(input: &mut &[u8]) -> Result<Option<u32>, Refusal> {
    match take(input, 1)?[0] {
        0 => Ok(None),
        1..=127 => Err(NEWER_VERSION),
        first => {
            let rest = take(input, 2)?;
            Ok(Some(u32::from_be_bytes([0, first, rest[0], rest[1]]) - (1 << 23)))
        }
    }
}

/// The dictionary that a tag names.
pub fn named<'a>(
    id: Option<u32>,
    given: Option<&'a Dictionary<'a>>,
) -> Result<Option<&'a Dictionary<'a>>, Refusal> {
    id.map(|id| given.filter(|given| given.id == id).ok_or(WRONG_DICTIONARY)).transpose()
}
