//! `treerank convert`

use anyhow::Result;
use clap::Args;
use treerank::{Family, Limits};

use crate::family::Job;
use crate::output::with_stdout;
use crate::trees::{Source, Target};

/// Turn trees from one form into another
#[derive(Args)]
#[command(after_help = "\
Examples:
  treerank convert ordered trees.nwk --to blob
  echo '3 2 0 1' | treerank convert labeled:2 --from perm")]
pub struct Convert {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    target: Target,
}

impl Job for Convert {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        with_stdout(|out| {
            let mut printer = self.target.printer(self.source.family.name, family, limits, out)?;
            self.source.each(family, limits, |tree, own| printer.print(tree, own))
        })
    }
}
