//! The public face of training.

use core::fmt;
use core::ops::ControlFlow;

use super::learn::{LEAST_BYTES, learn};
use super::samples::Samples;
use crate::error::Result;
use crate::limits::Limits;
use crate::pack::dictionary::Dictionary;
use crate::pack::flat::{Flat, Steps};
use crate::pack::model::stored::MOST_BYTES;
use crate::pack::spare::Spare;

const DEFAULT_BYTES: usize = 110 << 10;
/// An estimate holds out at most one sample in this many.
const HELD_ONE_IN: u64 = 8;

/// What rows to come may take. [`Trainer::estimate`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// The samples that were held out.
    pub samples: u64,
    /// The bytes of their rows, with tags.
    pub row_bytes: u64,
    /// The bytes of their text, if all came as JSON text or as Newick.
    pub text_bytes: Option<u64>,
}

/// Collects samples, one at a time, and makes a [`Dictionary`] of them.
///
/// The same samples in the same order give the same dictionary on every run of one release. Give them
/// in the order in which the store got them: it learns for pages from neighbours. Past about seven
/// megabytes it keeps an even share of them, so its memory stays under 500 MB however many there
/// are. One sample or none gives a dictionary that works, and saves little.
///
/// ```
/// use treerank::pack::Trainer;
/// use treerank::TreeBuilder;
///
/// let page = |title: &str| {
///     let mut tree = TreeBuilder::new();
///     tree.open("html").open("head").leaf(title).close().leaf("body").close();
///     tree.finish().map(|tree| tree.map(String::from))
/// };
/// let mut trainer = Trainer::new().with_max_bytes(4096);
/// for number in 0..100 {
///     trainer.add_tree(&page(&number.to_string())?)?;
/// }
/// let row = trainer.train().packer().with_bare(true).pack_tree(&page("42")?)?;
/// assert!(row.len() <= 3);
/// # Ok::<(), treerank::Error>(())
/// ```
pub struct Trainer {
    samples: Samples,
    max_bytes: usize,
    limits: Limits,
}

impl Trainer {
    /// A trainer with no samples, for a dictionary of at most 110 KiB.
    pub fn new() -> Self {
        Self { samples: Samples::new(), max_bytes: DEFAULT_BYTES, limits: Limits::new() }
    }

    /// This trainer for a dictionary of at most this many bytes. A number below 32 counts as 32,
    /// and one above 2²⁴ as 2²⁴.
    #[must_use]
    pub fn with_max_bytes(self, max_bytes: usize) -> Self {
        Self { max_bytes: max_bytes.clamp(LEAST_BYTES, MOST_BYTES), ..self }
    }

    /// This trainer with other limits on each sample.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Adds a sample of what [`Packer::pack_flat`](crate::pack::Packer::pack_flat) will get.
    pub fn add_flat(&mut self, flat: &Flat) -> Result<()> {
        flat.0.check(self.limits).map(|()| self.samples.offer(&flat.0))
    }

    /// Adds what `flatten` makes of no steps.
    pub(in crate::pack) fn add_with(
        &mut self,
        flatten: impl FnOnce(&mut Steps, Limits) -> Result<()>,
    ) -> Result<()> {
        let mut flat = Spare::<Steps>::take();
        flatten(&mut flat, self.limits).map(|()| self.samples.offer(&flat))
    }

    /// The number of samples that have been added.
    pub fn samples(&self) -> u64 {
        self.samples.offered
    }

    /// The dictionary of the samples so far. It takes about half a second for each megabyte that
    /// it keeps, and some ten seconds at most.
    pub fn train(&self) -> Dictionary {
        let trained = self.train_with_progress(|_| ControlFlow::Continue(()));
        trained.expect("nothing stops the training")
    }

    /// Like [`train`](Self::train), and tells `progress` what share of the work is done,
    /// from 0 to 1. If that breaks, training stops, and the result is `None`.
    pub fn train_with_progress(
        &self,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Option<Dictionary> {
        self.train_without(0, &mut progress)
    }

    fn train_without(
        &self,
        last: usize,
        progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Option<Dictionary> {
        let bytes =
            learn(&self.samples.grouped(last), self.max_bytes, progress).continue_value()?;
        Some(Dictionary::from_bytes(&bytes).expect("the trainer writes valid dictionaries"))
    }

    /// What the last samples take under a dictionary of the others, which is the best guide to the rows
    /// that come next. It holds out up to an eighth of them, and takes as long as training does.
    ///
    /// It is `None` if there are fewer than eight samples, or if `progress` breaks.
    pub fn estimate(&self, mut progress: impl FnMut(f64) -> ControlFlow<()>) -> Option<Estimate> {
        let last = &self.samples.last;
        let samples = (self.samples.offered / HELD_ONE_IN).min(last.len() as u64);
        let dictionary =
            self.train_without(Some(samples as usize).filter(|&held| held > 0)?, &mut progress)?;
        let held = || last.iter().rev().take(samples as usize);
        let row_len = |sample| Some(dictionary.packer().encode(sample).ok()?.len() as u64);
        let text_bytes = held().map(|sample| Some(sample.text_len? as u64)).sum();
        Some(Estimate { samples, row_bytes: held().map(row_len).sum::<Option<u64>>()?, text_bytes })
    }
}

impl Default for Trainer {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Trainer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trainer").field("samples", &self.samples.offered).finish_non_exhaustive()
    }
}
