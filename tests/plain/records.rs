//! §7: records.

use super::families::Family;
use super::mixer::Mixer;
use super::notation::{NEWER_VERSION, NON_CANONICAL, require, take, varint};
use super::range::RangeDecoder;
use super::walk::Walk;
use super::{Refusal, blobs};

/// Decodes exactly one record.
pub fn decode(family: Family, mut input: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    let head = varint(&mut input)?;
    let (length, mode) = (head / 4, head % 4);
    let decode_payload = match (mode, family) {
        (0, _) => blobs::decode,
        (1, Family::Binary | Family::Ordered) => adaptive,
        _ => return Err(NEWER_VERSION),
    };
    let text = decode_payload(family, take(&mut input, length)?, max_nodes)?;
    if input.is_empty() { Ok(text) } else { Err(NON_CANONICAL) }
}

/// A payload of mode 1.
fn adaptive(family: Family, mut payload: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    let n = varint(&mut payload).map_err(|_| NON_CANONICAL)?;
    family.check_size(n, max_nodes)?;
    let is_binary = family == Family::Binary;
    let ones = if is_binary { n } else { n - 1 };
    let word = walk_word(payload, is_binary, 2 * ones as usize + 1).ok_or(NON_CANONICAL)?;
    Ok(family.word_text(&word))
}

/// Walks a tree whose word must have this many symbols.
fn walk_word(bytes: &[u8], is_binary: bool, symbols: usize) -> Option<Vec<bool>> {
    let mut stream = RangeDecoder::start(bytes)?;
    let (mut mixer, mut walk) = (Mixer::new(), Walk::default());
    let mut word = Vec::new();
    loop {
        let yes = if is_binary && walk.node.children > 0 {
            walk.node.children == 1
        } else {
            require(word.len() < symbols)?;
            let answer = mixer.mixed(&mut stream, walk.set(), &walk.contexts(), 0)?;
            walk.note(answer);
            word.push(answer);
            answer
        };
        if yes {
            walk.enter();
        } else if walk.depth() > 0 {
            walk.leave();
        } else {
            require(word.len() == symbols)?;
            stream.end()?;
            return Some(word);
        }
    }
}
