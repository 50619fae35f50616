//! Which trees of a run are kept: burn-in and thinning.

use alloc::string::ToString;
use core::num::NonZeroU64;
use core::str::FromStr;

use crate::error::{Error, Result};

/// The start of a run that is left out: a number of trees, or a share of them all. By default it
/// is no tree.
///
/// `FromStr` reads a number such as `1000`, or a percentage such as `12.5%`. A share is rounded
/// down to whole trees, and is exact: 29% of 100 trees are 29.
#[derive(Clone, Copy, Debug)]
pub struct Burnin(Length);

#[derive(Clone, Copy, Debug)]
enum Length {
    Trees(u64),
    /// The share `digits` / 10<sup>`places`</sup>, which is below 1.
    Share {
        digits: u64,
        places: u32,
    },
}

const EXPECTED: &str = "expected a number of trees such as 1000, or a percentage such as 25%";

impl Burnin {
    /// The first `count` trees.
    pub const fn trees(count: u64) -> Self {
        Self(Length::Trees(count))
    }

    /// A share from 0 to below 1, taken at the digits that it prints with.
    pub fn share(share: f64) -> Result<Self> {
        let decimal = (0.0..1.0).contains(&share).then(|| share.abs().to_string());
        let length = decimal.and_then(|decimal| Length::share(&decimal, 0));
        length.map(Self).ok_or_else(|| Error::syntax("a share must be from 0 to below 1"))
    }
}

impl Length {
    /// The share that is a decimal with its point moved left by `shift` places.
    fn share(decimal: &str, shift: u32) -> Option<Self> {
        let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
        let places = u32::try_from(fraction.len()).ok()?.checked_add(shift)?;
        Some(Self::Share { digits: [whole, fraction].concat().parse().ok()?, places })
    }
}

/// `value` / 10<sup>`places`</sup>, rounded down.
fn shifted(value: u128, places: u32) -> u128 {
    10u128.checked_pow(places).map_or(0, |power| value / power)
}

impl Default for Burnin {
    fn default() -> Self {
        Self::trees(0)
    }
}

impl FromStr for Burnin {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let length = match text.strip_suffix('%') {
            Some(percent) => Length::share(percent, 2),
            None => text.parse().ok().map(Length::Trees),
        };
        match length.ok_or_else(|| Error::syntax(EXPECTED))? {
            Length::Share { digits, places } if shifted(digits.into(), places) > 0 => {
                Err(Error::syntax("the percentage must be below 100"))
            }
            length => Ok(Self(length)),
        }
    }
}

/// Says of each tree of one run, in turn, whether it is kept: none of the [`Burnin`], then the first
/// tree and each `every`th after it.
///
/// ```
/// use std::num::NonZeroU64;
/// use treerank::text::{NewickReader, Sampler};
///
/// let run = "(a:0,b);(a:1,b);(a:2,b);(a:3,b);(a:4,b);";
/// let trees = || NewickReader::new(run.as_bytes());
/// let count = || trees().try_fold(0, |count, tree| tree.map(|_| count + 1));
/// let mut sampler = Sampler::new("40%".parse()?, NonZeroU64::new(2).unwrap(), count)?;
/// let kept = trees().filter(|tree| tree.is_err() || sampler.keeps_next());
/// let kept: Vec<String> = kept.map(|tree| Ok(tree?.to_string())).collect::<treerank::Result<_>>()?;
/// assert_eq!(kept, ["(a:2,b);", "(a:4,b);"]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sampler {
    burnin: u64,
    every: NonZeroU64,
    seen: u64,
}

impl Sampler {
    /// A sampler at the start of a run. Only a burn-in that is a share calls `count`, for the number
    /// of trees in the run, and fails if that does.
    pub fn new<E>(
        burnin: Burnin,
        every: NonZeroU64,
        count: impl FnOnce() -> Result<u64, E>,
    ) -> Result<Self, E> {
        let burnin = match burnin.0 {
            Length::Trees(trees) => trees,
            Length::Share { digits, places } => {
                shifted(u128::from(count()?) * u128::from(digits), places) as u64
            }
        };
        Ok(Self { burnin, every, seen: 0 })
    }

    /// Whether the next tree is kept.
    pub fn keeps_next(&mut self) -> bool {
        let after_burnin = self.seen.checked_sub(self.burnin);
        self.seen += 1;
        after_burnin.is_some_and(|trees| trees % self.every == 0)
    }

    /// The number of trees so far, kept or not.
    pub fn seen(&self) -> u64 {
        self.seen
    }

    /// Whether any of them was kept.
    pub fn has_kept(&self) -> bool {
        self.seen > self.burnin
    }
}
