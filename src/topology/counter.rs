//! Counting trees by their topologies.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::doubts::Doubts;
use super::rooting::Rooting;
use super::taxa::Taxa;
use super::weight::{self, Sum};
use crate::base::interner::Interner;
use crate::error::{Error, ErrorKind, Hint, Result, check_range};
use crate::limits::MAX_NODES;
use crate::text::NewickTree;

/// How often each topology has come up. A distinct one takes its key and about 40 bytes.
///
/// The list of taxa grows as new names come. See the [module](super) for an example.
#[derive(Clone, Debug, Default)]
pub struct Counter {
    taxa: Taxa,
    /// The rooting that was asked for, and that of the trees so far.
    asked: Option<Rooting>,
    found: Option<Rooting>,
    keys: Interner,
    counts: Vec<u64>,
    /// Whether the trees' weights are read.
    is_weighted: bool,
    /// Each topology's weight, or nothing while every tree has weighed 1.
    weights: Vec<Sum>,
    total: Sum,
    doubts: Doubts,
}

impl Counter {
    /// A counter with no taxa, which takes each tree to be as [`Rooting::of`] says.
    pub fn new() -> Self {
        Self::default()
    }

    /// A counter whose list begins with `taxa`, and which is under its limits.
    pub fn from_taxa(taxa: Taxa) -> Self {
        Self { taxa, ..Self::default() }
    }

    /// This counter, taking every further tree to be so, whatever the tree says. `None` follows
    /// [`Rooting::of`].
    #[must_use]
    pub fn with_rooting(self, rooting: impl Into<Option<Rooting>>) -> Self {
        Self { asked: rooting.into(), ..self }
    }

    /// This counter, reading the weight of every further tree or not. A weight is a mark such as
    /// `[&W 0.25]` or `[&W 1/3]` before the tree. A tree weighs 1 if it has none, or if it is not read.
    #[must_use]
    pub fn with_weights(self, weights: bool) -> Self {
        Self { is_weighted: weights, ..self }
    }

    /// Counts a tree, adds its new names to the list, and returns its key.
    ///
    /// It fails on a leaf that has no name or is repeated, on a tree that is rooted where those
    /// before it are not or the other way round, and on a weight that is read and is no number from
    /// 0 up. A tree that fails leaves the counter as it was.
    pub fn add(&mut self, tree: &NewickTree) -> Result<&[u8]> {
        let rooting = self.asked.unwrap_or_else(|| Rooting::of(tree));
        if self.found.is_some_and(|found| found != rooting) {
            let cause = match rooting {
                Rooting::Rooted => "this tree is rooted, but those before it are unrooted",
                Rooting::Unrooted => "this tree is unrooted, but those before it are rooted",
            };
            return Err(Error::syntax(cause).at(tree.position()).hinted(Hint::Rooting));
        }
        check_range(self.counts.len() as u64, 0, MAX_NODES as u64)?;
        let weight = if self.is_weighted { weight::of(tree)? } else { 1.0 };
        let known = self.taxa.names().len();
        let key = self.taxa.known_key(tree, rooting).or_else(|error| match error.kind() {
            ErrorKind::UnknownName => self.taxa.add_and_key(tree, rooting),
            _ => Err(error),
        })?;
        self.doubts.look_at(tree, &key, &self.taxa.names()[known..], self.is_weighted);
        self.found = Some(rooting);
        let (number, is_new) = self.keys.add(&key.to_bytes());
        self.counts.extend(is_new.then_some(0));
        self.tally(number as usize, weight);
        Ok(self.keys.get(number))
    }

    fn tally(&mut self, number: usize, weight: f64) {
        if weight != 1.0 || !self.weights.is_empty() {
            let unweighed = &self.counts[self.weights.len()..];
            self.weights.extend(unweighed.iter().map(|&count| Sum::from(count)));
            self.weights[number].add(weight);
        }
        self.counts[number] += 1;
        self.total.add(weight);
    }

    /// The signs, since the last call, that the trees were not meant as they are counted. Each of
    /// three causes comes once: weights that are not read, a named node with one child, and a name
    /// that ends in a mark of HyPhy's.
    pub fn take_doubts(&mut self) -> Vec<Error> {
        self.doubts.take()
    }

    /// The taxa over which the keys are.
    pub fn taxa(&self) -> &Taxa {
        &self.taxa
    }

    /// How the trees were taken, once there is one.
    pub fn rooting(&self) -> Option<Rooting> {
        self.found
    }

    /// Each topology's count and key, the most frequent first, and otherwise in the order in which
    /// they first came.
    pub fn most_frequent(&self) -> impl ExactSizeIterator<Item = (u64, &[u8])> {
        let mut order: Vec<u32> = (0..self.counts.len() as u32).collect();
        order.sort_by_key(|&number| Reverse(self.counts[number as usize]));
        order.into_iter().map(|number| (self.counts[number as usize], self.keys.get(number)))
    }

    /// Each topology's weight and key, the heaviest first, and otherwise in the order in which they
    /// first came. A sum with a fraction is rounded to 12 digits, so that 0.1 and 0.2 make 0.3.
    ///
    /// ```
    /// use treerank::topology::Counter;
    ///
    /// let mut counter = Counter::new().with_weights(true);
    /// for text in ["[&W 1/4] (a,(b,c));", "[&W 0.25] (a,(c,b));", "[&W 2] ((a,b),c);"] {
    ///     counter.add(&text.parse()?)?;
    /// }
    /// assert_eq!(counter.heaviest().map(|row| row.0).collect::<Vec<_>>(), [2.0, 0.5]);
    /// assert_eq!(counter.total_weight(), 2.5);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn heaviest(&self) -> impl ExactSizeIterator<Item = (f64, &[u8])> {
        let sums: Vec<f64> = self.weights.iter().map(Sum::rounded).collect();
        let weight = move |number: u32| match sums.get(number as usize) {
            Some(&sum) => sum,
            None => self.counts[number as usize] as f64,
        };
        let mut order: Vec<u32> = (0..self.counts.len() as u32).collect();
        order.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
        order.into_iter().map(move |number| (weight(number), self.keys.get(number)))
    }

    /// The weight of all the trees, rounded in the same way.
    pub fn total_weight(&self) -> f64 {
        self.total.rounded()
    }
}
