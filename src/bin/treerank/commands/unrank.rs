//! `treerank unrank`

use anyhow::Result;
use clap::Args;
use treerank::{BigUint, Family, Limits};

use crate::family::{FamilyArg, Job};
use crate::output::with_stdout;
use crate::trees::Target;

/// Print the tree of size N with this rank
#[derive(Args)]
#[command(after_help = "Example:\n  treerank unrank binary 3 2")]
pub struct Unrank {
    #[command(flatten)]
    pub family: FamilyArg,
    /// The size
    n: usize,
    /// The rank, from 0
    rank: BigUint,
    #[command(flatten)]
    target: Target,
}

impl Job for Unrank {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        with_stdout(|out| {
            let mut printer = self.target.printer(self.family.name, family, limits, out)?;
            printer.print(&family.unrank(self.n, self.rank.clone())?, &[])
        })
    }
}
