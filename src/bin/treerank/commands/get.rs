//! `treerank get`

use std::fs::File;
use std::io;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use treerank::Limits;
use treerank::archive::{Archive, Options};

use crate::input::Input;
use crate::output::with_stdout;
use crate::threads;

/// Print trees K to L of an archive as they were written, decoding only their blocks
#[derive(Args)]
#[command(after_help = "Example:\n  treerank get trees.nwk.trk 101-110")]
pub struct Get {
    /// The archive; "-" for standard input
    file: PathBuf,
    /// The trees, counted from 1
    #[arg(value_name = "K[-L]", value_parser = range)]
    trees: RangeInclusive<u64>,
}

fn range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(0), _) => Err("trees are counted from 1"),
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(_), Ok(_)) => Err("the range ends before it begins"),
        _ => Err("expected a number such as 7, or a range such as 7-9"),
    }
}

/// The input as a file that can seek. A pipe is copied to a temporary one.
fn seekable(input: &mut Input) -> io::Result<File> {
    if let Some((path, _)) = input.file.as_ref().filter(|file| file.1.is_file()) {
        return File::open(path);
    }
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut input.bytes, &mut copy).map(|_| copy)
}

impl Get {
    pub fn run(&self, limits: Limits) -> Result<()> {
        let mut input = Input::open(&self.file)?;
        let printed = with_stdout(|out| {
            let options = Options::new().with_limits(limits).with_threads(threads::cores().get());
            let mut archive = Archive::with_options(seekable(&mut input)?, options)?;
            // A range that runs past the end prints nothing.
            if *self.trees.end() > archive.tree_count() {
                archive.tree(self.trees.end() - 1)?;
            }
            for tree in archive.trees(self.trees.start() - 1..*self.trees.end()) {
                let tree = tree?;
                out.write_all(tree.as_bytes())?;
                out.write_all(if tree.as_bytes().ends_with(b";") { b"\n" } else { b";\n" })?;
            }
            Ok(())
        });
        printed.context(input.name)
    }
}
