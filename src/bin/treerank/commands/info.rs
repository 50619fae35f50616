//! `treerank info`

use anyhow::{Context, Result};
use clap::Args;
use serde_json::Value;
use treerank::archive::Reader;

use crate::input::{FilesArg, Input};
use crate::output::with_stdout;
use crate::progress::ratio;
use crate::report::printable;

/// Print what an archive holds, and where its bytes went
#[derive(Args)]
#[command(after_help = "Example:\n  treerank info trees.nwk.trk --json")]
pub struct Info {
    #[command(flatten)]
    files: FilesArg,
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
}

impl Info {
    pub fn run(&self) -> Result<()> {
        self.files.each(|input| self.describe(input))
    }

    fn describe(&self, input: Input) -> Result<()> {
        let summary = Reader::new(input.bytes).summary().context(input.name.clone())?;
        let name = (self.files.count() > 1).then_some(input.name);
        let counts = [
            ("trees", "trees", summary.trees),
            ("nodes", "nodes", summary.nodes),
            ("leaves", "leaves", summary.leaves),
            ("blocks", "blocks", summary.blocks),
            ("original_bytes", "original bytes", summary.original_bytes),
            ("stored_bytes", "stored bytes", summary.stored_bytes),
        ];
        let mut parts = vec![
            ("shape_bytes", "shapes", summary.shape_bytes),
            ("order_bytes", "leaf order", summary.order_bytes),
            ("name_bytes", "names", summary.name_bytes),
            ("number_bytes", "numbers", summary.number_bytes),
            ("other_bytes", "other text", summary.other_bytes),
        ];
        let coded: u64 = parts.iter().map(|part| part.2).sum();
        parts.push(("framing_bytes", "framing", summary.stored_bytes - coded));
        with_stdout(|out| {
            if self.json {
                let numbers = counts.iter().chain(&parts).map(|row| (row.0, Value::from(row.2)));
                let level = ("level", summary.level.to_string().into());
                let name = name.map(|name| ("file", name.into()));
                let all: Value = name.into_iter().chain(numbers).chain([level]).collect();
                return Ok(writeln!(out, "{all:#}")?);
            }
            name.iter().try_for_each(|name| writeln!(out, "{}:", printable(name)))?;
            counts
                .iter()
                .try_for_each(|(_, title, count)| writeln!(out, "{title:<15}{count:>13}"))?;
            for (_, title, bytes) in parts {
                let percent = 100.0 * bytes as f64 / summary.stored_bytes as f64;
                writeln!(out, "  {title:<13}{bytes:>13} {percent:>5.1}%")?;
            }
            writeln!(out, "{:<15}{:>13.4}", "ratio", ratio(&summary))?;
            Ok(writeln!(out, "{:<15}{:>13}", "level", summary.level)?)
        })
    }
}
