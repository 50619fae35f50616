//! `treerank decode`

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use treerank::archive::{self, Reader};
use treerank::{ErrorKind, Limits};

use crate::input::{FilesArg, Input};
use crate::options::Threads;
use crate::output::OutputFlags;
use crate::report::{Usage, counted, say};
use crate::{progress, threads};

const COMPRESSED_EXTENSIONS: [&str; 4] = ["gz", "xz", "zst", "bz2"];

/// Give back the very bytes that were encoded, as FILE without its .trk; FILE stays
#[derive(Args)]
#[command(
    after_help = "Examples:\n  treerank decode trees.nwk.trk\n  treerank decode -c trees.nwk.trk | head"
)]
#[command(mut_arg("threads", threads::as_in_xz))]
pub struct Decode {
    #[command(flatten)]
    files: FilesArg,
    #[command(flatten)]
    output: OutputFlags,
    /// Write all that is intact of a damaged archive; the exit status is still 1
    #[arg(long)]
    salvage: bool,
    #[command(flatten)]
    threads: Threads,
}

/// The name without `.trk`, and without such as `.gz`, since what was stored is the text inside.
fn original_name(path: &Path) -> Result<PathBuf> {
    let without = |path: &Path, end: &str| {
        path.extension()
            .filter(|own| own.eq_ignore_ascii_case(end))
            .map(|_| path.with_extension(""))
    };
    let usage = || {
        Usage(format!(
            "{} does not end in .trk: name the output with -o, or use -c",
            path.display()
        ))
    };
    let path = without(path, "trk").ok_or_else(usage)?;
    Ok(COMPRESSED_EXTENSIONS.iter().find_map(|end| without(&path, end)).unwrap_or(path))
}

impl Decode {
    pub fn run(&self, limits: Limits) -> Result<()> {
        self.output.check_fits(self.files.count())?;
        self.files.each(|input| self.decode(input, limits))
    }

    fn decode(&self, mut input: Input, limits: Limits) -> Result<()> {
        if !self.salvage && !archive::is_archive(&input.peek()?) {
            bail!("{}: {}", input.name, ErrorKind::NotAnArchive);
        }
        let mut output = self.output.open(&input, original_name)?;
        let bar = progress::follow(&mut input, self.output.quiet || output.is_terminal);
        let (name, mut damaged) = (input.name, false);
        let mut reader = Reader::with_options(input.bytes, self.threads.options(limits));
        let summary = match self.salvage {
            true => reader.salvage(&mut output.writer, |error| {
                damaged = true;
                bar.suspend(|| say(format_args!("warning: {name}: {error}")));
            }),
            false => io::copy(&mut reader, &mut output.writer)
                .map_err(Into::into)
                .and_then(|_| reader.summary()),
        };
        bar.finish_and_clear();
        let summary = summary.with_context(|| name.clone())?;
        let watched = output.is_file() || io::stderr().is_terminal() && !output.is_terminal;
        if summary.blocks == 0 && damaged {
            bail!("{name}: no block is intact");
        }
        output.commit()?;
        if damaged {
            let (trees, blocks) =
                (counted(summary.trees, "tree"), counted(summary.blocks, "intact block"));
            bail!("{name} is damaged: salvaged {trees} from {blocks}");
        } else if watched && !self.output.quiet {
            say(format_args!("{name}: {}", progress::closing_line(&summary)));
        }
        Ok(())
    }
}
