//! The progress bar, and the line that ends a run.

use std::fmt::Write;
use std::io::{self, IsTerminal};
use std::time::Duration;

use clap::Args;
use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use treerank::archive::Summary;

use crate::input::Input;
use crate::report::counted;

/// How often a bar moves while nothing is read, as during the work on one very large tree.
const TICK: Duration = Duration::from_millis(200);

/// The flag of a command that prints as it reads.
#[derive(Args)]
pub struct QuietFlag {
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
}

impl QuietFlag {
    /// Whether to show no bar. On a terminal it would come between the lines of the output.
    pub fn hides_bar(&self) -> bool {
        self.quiet || io::stdout().is_terminal()
    }
}

/// Follows the reading of `input`. The bar shows only if standard error is a terminal, and the input
/// is not being typed.
pub fn follow(input: &mut Input, quiet: bool) -> ProgressBar {
    let is_typed = input.file.is_none() && io::stdin().is_terminal();
    let len = input.file.as_ref().filter(|file| file.1.is_file()).map(|file| file.1.len());
    let (bar, template) = match len {
        _ if quiet || is_typed || !io::stderr().is_terminal() => return ProgressBar::hidden(),
        Some(len) => (ProgressBar::new(len), "{spinner} {wide_bar} {bytes}/{total_bytes}, {time}"),
        None => (ProgressBar::new_spinner(), "{spinner} {bytes}, {bytes_per_sec}, {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).expect("the template is well formed");
    let bar = bar.with_style(style.with_key("time", time)).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(TICK);
    input.wrap(|bytes| bar.wrap_read(bytes));
    bar
}

/// The time left, or once all is read, and that cannot be known, the time taken.
fn time(state: &ProgressState, out: &mut dyn Write) {
    _ = match state.fraction() < 1.0 {
        true => write!(out, "{:#} left", HumanDuration(state.eta())),
        false => write!(out, "at work for {:#}", HumanDuration(state.elapsed())),
    };
}

/// The stored bytes as a share of the original.
pub fn ratio(summary: &Summary) -> f64 {
    summary.stored_bytes as f64 / summary.original_bytes.max(1) as f64
}

pub fn closing_line(summary: &Summary) -> String {
    let (trees, percent) = (counted(summary.trees, "tree"), 100.0 * ratio(summary));
    let (original, stored) = (summary.original_bytes, summary.stored_bytes);
    format!("{trees}, {original} bytes of text in {stored} stored ({percent:.1}%)")
}
