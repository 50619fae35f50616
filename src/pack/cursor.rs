//! Reading a row or a page one step at a time, whichever model wrote it. Steps are decoded as they
//! are asked for, and stay in the log, so a reader may look back.

use alloc::vec::Vec;

use super::label;
use super::model::log::Logbook;
use super::model::{Decoding, Model};
use super::step::Step;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};

/// For a reader that wants a whole value, so many steps are decoded at once.
const BURST: usize = 512;
/// A node of a Newick tree has up to two notes, which do not count as nodes.
const WITH_NOTES: usize = 3;

pub(super) struct Cursor<'a> {
    pub log: Logbook<'a>,
    pub limits: Limits,
    /// Whether to decode no further than is asked.
    pub is_sparing: bool,
    /// It is dropped after the last step, and after an error.
    decoding: Option<Decoding<'a>>,
    has_failed: bool,
    last_progress: (usize, u64),
    /// The trees that are not yet decoded to their ends.
    trees_left: usize,
    /// The step at which each tree but the first begins, as far as is known.
    starts: Vec<usize>,
    /// The length of the row, for errors.
    row_len: usize,
    /// The steps that have been looked through for notes, and the nodes among them.
    counted: (usize, u64),
}

impl<'a> Cursor<'a> {
    /// A cursor over the `code` of so many `trees`, which is part of a row or page of `row_len` bytes.
    #[inline]
    pub fn new(
        dictionary: Option<&'a Model>,
        (code, trees): (&'a [u8], usize),
        row_len: usize,
        limits: Limits,
    ) -> Self {
        let loose = limits.with(Limit::Nodes, limits.get(Limit::Nodes).saturating_mul(WITH_NOTES));
        let (decoding, log) = Decoding::new(dictionary, code, loose);
        Self {
            log,
            limits,
            is_sparing: false,
            decoding: Some(decoding),
            has_failed: false,
            last_progress: (0, 0),
            trees_left: trees,
            starts: Vec::new(),
            row_len,
            counted: (0, 0),
        }
    }

    /// The step of this number, which is within the trees.
    #[inline(always)]
    pub fn step(&mut self, at: usize) -> Result<Step> {
        match self.log.own.steps.get(at) {
            Some(&step) => Ok(step),
            None => self.decode_to(at),
        }
    }

    #[inline(never)]
    fn decode_to(&mut self, at: usize) -> Result<Step> {
        while self.log.own.steps.len() <= at {
            self.decode(at + if self.is_sparing { 1 } else { BURST })?;
        }
        Ok(self.log.own.steps[at])
    }

    /// The number of the step after the subtree that begins at `at`.
    pub fn after_subtree(&mut self, mut at: usize) -> Result<usize> {
        let mut depth = 0;
        loop {
            (depth, at) = (self.step(at)?.depth_after(depth), at + 1);
            if depth == 0 {
                return Ok(at);
            }
        }
    }

    /// Decodes the trees before this one to their ends, and returns the step at which it begins.
    #[inline]
    pub fn start_of(&mut self, tree: usize) -> Result<usize> {
        let Some(before) = tree.checked_sub(1) else { return Ok(0) };
        while self.starts.len() <= before && (self.trees_left > 0 || self.has_failed) {
            self.decode(usize::MAX)?;
        }
        Ok(self.starts.get(before).copied().unwrap_or(self.log.own.steps.len()))
    }

    /// The bytes that the steps so far have taken, and the range that is left.
    pub fn progress(&self) -> (usize, u64) {
        self.decoding.as_ref().map_or(self.last_progress, |decoding| decoding.coder.progress())
    }

    pub fn is_at_end(&self) -> bool {
        self.trees_left == 0
    }

    /// Decodes a step, and more until the log has `until` or a tree is complete.
    pub fn decode(&mut self, until: usize) -> Result<()> {
        let (sound_steps, result) = (self.log.own.steps.len(), self.try_decode(until));
        if result.is_err() {
            // The last steps may be guesses, which no later look back must find.
            self.log.own.steps.truncate(sound_steps);
            (self.decoding, self.has_failed) = (None, true);
        }
        result
    }

    fn try_decode(&mut self, until: usize) -> Result<()> {
        let ended = || Error::non_canonical("nothing can be read past the end, or past a fault");
        let decoding = self.decoding.as_mut().ok_or_else(ended)?;
        let is_complete = match self.trees_left {
            0 => Ok(false),
            _ => decoding.decode(&mut self.log.open(), until),
        };
        // Whatever else went wrong may have come from guessing the bytes that are missing.
        if decoding.coder.is_cut() {
            let found = self.row_len as u64;
            return Err(ErrorKind::Truncated { needed: found + 1, found }.into());
        }
        if self.log.budget.nodes > self.limits.get(Limit::Nodes) as u64 {
            self.check_nodes()?;
        }
        if is_complete? {
            self.trees_left -= 1;
            self.starts.extend((self.trees_left > 0).then_some(self.log.own.steps.len()));
        }
        self.last_progress = self.progress();
        if self.trees_left == 0 && !self.decoding.take().is_some_and(|own| own.coder.is_sealed()) {
            return Err(Error::non_canonical("the row does not end where its tree does"));
        }
        Ok(())
    }

    /// Checks the limit on nodes exactly. The models' budget has room for notes beside them.
    #[cold]
    fn check_nodes(&mut self) -> Result<()> {
        let (steps, budget) = (&self.log.own.steps, &self.log.budget);
        let labels = steps[self.counted.0..].iter().filter_map(|step| step.label());
        let nodes = labels.filter(|&label| !label::is_note(self.log.label(label))).count();
        self.counted = (steps.len(), self.counted.1 + nodes as u64);
        let is_overdrawn = budget.nodes > budget.limits.get(Limit::Nodes) as u64;
        self.limits.check(Limit::Nodes, if is_overdrawn { budget.nodes } else { self.counted.1 })
    }

    /// Decodes all that is left, and checks the end.
    pub fn finish(&mut self) -> Result<()> {
        while self.decoding.is_some() || self.has_failed {
            self.decode(usize::MAX)?;
        }
        Ok(())
    }
}
