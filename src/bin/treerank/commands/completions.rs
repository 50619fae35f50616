//! `treerank completions`

use anyhow::Result;
use clap::Args;
use clap_complete::Shell;

use crate::output::with_stdout;

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "Example:\n  treerank completions bash > treerank.bash")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(&self, mut program: clap::Command) -> Result<()> {
        // The generator panics if a write fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "treerank", &mut script);
        with_stdout(|out| Ok(out.write_all(&script)?))
    }
}
