//! From samples to the bytes of a dictionary.

use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use super::events::Basis;
use super::grow::Thrift;
use super::samples::Grouped;
use super::{grow, pieces, prune, words};
use crate::pack::model::phrases::Model;
use crate::pack::model::phrases::numbers::{PART_TREE, STEP_TREE};
use crate::pack::model::phrases::parts::FIRST_PIECE;
use crate::pack::model::phrases::pieces::Pieces;
use crate::pack::model::phrases::stored::VERSION;
use crate::pack::model::stored;

/// A dictionary that has learned nothing fits in this.
pub(super) const LEAST_BYTES: usize = 32;
/// The most that words, forms and pieces take, in hundredths of a dictionary. The odds have the rest.
const WORDS_SHARE: usize = 24;
const FORMS_SHARE: usize = 5;
const PIECES_SHARE: usize = 40;

/// What each context tree may cost in time. A question takes about as long as a few bytes of JSON take to
/// parse, so for documents one that saves little is left out. The steps of plain trees are cheap in
/// bits, and need more questions.
const STEPS_OF_DOCUMENTS: Thrift = Thrift { deepest: 3, question_bits: 0.12, table_bits: 0.05 };
const STEPS_OF_TREES: Thrift = Thrift { deepest: 5, question_bits: 0.01, table_bits: 0.0 };
const PARTS: Thrift = Thrift { deepest: 2, question_bits: 0.3, table_bits: 0.2 };
const NUMBERS: Thrift = Thrift { deepest: 3, question_bits: 0.3, table_bits: 0.1 };

/// The bits that a byte of a dictionary must save on the samples. The price rises by the factor
/// until the dictionary fits.
const LEAST_PRICE: f64 = 0.2;
const PRICE_RISE: f64 = 1.1;

/// About the share of the time that each stage takes.
const PICKING: Range<f64> = 0.05..0.25;
const CODING: Range<f64> = 0.3..0.4;
const GROWING: Range<f64> = 0.4..1.0;

/// Tells `progress` of the share of a stage as a share of the whole.
fn within(
    stage: Range<f64>,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> impl FnMut(f64) -> ControlFlow<()> {
    move |share| progress((stage.start + share * (stage.end - stage.start)).min(stage.end))
}

/// A dictionary of at most `max_bytes`, which are [`LEAST_BYTES`] or more.
pub(super) fn learn(
    grouped: &Grouped<'_>,
    max_bytes: usize,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), Vec<u8>> {
    progress(0.0)?;
    let room = |hundredths: usize| (max_bytes - LEAST_BYTES) / 100 * hundredths;
    let (vocabulary, words) = words::pick_words(grouped, room(WORDS_SHARE));
    let (forms, picked_forms) = words::pick_forms(grouped, &vocabulary, room(FORMS_SHARE));
    let mut model = Model::blank(vocabulary, forms, Pieces::new([].into_iter(), &[]));
    let basis = Basis { grouped, words, forms: picked_forms };

    // Pieces need the prices of all other parts too.
    let pieces_room = room(PIECES_SHARE).checked_sub(FIRST_PIECE as usize);
    if let Some(room) = pieces_room {
        let texts = basis.lesson(&model).texts();
        model.pieces = pieces::pick(&texts, room, &mut within(PICKING, progress))?;
        let settled = pieces::settle(&model.pieces, &basis.lesson(&model).uses());
        model = Model::blank(model.vocabulary, model.forms, settled);
    }
    let events = basis.lesson(&model).events(&mut within(CODING, progress))?;

    let (mut done, all) = (0, events.iter().map(|own| own.symbols.len()).sum::<usize>());
    let mut grown = Vec::new();
    for (at, (events, tree)) in events.into_iter().zip(&model.trees).enumerate() {
        let mut report = |more: usize| {
            done += more;
            within(GROWING, progress)(done as f64 / all.max(1) as f64)
        };
        let thrift = match at {
            STEP_TREE if model.forms.len() > 0 => STEPS_OF_DOCUMENTS,
            STEP_TREE => STEPS_OF_TREES,
            PART_TREE => PARTS,
            _ => NUMBERS,
        };
        grown.push(grow::grow(&events, tree.symbols(), thrift, &mut report)?);
    }

    let (lists, mut price) = (model.write_lists(pieces_room.is_some()), LEAST_PRICE);
    loop {
        let mut odds = Vec::new();
        for (root, tree) in grown.iter().zip(&model.trees) {
            prune::write(root, tree.symbols(), price, &mut odds);
        }
        let bytes = stored::frame(VERSION, &[&lists, &odds]);
        if bytes.len() <= max_bytes {
            return progress(1.0).map_continue(|()| bytes);
        }
        price *= PRICE_RISE;
    }
}
