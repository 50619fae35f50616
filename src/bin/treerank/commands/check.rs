//! `treerank check`

use std::io;

use anyhow::{Context, Result, bail};
use clap::Args;
use treerank::Limits;
use treerank::archive::Reader;
use treerank::view::{NamedView, View};

use super::stored::Stored;
use crate::input::{FilesArg, Input};
use crate::options::Threads;
use crate::output::with_stdout;
use crate::report::{counted, printable, say};
use crate::{progress, threads};

/// Test all of an archive, a dictionary or a view, and name what is damaged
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

    fn check(&self, input: Input, limits: Limits) -> Result<()> {
        let name = input.name.clone();
        let held = match Stored::of(input)? {
            Stored::Archive(input) => self.check_archive(*input, limits)?,
            Stored::View(bytes) => check_view(&bytes).with_context(|| name.clone())?,
            Stored::NamedView(bytes) => check_named_view(&bytes).with_context(|| name.clone())?,
            Stored::Dictionary(dictionary) => {
                let (version, id) = (dictionary.version(), dictionary.id());
                format!("a dictionary of version {version} with the id {id:06x}")
            }
        };
        with_stdout(|out| Ok(writeln!(out, "{}: ok, {held}", printable(&name))?))
    }

    /// What a sound archive holds.
    fn check_archive(&self, mut input: Input, limits: Limits) -> Result<String> {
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
        Ok(trees)
    }
}

fn check_view(bytes: &[u8]) -> Result<String> {
    let view = View::open(bytes)?;
    view.verify()?;
    Ok(format!("a view of {}", counted(view.node_count() as u64, "node")))
}

fn check_named_view(bytes: &[u8]) -> Result<String> {
    let view = NamedView::open(bytes)?;
    view.verify()?;
    Ok(format!("a named view of {}", counted(view.node_count() as u64, "node")))
}
