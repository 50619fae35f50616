//! Burn-in and thinning.

use std::fs::File;
use std::io::{self, Seek};
use std::num::NonZeroU64;

use anyhow::{Context, Result};
use clap::Args;
use treerank::NewickTree;

use super::stream::{Reading, Trees};
use crate::input::Input;
use crate::progress;
use crate::report::{counted, say};

#[derive(Args)]
pub struct Sample {
    /// Leave out the first N trees of each file, or its first P percent
    #[arg(long, value_name = "N|P%", value_parser = burnin)]
    burnin: Option<Burnin>,
    /// After the burn-in, keep the first tree and then each Kth
    #[arg(long, value_name = "K", default_value = "1")]
    every: NonZeroU64,
}

#[derive(Clone, Copy)]
enum Burnin {
    Trees(u64),
    /// A fraction, kept exact so that 29% of 100 trees are 29.
    Share {
        parts: u64,
        of: u64,
    },
}

fn burnin(text: &str) -> Result<Burnin, &'static str> {
    let expected = "expected a number of trees such as 1000, or a percentage such as 25%";
    let Some(percent) = text.strip_suffix('%') else {
        return text.parse().map(Burnin::Trees).map_err(|_| expected);
    };
    let (whole, fraction) = percent.split_once('.').unwrap_or((percent, ""));
    let parts: u64 = [whole, fraction].concat().parse().map_err(|_| expected)?;
    let of = fraction.chars().try_fold(100u64, |of, _| of.checked_mul(10)).ok_or(expected)?;
    (parts < of).then_some(Burnin::Share { parts, of }).ok_or("the percentage must be below 100")
}

/// Gives a second input of the same bytes, to be read first. A pipe is copied to a temporary file.
fn duplicate(input: &mut Input) -> io::Result<(Input, File)> {
    let file = match input.file.as_ref().filter(|file| file.1.is_file()) {
        Some((path, _)) => File::open(path)?,
        None => {
            let mut copy = tempfile::tempfile()?;
            io::copy(&mut input.bytes, &mut copy).and_then(|_| copy.rewind()).map(|()| copy)?
        }
    };
    input.bytes = Box::new(file.try_clone()?);
    Ok((input.with_bytes(Box::new(file.try_clone()?)), file))
}

fn open(reading: &Reading, mut input: Input, quiet: bool) -> Result<Trees> {
    let bar = progress::follow(&mut input, quiet);
    let mut trees = reading.open(input)?;
    trees.bar = bar;
    Ok(trees)
}

/// The number of trees in an input, which is then still to be read.
fn count(reading: &Reading, input: &mut Input, quiet: bool) -> Result<u64> {
    let (first, mut file) = duplicate(input).with_context(|| input.name.clone())?;
    let mut trees = open(reading, first, quiet)?;
    trees.is_silent = true;
    let count = trees.try_fold(0, |count, tree| tree.map(|_| count + 1))?;
    file.rewind().with_context(|| input.name.clone())?;
    Ok(count)
}

impl Sample {
    /// Gives `take` each tree that is kept, and tells how many they were. A tree that `take` refuses
    /// is a bad tree. Unless it is `quiet`, a bar shows the progress.
    pub fn each(
        &self,
        reading: &Reading,
        mut input: Input,
        quiet: bool,
        mut take: impl FnMut(NewickTree) -> treerank::Result<()>,
    ) -> Result<u64> {
        let burnin = match self.burnin {
            None => 0,
            Some(Burnin::Trees(trees)) => trees,
            Some(Burnin::Share { parts, of }) => {
                let all = count(reading, &mut input, quiet)?;
                (u128::from(all) * u128::from(parts) / u128::from(of)) as u64
            }
        };
        let (mut trees, mut seen, mut kept) = (open(reading, input, quiet)?, 0u64, 0);
        while let Some(tree) = trees.next().transpose()? {
            if seen.checked_sub(burnin).is_some_and(|after| after % self.every == 0) {
                take(tree).map(|()| kept += 1).or_else(|error| trees.reject(error))?;
            }
            seen += 1;
        }
        trees.bar.finish_and_clear();
        if seen <= burnin {
            let (name, all) = (trees.name, counted(seen, "tree"));
            say(format_args!("warning: {name}: the burn-in leaves nothing of its {all}"));
        }
        Ok(kept)
    }
}
