//! `treerank train`

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use treerank::Limits;
use treerank::pack::{Estimate, Trainer};

use crate::identity::FileId;
use crate::input::{FilesArg, Input};
use crate::output::Output;
use crate::report::{counted, say};
use crate::rows::ItemFlags;

/// Learn a dictionary for pack from sample trees or JSON documents
#[derive(Args)]
#[command(after_help = "\
A dictionary holds its samples' common labels: guard it as you guard them. Keep it for as long as \
any row that was packed with it.

Example:
  treerank train orders.jsonl --from json -o orders.trd")]
pub struct Train {
    #[command(flatten)]
    files: FilesArg,
    /// The dictionary to write; standard output for "-"
    #[arg(short, long, value_name = "DICT")]
    output: PathBuf,
    /// Replace the dictionary if it exists
    #[arg(short, long)]
    force: bool,
    /// The most bytes in the dictionary [default: 112640]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(32..=1 << 24))]
    max_bytes: Option<u32>,
    /// Show no progress and no closing line
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    items: ItemFlags,
}

/// What the samples that were held out take as rows.
fn describe(estimate: Option<Estimate>) -> String {
    let Some(Estimate { samples, row_bytes, text_bytes, .. }) = estimate else {
        return "too few to hold any out".into();
    };
    let each = row_bytes as f64 / samples as f64;
    let share = |text: u64| format!(", {:.1}% of its text", 100.0 * row_bytes as f64 / text as f64);
    let share = text_bytes.map(share).unwrap_or_default();
    format!("on {samples} held out, a row takes {each:.1} bytes{share}")
}

impl Train {
    /// `None` for standard output.
    fn file(&self) -> Option<&Path> {
        Some(&*self.output).filter(|&path| path != Path::new("-"))
    }

    /// Runs `work` under a bar, which it moves by telling the share that is done.
    fn with_bar<T>(
        &self,
        title: &'static str,
        work: impl FnOnce(&dyn Fn(f64) -> ControlFlow<()>) -> T,
    ) -> Result<T> {
        const STEPS: u64 = 1000;
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {percent}%")?;
        let bar = if self.quiet { ProgressBar::hidden() } else { ProgressBar::new(STEPS) };
        let bar = bar.with_style(style).with_prefix(title).with_finish(ProgressFinish::AndClear);
        Ok(work(&|done| {
            bar.set_position((done * STEPS as f64) as u64);
            ControlFlow::Continue(())
        }))
    }

    fn read(&self, limits: Limits) -> Result<Trainer> {
        let mut trainer = Trainer::new().with_limits(limits);
        if let Some(max_bytes) = self.max_bytes {
            trainer = trainer.with_max_bytes(max_bytes as usize);
        }
        self.files.each(|input: Input| {
            let output = self.file().map_or_else(FileId::of_stdout, FileId::of_path);
            let name = self.file().unwrap_or("standard output".as_ref()).display();
            ensure!(!input.is_among_inputs(output), "{name} is the input: it is never replaced");
            self.items.each(input, limits, self.quiet, |item| item.add_to(&mut trainer), Ok)
        })?;
        ensure!(trainer.samples() > 0, "there are no samples to train on");
        Ok(trainer)
    }

    pub fn run(&self, limits: Limits) -> Result<()> {
        let mut output = match self.file() {
            Some(path) => Output::create(path, self.force, None)?,
            None => Output::stdout(),
        };
        ensure!(!output.is_terminal, "a dictionary is not written to a terminal");
        let trainer = self.read(limits)?;
        let dictionary = self.with_bar("training", |show| trainer.train_with_progress(show))?;
        let bytes = dictionary.context("the training was stopped")?.to_bytes();
        output.writer.write_all(&bytes)?;
        output.commit()?;
        if !self.quiet {
            let trial = describe(self.with_bar("estimating", |show| trainer.estimate(show))?);
            let (len, count) = (bytes.len(), counted(trainer.samples(), "sample"));
            say(format_args!("a dictionary of {len} bytes from {count}; {trial}"));
        }
        Ok(())
    }
}
