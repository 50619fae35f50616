//! The public face of training.

use alloc::vec::Vec;
use core::fmt;
use core::ops::ControlFlow;

use super::samples::Samples;
use super::{events, grow, prune, words};
use crate::error::Result;
use crate::limits::Limits;
use crate::pack::dictionary::Dictionary;
use crate::pack::flat::Flat;
use crate::pack::frozen::row::UNIT_SYMBOLS;
use crate::pack::frozen::stored::{self, MOST_BYTES, Usual};
use crate::tree::Tree;

const DEFAULT_BYTES: usize = 110 << 10;
/// A dictionary that has learned nothing fits in this.
const LEAST_BYTES: usize = 32;

/// The bits that a byte of a dictionary must save on the samples. The price rises by the factor
/// until the dictionary fits.
const LEAST_PRICE: f64 = 0.1;
const PRICE_RISE: f64 = 1.1;

/// Collects samples, one at a time, and makes a [`Dictionary`] of them.
///
/// The same samples in the same order give the same dictionary on every run of one release. Past
/// about four million nodes it keeps an even share of them, so its memory stays under 500 MB
/// however many there are. One sample or none gives a dictionary that works, and saves little.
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
    pub(in crate::pack) limits: Limits,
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

    /// Adds a sample of what [`Packer::pack_tree`](crate::pack::Packer::pack_tree) will get.
    pub fn add_tree(&mut self, tree: &Tree<impl AsRef<[u8]>>) -> Result<()> {
        Flat::from_tree(tree, self.limits).map(|flat| self.add_flat(&flat))
    }

    pub(in crate::pack) fn add_flat(&mut self, flat: &Flat<'_>) {
        self.samples.offer(flat);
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
        let bytes = self.bytes(&mut progress).continue_value()?;
        Some(Dictionary::from_bytes(&bytes).expect("the trainer writes valid dictionaries"))
    }

    fn bytes(&self, progress: &mut dyn FnMut(f64) -> ControlFlow<()>) -> ControlFlow<(), Vec<u8>> {
        let grouped = self.samples.grouped();
        let (vocabulary, sure_words) = words::pick(&grouped, (self.max_bytes - LEAST_BYTES) / 2);
        let events = events::record(&grouped, &vocabulary, sure_words);

        let (mut done, all) = (0, events.steps.symbols.len() + events.units.symbols.len());
        let mut report = |more: usize| {
            done += more;
            progress(done as f64 / all.max(1) as f64)
        };
        let (steps, step_bits) = grow::grow(&events.steps, vocabulary.symbols(), &mut report)?;
        let (units, unit_bits) = grow::grow(&events.units, UNIT_SYMBOLS, &mut report)?;

        let [step_count, unit_count] = [events.steps.coded as f64, events.units.coded as f64];
        let bits = step_bits * step_count + unit_bits * unit_count + events.plain_bits;
        let most_steps = grouped.samples.iter().map(|sample| sample.0.steps.len()).max();
        let usual = Usual {
            bytes_a_kibisymbol: (1024.0 / 8.0 * bits / (step_count + unit_count).max(1.0)) as u32,
            most_steps: most_steps.unwrap_or(0) as u32,
        };

        let mut price = LEAST_PRICE;
        loop {
            let mut trees = Vec::new();
            prune::write(&steps, vocabulary.symbols(), price, &mut trees);
            prune::write(&units, UNIT_SYMBOLS, price, &mut trees);
            let bytes = stored::write(usual, &vocabulary, &trees);
            if bytes.len() <= self.max_bytes {
                return ControlFlow::Continue(bytes);
            }
            price *= PRICE_RISE;
        }
    }
}

impl Default for Trainer {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Trainer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trainer").field("samples", &self.samples.offered()).finish_non_exhaustive()
    }
}
