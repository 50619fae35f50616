//! `treerank encode`

use std::cmp::Ordering;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use indicatif::ProgressBar;
use treerank::archive::{Level, Writer};
use treerank::{Error, ErrorKind, Limits};

use crate::input::{FilesArg, Input};
use crate::options::Threads;
use crate::output::OutputFlags;
use crate::report::say;
use crate::{progress, threads};

const MOST_WARNINGS: u64 = 20;

/// Store a file of Newick or NEXUS trees, byte for byte, as FILE.trk; FILE stays
#[derive(Args)]
#[command(
    after_help = "Examples:\n  treerank encode trees.nwk\n  simulate | treerank encode --fast -o trees.trk"
)]
#[command(mut_arg("threads", threads::as_in_xz))]
pub struct Encode {
    #[command(flatten)]
    files: FilesArg,
    #[command(flatten)]
    output: OutputFlags,
    /// Write a larger archive in much less time; treerank 1.0 cannot read it
    #[arg(long)]
    fast: bool,
    /// Refuse a malformed tree, and text that is neither Newick nor NEXUS
    #[arg(long, overrides_with = "skip_bad")]
    strict: bool,
    /// Keep a malformed tree as plain text, with a warning; this is the default, and undoes --strict
    #[arg(long)]
    skip_bad: bool,
    #[command(flatten)]
    threads: Threads,
}

fn archive_name(path: &Path) -> Result<PathBuf> {
    let mut name = path.as_os_str().to_owned();
    name.push(".trk");
    Ok(name.into())
}

/// Has the writer's warnings about the input `name` shown above the bar.
fn show_warnings(writer: &mut Writer<impl io::Write>, name: &str, bar: &ProgressBar) {
    let (name, bar) = (name.to_owned(), bar.clone());
    let warn = move |text: String| bar.suspend(|| say(format_args!("warning: {name}: {text}")));
    let (also_warn, mut count) = (warn.clone(), 0);
    writer.on_notice(move |notice| also_warn(format!("{notice}; kept as plain text")));
    writer.on_malformed(move |error| {
        match count.cmp(&MOST_WARNINGS) {
            Ordering::Less => warn(format!("{error}; kept as plain text")),
            Ordering::Equal => warn("more malformed trees follow".into()),
            Ordering::Greater => {}
        }
        count += 1;
    });
}

/// Only `--strict` makes an error of bad syntax.
fn with_cure(error: Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::Syntax { .. } => anyhow!("{error}; to keep it as plain text, use --skip-bad"),
        _ => error.into(),
    }
}

impl Encode {
    pub fn run(&self, limits: Limits) -> Result<()> {
        self.output.check_fits(self.files.count())?;
        self.files.each(|input| self.encode(input, limits))
    }

    fn encode(&self, mut input: Input, limits: Limits) -> Result<()> {
        let mut output = self.output.open(&input, archive_name)?;
        if output.is_terminal {
            bail!("an archive is not written to a terminal; use -o, or redirect the output");
        }
        let bar = progress::follow(&mut input, self.output.quiet);
        let level = if self.fast { Level::Fast } else { Level::Default };
        let options = self.threads.options(limits).with_strict(self.strict).with_level(level);
        let Input { name, bytes, .. } = input.unpacked_with_threads(options)?;
        let mut writer = Writer::with_options(&mut output.writer, options);
        show_warnings(&mut writer, &name, &bar);
        let copied = io::copy(&mut BufReader::with_capacity(1 << 18, bytes), &mut writer);
        let finished = copied.map_err(Into::into).and_then(|_| writer.finish());
        bar.finish_and_clear();
        let summary = finished.map_err(with_cure).with_context(|| name.clone())?.1;
        output.commit()?;
        if !self.output.quiet {
            say(format_args!("{name}: {}", progress::closing_line(&summary)));
        }
        Ok(())
    }
}
