//! `treerank train`

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use treerank::Limits;
use treerank::pack::{Dictionary, Trainer};

use crate::identity::FileId;
use crate::input::{FilesArg, Input};
use crate::output::Output;
use crate::report::{counted, say};
use crate::rows::{self, Item, ItemFlags};
use crate::temporary;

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

/// At first one sample in this many is held out. The gap doubles whenever they have too much text.
const FIRST_GAP: u64 = 8;
const MOST_HELD_BYTES: usize = 1 << 18;
/// A dictionary learns the held samples too, after the trial, if they are more than one in this many.
const WORTH_LEARNING: u64 = 100;

/// The samples, of which an even share is kept from the trainer, to try the dictionary on.
struct Samples {
    trainer: Trainer,
    count: u64,
    held: Vec<Item>,
    held_bytes: usize,
    gap: u64,
}

impl Samples {
    fn add(&mut self, item: Item, limits: Limits) -> treerank::Result<()> {
        self.count += 1;
        if !self.count.is_multiple_of(self.gap) {
            return item.add_to(&mut self.trainer);
        }
        // A fault shows now, while its place is known.
        item.add_to(&mut Trainer::new().with_limits(limits))?;
        self.held_bytes += item.text_len();
        self.held.push(item);
        if self.held_bytes > MOST_HELD_BYTES && self.held.len() > 1 {
            self.gap *= 2;
            for (at, item) in std::mem::take(&mut self.held).into_iter().enumerate() {
                match at % 2 {
                    0 => item.add_to(&mut self.trainer)?,
                    _ => self.held.push(item),
                }
            }
            self.held_bytes = self.held.iter().map(Item::text_len).sum();
        }
        Ok(())
    }

    /// What the held samples take as rows.
    fn trial(&self, dictionary: &Dictionary, limits: Limits) -> Result<String> {
        if self.held.is_empty() {
            return Ok("too few to hold any out".into());
        }
        let packer = dictionary.packer().with_limits(limits);
        let rows = self.held.iter().map(|item| Ok(item.pack(packer)?.len()));
        let (bytes, held) = (rows.sum::<Result<usize>>()? as f64, self.held.len());
        let (each, percent) = (bytes / held as f64, 100.0 * bytes / self.held_bytes as f64);
        Ok(format!("on {held} held out, a row takes {each:.1} bytes, {percent:.1}% of its text"))
    }
}

impl Train {
    /// `None` for standard output.
    fn file(&self) -> Option<&Path> {
        Some(&*self.output).filter(|&path| path != Path::new("-"))
    }

    fn train(&self, trainer: &Trainer) -> Result<Dictionary> {
        const STEPS: u64 = 1000;
        let style = ProgressStyle::with_template("training {wide_bar} {percent}%")?;
        let bar = if self.quiet { ProgressBar::hidden() } else { ProgressBar::new(STEPS) };
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        let show = |done: f64| {
            bar.set_position((done * STEPS as f64) as u64);
            ControlFlow::Continue(())
        };
        trainer.train_with_progress(show).context("the training was stopped")
    }

    fn read(&self, limits: Limits) -> Result<Samples> {
        let mut trainer = Trainer::new().with_limits(limits);
        if let Some(max_bytes) = self.max_bytes {
            trainer = trainer.with_max_bytes(max_bytes as usize);
        }
        let mut samples =
            Samples { trainer, count: 0, held: Vec::new(), held_bytes: 0, gap: FIRST_GAP };
        self.files.each(|input: Input| {
            let output = self.file().map_or_else(FileId::of_stdout, FileId::of_path);
            let name = self.file().unwrap_or("standard output".as_ref()).display();
            ensure!(!input.is_among_inputs(output), "{name} is the input: it is never replaced");
            self.items.each(input, limits, self.quiet, |item| samples.add(item, limits), Ok)
        })?;
        ensure!(samples.count > 0, "there are no samples to train on");
        Ok(samples)
    }

    pub fn run(&self, limits: Limits) -> Result<()> {
        temporary::watch_signals()?;
        rows::with_deep_stack(limits, || {
            let mut output = match self.file() {
                Some(path) => Output::create(path, self.force, None)?,
                None => Output::stdout(),
            };
            ensure!(!output.is_terminal, "a dictionary is not written to a terminal");
            let mut samples = self.read(limits)?;
            let mut dictionary = self.train(&samples.trainer)?;
            let trial = samples.trial(&dictionary, limits)?;
            if samples.held.len() as u64 * WORTH_LEARNING > samples.count {
                samples.held.iter().try_for_each(|item| item.add_to(&mut samples.trainer))?;
                dictionary = self.train(&samples.trainer)?;
            }
            let bytes = dictionary.to_bytes();
            output.writer.write_all(&bytes)?;
            output.commit()?;
            if !self.quiet {
                let (len, count) = (bytes.len(), counted(samples.count, "sample"));
                say(format_args!("a dictionary of {len} bytes from {count}; {trial}"));
            }
            Ok(())
        })
    }
}
