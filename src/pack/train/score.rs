//! What a table of its own would save on some events.
//!
//! A table blends its events' counts with the odds of the table above it, as a Pitman–Yor process
//! does. It is scored by predicting each group's events from the other groups' only.

use alloc::vec;
use alloc::vec::Vec;

use crate::pack::log2::log2;

/// One event at a node of the growing tree.
#[derive(Clone, Copy, Default)]
pub(super) struct Item {
    pub event: u32,
    pub symbol: u32,
    pub group: u32,
    /// The chance that the tables so far give its symbol, without its own group.
    pub chance: f32,
}

/// How a table leans on the one above: that has the weight of `strength` events, and each symbol
/// seen hands it a further `discount`.
#[derive(Clone, Copy)]
pub(super) struct Blend {
    pub strength: f32,
    pub discount: f32,
}

/// The blends that each table may choose from, from the most sure of itself to the least.
const BLENDS: [Blend; 4] = [
    Blend { strength: 0.3, discount: 0.3 },
    Blend { strength: 3.0, discount: 0.7 },
    Blend { strength: 25.0, discount: 0.7 },
    Blend { strength: 150.0, discount: 0.5 },
];

impl Blend {
    /// The share of the odds that follows the table above.
    pub fn deference(self, events: u32, distinct: u32) -> f32 {
        (self.strength + self.discount * distinct as f32) / (events as f32 + self.strength)
    }

    /// The share of the odds that a symbol seen `count` times has of its own.
    pub fn own_share(self, events: u32, count: u32) -> f32 {
        (count as f32 - self.discount).max(0.0) / (events as f32 + self.strength)
    }
}

pub(super) struct Scorer {
    /// By symbol: its count in all items, and in one group's. They are 0 between calls.
    counts: Vec<u32>,
    own_counts: Vec<u32>,
}

impl Scorer {
    pub fn new(symbols: u32) -> Self {
        Self { counts: vec![0; symbols as usize], own_counts: vec![0; symbols as usize] }
    }

    /// Tells `visit` each item's number, and its chance under each blend.
    #[inline]
    fn predict(&mut self, items: &[Item], mut visit: impl FnMut(usize, [f32; BLENDS.len()])) {
        let mut distinct = 0;
        for item in items {
            distinct += u32::from(self.counts[item.symbol as usize] == 0);
            self.counts[item.symbol as usize] += 1;
        }
        let mut at = 0;
        for group in items.chunk_by(|a, b| a.group == b.group) {
            let (others, mut others_distinct) = ((items.len() - group.len()) as u32, distinct);
            for symbol in group.iter().map(|item| item.symbol as usize) {
                self.own_counts[symbol] += 1;
                others_distinct -= u32::from(self.own_counts[symbol] == self.counts[symbol]);
            }
            let deference = BLENDS.map(|blend| blend.deference(others, others_distinct));
            for item in group {
                let count =
                    self.counts[item.symbol as usize] - self.own_counts[item.symbol as usize];
                let chance = |blend: usize| {
                    BLENDS[blend].own_share(others, count) + deference[blend] * item.chance
                };
                visit(at, core::array::from_fn(chance));
                at += 1;
            }
            group.iter().for_each(|item| self.own_counts[item.symbol as usize] = 0);
        }
        items.iter().for_each(|item| self.counts[item.symbol as usize] = 0);
    }

    /// The best blend's number, and the bits that it saves.
    pub fn score(&mut self, items: &[Item]) -> (usize, f64) {
        /// So few ratios multiply without overflow, and share one logarithm.
        const BATCH: usize = 16;
        let (mut saved, mut ratios) = ([0.0; BLENDS.len()], [1.0; BLENDS.len()]);
        self.predict(items, |at, chances| {
            for blend in 0..BLENDS.len() {
                ratios[blend] *= f64::from(chances[blend] / items[at].chance);
            }
            if at % BATCH == BATCH - 1 || at + 1 == items.len() {
                (0..BLENDS.len()).for_each(|blend| saved[blend] += log2(ratios[blend]));
                ratios = [1.0; BLENDS.len()];
            }
        });
        saved.into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// Gives the items their chances under a table with this blend.
    pub fn apply(&mut self, items: &mut [Item], blend: usize) -> Blend {
        /// No table can give less.
        const LEAST_CHANCE: f32 = 1e-9;
        let mut chances = Vec::with_capacity(items.len());
        self.predict(items, |_, all| chances.push(all[blend].max(LEAST_CHANCE)));
        items.iter_mut().zip(chances).for_each(|(item, chance)| item.chance = chance);
        BLENDS[blend]
    }

    /// The items' symbols in rising order, with their counts.
    pub fn tally(&mut self, items: &[Item]) -> Vec<(u32, u32)> {
        let mut symbols = Vec::new();
        for item in items {
            symbols.extend((self.counts[item.symbol as usize] == 0).then_some(item.symbol));
            self.counts[item.symbol as usize] += 1;
        }
        symbols.sort_unstable();
        let take = |symbol: u32| (symbol, core::mem::take(&mut self.counts[symbol as usize]));
        symbols.into_iter().map(take).collect()
    }
}
