//! `treerank rank`

use anyhow::Result;
use clap::Args;
use treerank::{Family, Form, Limits};

use crate::family::Job;
use crate::output::with_stdout;
use crate::trees::Source;

/// Print "N RANK" for each tree
#[derive(Args)]
#[command(after_help = "Example:\n  echo '((,),(,));' | treerank rank binary")]
pub struct Rank {
    #[command(flatten)]
    pub source: Source,
}

impl Job for Rank {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        with_stdout(|out| {
            self.source.each(family, limits, |tree, _| {
                Ok(writeln!(out, "{}", family.format(tree, Form::Rank)?)?)
            })
        })
    }
}
