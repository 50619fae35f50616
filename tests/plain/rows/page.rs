//! §17: pages.

use super::super::Refusal;
use super::super::notation::{DAMAGED, LIMIT, NOT_A_PAGE, TRUNCATED, require, varint};
use super::code;
use super::dictionaries::Dictionary;
use super::room::Room;
use super::row::{PAGE, named, tag};

pub fn decode_page(
    dictionary: Option<&[u8]>,
    mut page: &[u8],
    max_nodes: usize,
    max_label_bytes: usize,
) -> Result<String, Refusal> {
    let given = dictionary.map(Dictionary::read).transpose()?;
    if page.first() != Some(&PAGE) {
        tag(&mut page)?;
        return Err(NOT_A_PAGE);
    }
    require(page.len() >= 6).ok_or(TRUNCATED)?;
    let (before_checksum, checksum) = page.split_last_chunk().ok_or(TRUNCATED)?;
    require(crc32fast::hash(before_checksum) == u32::from_le_bytes(*checksum)).ok_or(DAMAGED)?;

    let input = &mut &before_checksum[1..];
    let (id, count) = (tag(input)?, varint(input)?);
    let dictionary = named(id, given.as_ref())?;
    let room = Room::new(max_nodes, max_label_bytes);
    require(count <= room.nodes as u64).ok_or(LIMIT)?;
    let text = code::trees(input, dictionary, count, room)?;
    Ok(if count == 0 { "-".into() } else { text })
}
