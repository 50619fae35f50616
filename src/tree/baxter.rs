//! The test for Baxter permutations.

use alloc::vec;
use alloc::vec::Vec;

use super::parents::NONE;
use super::permutation::Permutation;
use crate::error::{ErrorKind, Result};

impl Permutation {
    /// Succeeds if this is a Baxter permutation. Otherwise [`ErrorKind::NotBaxter`] names four
    /// positions that show why not. Takes linear time.
    ///
    /// ```
    /// use treerank::Permutation;
    ///
    /// assert!("3 4 1 2".parse::<Permutation>()?.check_baxter().is_ok());
    /// assert!("3 1 4 2".parse::<Permutation>()?.check_baxter().is_err());
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn check_baxter(&self) -> Result<()> {
        let positions = self.inverse().0;
        let neighbours = self.smaller_neighbours();
        // Insert the items from the least up. Each must go just before a left-to-right maximum or
        // just after a right-to-left maximum, and then hides the maxima beyond it.
        let (mut from_left, mut from_right) = (Vec::new(), Vec::new());
        for &at in &positions {
            let [before, after] = neighbours[at as usize];
            let mut allowed = before == NONE && after == NONE;
            while let Some(hidden) = from_left.pop_if(|last| *last > at) {
                allowed |= hidden == after;
            }
            while let Some(hidden) = from_right.pop_if(|last| *last < at) {
                allowed |= hidden == before;
            }
            if !allowed && let Some(positions) = self.witness(&positions, at, before, after) {
                return Err(ErrorKind::NotBaxter { positions }.into());
            }
            from_left.push(at);
            from_right.push(at);
        }
        Ok(())
    }

    /// For each position, the nearest positions before and after it that hold a smaller item.
    fn smaller_neighbours(&self) -> Vec<[u32; 2]> {
        let mut neighbours = vec![[NONE; 2]; self.len()];
        let mut rising: Vec<u32> = Vec::new();
        for (at, &item) in (0..).zip(&self.0) {
            while let Some(larger) = rising.pop_if(|last| self.0[*last as usize] > item) {
                neighbours[larger as usize][1] = at;
            }
            neighbours[at as usize][0] = rising.last().copied().unwrap_or(NONE);
            rising.push(at);
        }
        neighbours
    }

    /// The items k and k + 1 that the insertion at `at` parts wrongly, around the pair it makes.
    fn witness(&self, positions: &[u32], at: u32, before: u32, after: u32) -> Option<[usize; 4]> {
        let item = |at: u32| self.0[at as usize];
        let found = (0..).zip(positions[..item(at) as usize].windows(2)).find_map(|(k, pair)| {
            if pair[1] < at && at < pair[0] && item(before) < k {
                Some([pair[1], before, before + 1, pair[0]])
            } else if pair[0] < at && at < pair[1] && item(after) < k {
                Some([pair[0], after - 1, after, pair[1]])
            } else {
                None
            }
        });
        found.map(|four| four.map(|at| at as usize))
    }
}
