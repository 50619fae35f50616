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
        let print = self.target.printer(self.family.name, family, limits)?;
        with_stdout(|out| family.list(self.n)?.try_for_each(|tree| print(&tree, out)))
    }
}
