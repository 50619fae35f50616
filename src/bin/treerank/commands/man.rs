//! `treerank man`

use anyhow::Result;
use clap::Args;

use crate::output::with_stdout;
use crate::report::Usage;

/// Print the man page of treerank, or of one command
#[derive(Args)]
#[command(
    after_help = "Examples:\n  treerank man > treerank.1\n  treerank man encode > treerank-encode.1"
)]
pub struct Man {
    /// The command
    command: Option<String>,
}

impl Man {
    pub fn run(&self, mut program: clap::Command) -> Result<()> {
        program.build();
        let page = match &self.command {
            Some(name) => program
                .find_subcommand(name)
                .ok_or_else(|| Usage(format!("there is no command {name}")))?,
            None => &program,
        };
        with_stdout(|out| Ok(clap_mangen::Man::new(page.clone()).render(out)?))
    }
}
