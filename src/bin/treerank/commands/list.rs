//! `treerank list`

use anyhow::Result;
use clap::Args;
use treerank::{Family, Limits};

use crate::family::{FamilyArg, Job};
use crate::output::with_stdout;
use crate::trees::Target;

/// Print all trees of size N, in the order of their ranks
#[derive(Args)]
#[command(after_help = "Example:\n  treerank list binary 3")]
pub struct List {
    #[command(flatten)]
    pub family: FamilyArg,
    /// The size
    n: usize,
    #[command(flatten)]
    target: Target,
}

impl Job for List {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        with_stdout(|out| {
            let mut printer = self.target.printer(self.family.name, family, limits, out)?;
            family.list(self.n)?.try_for_each(|tree| printer.print(&tree, &[]))
        })
    }
}
