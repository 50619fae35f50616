//! The flags for burn-in and thinning, and the two passes that a percentage takes.

use std::fs::File;
use std::io::{self, Seek};
use std::num::NonZeroU64;

use anyhow::{Context, Result};
use clap::Args;
use treerank::text::{Burnin, Sampler};
use treerank::{NewickTree, Notice};

use super::advice::tell;
use super::stream::{Reading, Trees};
use crate::input::Input;
use crate::progress;
use crate::report::{counted, say};

#[derive(Args)]
pub struct Sample {
    /// Leave out the first N trees of each file, or its first P percent
    #[arg(long, value_name = "N|P%")]
    burnin: Option<Burnin>,
    /// After the burn-in, keep the first tree and then each Kth
    #[arg(long, value_name = "K", default_value = "1")]
    every: NonZeroU64,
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
    /// is a bad tree, and the doubts that it gives are told. Unless it is `quiet`, a bar shows the
    /// progress.
    pub fn each(
        &self,
        reading: &Reading,
        mut input: Input,
        quiet: bool,
        mut take: impl FnMut(NewickTree) -> treerank::Result<Vec<Notice>>,
    ) -> Result<u64> {
        let burnin = self.burnin.unwrap_or_default();
        let mut sampler = Sampler::new(burnin, self.every, || count(reading, &mut input, quiet))?;
        let (mut trees, mut kept) = (open(reading, input, quiet)?, 0);
        while let Some(tree) = trees.next().transpose()? {
            match sampler.keeps_next().then(|| take(tree)) {
                Some(Ok(notices)) => {
                    kept += 1;
                    notices
                        .iter()
                        .for_each(|notice| trees.bar.suspend(|| tell(&trees.name, notice)));
                }
                Some(Err(error)) => trees.reject(error)?,
                None => {}
            }
        }
        trees.bar.finish_and_clear();
        if !sampler.has_kept() {
            let (name, all) = (trees.name, counted(sampler.seen(), "tree"));
            say(format_args!("warning: {name}: the burn-in leaves nothing of its {all}"));
        }
        Ok(kept)
    }
}
