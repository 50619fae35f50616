//! The progress bar, and the line that ends a run.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use treerank::archive::Summary;

use crate::input::Input;
use crate::report::counted;

/// Follows the reading of `input`. The bar shows only if standard error is a terminal.
pub fn follow(input: &mut Input, quiet: bool) -> ProgressBar {
    let len = input.file.as_ref().filter(|file| file.1.is_file()).map(|file| file.1.len());
    let (bar, template) = match len {
        _ if quiet => return ProgressBar::hidden(),
        Some(len) => (ProgressBar::new(len), "{wide_bar} {bytes}/{total_bytes}, {eta} left"),
        None => (ProgressBar::new_spinner(), "{spinner} {bytes}, {bytes_per_sec}"),
    };
    let style = ProgressStyle::with_template(template).expect("the template is well formed");
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    input.wrap(|bytes| bar.wrap_read(bytes));
    bar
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
