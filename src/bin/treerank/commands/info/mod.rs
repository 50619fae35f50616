//! `treerank info`

mod kinds;
mod report;

use anyhow::{Context, Result};
use clap::Args;

use self::report::Report;
use super::stored::Stored;
use crate::input::{FilesArg, Input};
use crate::output::with_stdout;

/// Print what an archive, a dictionary or a view holds, and where its bytes went
#[derive(Args)]
#[command(after_help = "Example:\n  treerank info trees.nwk.trk --json")]
pub struct Info {
    #[command(flatten)]
    files: FilesArg,
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
}

impl Info {
    pub fn run(&self) -> Result<()> {
        self.files.each(|input| self.describe(input))
    }

    fn describe(&self, input: Input) -> Result<()> {
        let name = input.name.clone();
        let report = kinds::describe(Stored::of(input)?).with_context(|| name.clone())?;
        let name = (self.files.count() > 1).then_some(&*name);
        let write = if self.json { Report::write_json } else { Report::write_table };
        with_stdout(|out| Ok(write(&report, name, out)?))
    }
}
