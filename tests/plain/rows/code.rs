//! The code of a row (§12) or a page (§17): the choice of a model, the trees and the seal.

use super::super::Refusal;
use super::super::notation::{NON_CANONICAL, TRUNCATED};
use super::super::range::RangeDecoder;
use super::adaptive::Adaptive;
use super::dictionaries::{Contents, Dictionary};
use super::frozen::Frozen;
use super::phrases;
use super::room::Room;
use super::text::Text;
use super::walk::{Model, Step, Walk};

/// The texts of `count` trees, with nothing between them.
pub fn trees(
    code: &[u8],
    dictionary: Option<&Dictionary>,
    count: u64,
    room: Room,
) -> Result<String, Refusal> {
    // The start fails only on eight bytes of `ff`, and then none is missing.
    let mut stream = RangeDecoder::start(code).ok_or(NON_CANONICAL)?;
    match sealed_trees(&mut stream, dictionary, count, room) {
        Err(NON_CANONICAL) if stream.is_cut() => Err(TRUNCATED),
        result => result,
    }
}

fn sealed_trees(
    stream: &mut RangeDecoder,
    dictionary: Option<&Dictionary>,
    count: u64,
    room: Room,
) -> Result<String, Refusal> {
    let text = match dictionary {
        Some(dictionary) if !stream.bit(16).ok_or(NON_CANONICAL)? => match &dictionary.contents {
            Contents::Version1(contents) => walked(stream, Frozen::new(contents), count, room)?,
            Contents::Version2(contents) => phrases::trees(stream, contents, count, room)?,
        },
        _ => walked(stream, Adaptive::new(), count, room)?,
    };
    stream.sealed_end().ok_or(NON_CANONICAL)?;
    Ok(text)
}

/// The trees of a model of §12.
fn walked(
    stream: &mut RangeDecoder,
    mut model: impl Model,
    count: u64,
    mut room: Room,
) -> Result<String, Refusal> {
    let (mut walk, mut texts) = (Walk::new(), String::new());
    for _ in 0..count {
        texts += &tree(stream, &mut model, &mut walk, &mut room)?;
        walk = walk.restart();
    }
    Ok(texts)
}

fn tree(
    stream: &mut RangeDecoder,
    model: &mut impl Model,
    walk: &mut Walk,
    room: &mut Room,
) -> Result<String, Refusal> {
    let mut text = Text::default();
    loop {
        let step = model.step(stream, walk, room.label_bytes)?;
        match step {
            Step::End => {
                text.close();
                walk.advance(step, 0);
            }
            Step::Child { label, inner } => {
                let bytes = model.bytes(label);
                room.spend(1, bytes.len())?;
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
