//! What a dictionary of version 2 holds (SPEC.md §16, "The dictionary").

use alloc::vec::Vec;

use super::facts::{detail, step};
use super::forms::Forms;
use super::numbers::{DIFFERENCE, DISTANCE, LENGTH, PART_TREE, RARE_CLASS, TREES};
use super::pieces::{LONGEST_PIECE, MOST_PIECES, Pieces};
use super::ways::Way;
use crate::base::varint;
use crate::error::{ErrorKind, Result};
use crate::pack::model::context_tree::ContextTree;
use crate::pack::model::stored::{Parts, write_vocabulary};
use crate::pack::model::tables::Escape;
use crate::pack::model::words::Vocabulary;

pub(in crate::pack) const VERSION: u8 = 2;
/// The byte after the version. Any other is left for later releases.
const NO_EXTENSIONS: u8 = 0;
const MOST_FORMS: u32 = 1 << 16;

/// For each context tree: the number of its facts, and the name of its part.
pub(in crate::pack) const TREE_KINDS: [(usize, &str); TREES] = [
    (step::ALL, "odds of steps"),
    (detail::ALL, "odds of spelling"),
    (detail::ALL, "odds of rare words"),
    (detail::ALL, "odds of lengths"),
    (detail::ALL, "odds of distances"),
    (detail::ALL, "odds of differences"),
];

pub(in crate::pack) struct Model {
    pub vocabulary: Vocabulary,
    pub forms: Forms,
    pub pieces: Pieces,
    pub trees: [ContextTree; TREES],
}

impl Model {
    /// A model in which all symbols are equally likely.
    pub fn blank(vocabulary: Vocabulary, forms: Forms, pieces: Pieces) -> Self {
        let rare_words = vocabulary.words.len() - vocabulary.listed;
        let symbols = [
            Way::Form(forms.len()).symbol(vocabulary.listed),
            pieces.symbols(),
            rare_words.div_ceil(RARE_CLASS).max(1),
            LENGTH.classes(),
            DISTANCE.classes(),
            DIFFERENCE.classes(),
        ];
        // Parts escape so often that excluding would take more time than it is worth.
        let escape = |tree| if tree == PART_TREE { Escape::Plain } else { Escape::Excludes };
        let trees = core::array::from_fn(|tree| ContextTree::new(symbols[tree], escape(tree)));
        Self { vocabulary, forms, pieces, trees }
    }

    pub(in crate::pack::model) fn read(parts: &mut Parts<'_>) -> Result<Self> {
        if parts.byte()? != NO_EXTENSIONS {
            return Err(ErrorKind::NewerVersion { found: VERSION }.into());
        }
        let vocabulary = parts.vocabulary()?;
        let (forms, pieces) = (read_forms(parts, &vocabulary)?, read_pieces(parts)?);
        let mut model = Self::blank(vocabulary, forms, pieces);
        for (tree, (facts, name)) in model.trees.iter_mut().zip(TREE_KINDS) {
            parts.tree(tree, facts)?;
            parts.end_part(name);
        }
        Ok(model)
    }

    /// All parts before the context trees. Without `has_prices`, an encoder takes all parts as alike.
    pub fn write_lists(&self, has_prices: bool) -> Vec<u8> {
        let mut out = alloc::vec![NO_EXTENSIONS];
        write_vocabulary(&self.vocabulary, &mut out);
        varint::put(self.forms.len().into(), &mut out);
        for (label, keys) in self.forms.iter() {
            for &number in [label, keys.len() as u32 - 1].iter().chain(keys) {
                varint::put(number.into(), &mut out);
            }
        }
        varint::put(self.pieces.len().into(), &mut out);
        for (text, ends) in self.pieces.iter() {
            varint::put(2 * (text.len() as u64 - 1) + u64::from(ends), &mut out);
            out.extend_from_slice(text);
        }
        let prices = if has_prices { &self.pieces.prices[..] } else { &[] };
        varint::put(prices.len() as u64, &mut out);
        out.extend_from_slice(prices);
        out
    }
}

fn read_forms(parts: &mut Parts<'_>, vocabulary: &Vocabulary) -> Result<Forms> {
    let (words, mut lists) = (&vocabulary.words.labels, Vec::new());
    for _ in 0..parts.number(MOST_FORMS)? {
        let mut list = alloc::vec![parts.below(words.len())?];
        for _ in 0..=parts.number(u32::MAX)? {
            list.push(parts.below(words.len())?);
        }
        lists.push(list);
    }
    parts.end_part("forms");
    Ok(Forms::new(&lists, words))
}

fn read_pieces(parts: &mut Parts<'_>) -> Result<Pieces> {
    let mut list = Vec::new();
    for _ in 0..parts.number(MOST_PIECES)? {
        let head = parts.below(2 * LONGEST_PIECE as u32)?;
        list.push((parts.take(head / 2 + 1)?, head % 2 == 1));
    }
    let hints_len = parts.number(u32::MAX)?;
    let prices = parts.take(hints_len)?;
    parts.end_part("pieces");
    Ok(Pieces::new(list.into_iter(), prices))
}
