//! §12, "A row": the tag, the choice of a model, the limits and the seal.

use super::super::Refusal;
use super::super::notation::{
    LIMIT, NEWER_VERSION, NON_CANONICAL, TRUNCATED, WRONG_DICTIONARY, take,
};
use super::super::range::RangeDecoder;
use super::adaptive::Adaptive;
use super::dictionaries::Dictionary;
use super::frozen::Frozen;
use super::text::Text;
use super::walk::{Model, Step, Walk};

/// What the rest of the tree may still have.
struct Room {
    nodes: usize,
    label_bytes: usize,
}

pub fn decode(
    dictionary: Option<&[u8]>,
    bare: bool,
    mut row: &[u8],
    max_nodes: usize,
    max_label_bytes: usize,
) -> Result<String, Refusal> {
    let given = dictionary.map(Dictionary::read).transpose()?;
    let dictionary = if bare { given.as_ref() } else { tag(&mut row, given.as_ref())? };
    // More than 2³⁰ nodes are always past the limit (§2).
    let room = Room { nodes: max_nodes.min(1 << 30), label_bytes: max_label_bytes };
    // The start fails only on eight bytes of `ff`, and then none is missing.
    let mut stream = RangeDecoder::start(row).ok_or(NON_CANONICAL)?;
    match sealed_tree(&mut stream, dictionary, room) {
        Err(NON_CANONICAL) if stream.is_cut() => Err(TRUNCATED),
        result => result,
    }
}

/// Takes the tag off the front of `row`, and gives the dictionary that the row has.
fn tag<'a>(
    row: &mut &[u8],
    given: Option<&'a Dictionary<'a>>,
) -> Result<Option<&'a Dictionary<'a>>, Refusal> {
    match take(row, 1)?[0] {
        0 => Ok(None),
        1..=127 => Err(NEWER_VERSION),
        first => {
            let rest = take(row, 2)?;
            let id = u32::from_be_bytes([0, first, rest[0], rest[1]]) - (1 << 23);
            given.filter(|dictionary| dictionary.id == id).map(Some).ok_or(WRONG_DICTIONARY)
        }
    }
}

fn sealed_tree(
    stream: &mut RangeDecoder,
    dictionary: Option<&Dictionary>,
    room: Room,
) -> Result<String, Refusal> {
    let text = match dictionary {
        Some(dictionary) if !stream.bit(16).ok_or(NON_CANONICAL)? => {
            tree(stream, Frozen::new(dictionary), room)?
        }
        _ => tree(stream, Adaptive::new(), room)?,
    };
    stream.sealed_end().ok_or(NON_CANONICAL)?;
    Ok(text)
}

fn tree(
    stream: &mut RangeDecoder,
    mut model: impl Model,
    mut room: Room,
) -> Result<String, Refusal> {
    let mut walk = Walk::new();
    let mut text = Text::default();
    loop {
        let step = model.step(stream, &walk, room.label_bytes)?;
        match step {
            Step::End => {
                text.close();
                walk.advance(step, 0);
            }
            Step::Child { label, inner } => {
                let bytes = model.bytes(label);
                room.nodes = room.nodes.checked_sub(1).ok_or(LIMIT)?;
                room.label_bytes = room.label_bytes.checked_sub(bytes.len()).ok_or(LIMIT)?;
                text.open(bytes);
                if !inner {
                    text.close();
                }
                walk.advance(step, model.sign(label));
            }
        }
        if walk.depth() == 0 {
            return Ok(text.finish());
        }
    }
}
