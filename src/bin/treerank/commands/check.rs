//! `treerank check`

use std::io;

use anyhow::{Context, Result, bail};
use clap::Args;
use treerank::Limits;
use treerank::archive::Reader;

use crate::input::{FilesArg, Input};
use crate::options::Threads;
use crate::output::with_stdout;
use crate::report::{counted, printable, say};
use crate::{progress, threads};

/// Decode an archive, test all its checksums, and name each damaged block
#[derive(Args)]
#[command(after_help = "Example:\n  treerank check trees.nwk.trk")]
#[command(mut_arg("threads", threads::as_in_xz))]
pub struct Check {
    #[command(flatten)]
    files: FilesArg,
    #[command(flatten)]
    threads: Threads,
}

impl Check {
    pub fn run(&self, limits: Limits) -> Result<()> {
        self.files.each(|input| self.check(input, limits))
    }

    fn check(&self, mut input: Input, limits: Limits) -> Result<()> {
        let bar = progress::follow(&mut input, false);
        let (name, mut damaged) = (input.name, false);
        let summary = Reader::with_options(input.bytes, self.threads.options(limits)).salvage(
            io::sink(),
            |error| {
                damaged = true;
                bar.suspend(|| say(format_args!("{name}: {error}")));
            },
        );
        bar.finish_and_clear();
        let summary = summary.with_context(|| name.clone())?;
        let trees = counted(summary.trees, "tree");
        if damaged {
            bail!("{name} is damaged; decode --salvage can write {trees}");
        }
        with_stdout(|out| Ok(writeln!(out, "{}: ok, {trees}", printable(&name))?))
    }
}
