//! `treerank encode`

use std::io;

use anyhow::{Context, Result, bail};
use clap::Args;
use treerank::Limits;
use treerank::archive::Writer;

use crate::input::FileArg;
use crate::options::Threads;
use crate::output::OutputFlags;
use crate::progress;
use crate::report::say;

const MOST_WARNINGS: u64 = 20;

/// Store a Newick or NEXUS file, byte for byte, as FILE.trk; FILE stays
#[derive(Args)]
#[command(
    after_help = "Examples:\n  treerank encode trees.nwk\n  simulate | treerank encode -o trees.trk"
)]
pub struct Encode {
    #[command(flatten)]
    file: FileArg,
    #[command(flatten)]
    output: OutputFlags,
    /// Refuse a malformed tree, instead of keeping it as plain text with a warning
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    threads: Threads,
}

impl Encode {
    pub fn run(&self, limits: Limits) -> Result<()> {
        let mut input = self.file.open()?;
        let mut output = self.output.open(&input, |path| {
            let mut name = path.as_os_str().to_owned();
            name.push(".trk");
            Ok(name.into())
        })?;
        if output.is_terminal {
            bail!("an archive is not written to a terminal; use -o, or redirect the output");
        }
        let bar = progress::follow(&mut input, self.output.quiet);
        let options = self.threads.options(limits).with_strict(self.strict);
        let mut input = input.unpacked(options)?;
        let mut writer = Writer::with_options(&mut output.writer, options);
        let (name, shown, mut count) = (input.name.clone(), bar.clone(), 0);
        writer.on_malformed(move |error| {
            count += 1;
            match count.cmp(&(MOST_WARNINGS + 1)) {
                std::cmp::Ordering::Less => shown
                    .suspend(|| say(format_args!("warning: {name}: {error}; kept as plain text"))),
                std::cmp::Ordering::Equal => shown
                    .suspend(|| say(format_args!("warning: {name}: more malformed trees follow"))),
                std::cmp::Ordering::Greater => {}
            }
        });
        let copied =
            io::copy(&mut io::BufReader::with_capacity(1 << 18, &mut input.bytes), &mut writer);
        let finished = copied.map_err(Into::into).and_then(|_| writer.finish());
        bar.finish_and_clear();
        let summary = finished.with_context(|| input.name.clone())?.1;
        output.commit()?;
        if !self.output.quiet {
            say(format_args!("{}: {}", input.name, progress::closing_line(&summary)));
        }
        Ok(())
    }
}
