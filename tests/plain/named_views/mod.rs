//! §15: named views. Past the checks that take constant time, `None` means that a view is damaged.

mod columns;
mod lists;
mod lookup;
mod parts;
mod totals;

use super::notation::{DAMAGED, LIMIT, require};
use super::rows::text::{Text, escaped};
use super::{Refusal, view_index};
use parts::Parts;

/// For the names and the lengths together. One bit of a code can stand for 270 bytes.
const MAX_TEXT_BYTES: usize = 1 << 26;

pub fn decode(bytes: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    let parts = Parts::split(bytes)?;
    require(u64::from(crc32fast::hash(parts.before_checksum)) == parts.checksum).ok_or(DAMAGED)?;
    require(parts.n <= max_nodes as u64).ok_or(LIMIT)?;
    let word = word(&parts).ok_or(DAMAGED)?;
    let mut room = MAX_TEXT_BYTES;
    let (names, lengths) = (parts.names.texts(&mut room)?, parts.lengths.texts(&mut room)?);
    parts.lookup.verify(&names, parts.names.fields.span).ok_or(DAMAGED)?;
    parts.totals.verify(&word, &lengths).ok_or(DAMAGED)?;

    let (mut text, mut v) = (Text::default(), 0);
    for enters in [true].into_iter().chain(word) {
        if enters {
            let colon = if lengths[v].is_empty() { "" } else { ":" };
            text.open_with_text(escaped(&names[v]) + colon + &String::from_utf8_lossy(&lengths[v]));
            v += 1;
        } else {
            text.close();
        }
    }
    Ok(text.finish())
}

/// The word, if it is one tree and has the right index.
fn word(parts: &Parts) -> Option<Vec<bool>> {
    let word = super::views::column(parts.word, 2 * parts.n - 1, 1)?;
    let word: Vec<bool> = word.map(|bit| bit == 1).collect();
    require(parts.index == view_index::index(&word, &view_index::excesses(&word)?))?;
    Some(word)
}
