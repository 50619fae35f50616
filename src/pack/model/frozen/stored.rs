//! What a dictionary of version 1 holds (SPEC.md §12, "A dictionary").

use super::facts::{STEP_FACTS, UNIT_FACTS};
use super::way::Way;
use crate::error::Result;
use crate::pack::model::context_tree::ContextTree;
use crate::pack::model::spelling::UNITS;
use crate::pack::model::stored::Parts;
use crate::pack::model::tables::Escape;
use crate::pack::model::words::Vocabulary;

/// The places of the context trees.
pub(super) const STEP_TREE: usize = 0;
pub(super) const UNIT_TREE: usize = 1;

/// The symbol for the unit that the speller's match predicts. Each unit is its own symbol.
pub(super) const MATCHED: u32 = UNITS as u32;

pub(in crate::pack) struct Model {
    /// For an encoder to tell when a row is unlike the samples: the bytes that 1,024 of their symbols
    /// took, and the steps of the longest.
    pub(super) bytes_a_kibisymbol: u32,
    pub(super) most_steps: u32,
    pub vocabulary: Vocabulary,
    pub trees: [ContextTree; 2],
}

impl Model {
    pub(in crate::pack::model) fn read(parts: &mut Parts<'_>) -> Result<Self> {
        let (bytes_a_kibisymbol, most_steps) = (parts.number(u32::MAX)?, parts.number(u32::MAX)?);
        parts.end_part("hints");
        let vocabulary = parts.vocabulary()?;
        let symbols = [Way::Listed(vocabulary.listed).symbol(false), MATCHED + 1];
        let mut trees = symbols.map(|symbols| ContextTree::new(symbols, Escape::Excludes));
        parts.tree(&mut trees[STEP_TREE], STEP_FACTS)?;
        parts.end_part("odds of steps");
        parts.tree(&mut trees[UNIT_TREE], UNIT_FACTS)?;
        parts.end_part("odds of spelling");
        Ok(Self { bytes_a_kibisymbol, most_steps, vocabulary, trees })
    }
}
