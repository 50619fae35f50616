//! `treerank info`

use anyhow::{Context, Result};
use clap::Args;
use treerank::archive::Reader;

use crate::input::FileArg;
use crate::output::with_stdout;
use crate::progress::ratio;

/// Print what an archive holds, and where its bytes went
#[derive(Args)]
#[command(after_help = "Example:\n  treerank info trees.nwk.trk --json")]
pub struct Info {
    #[command(flatten)]
    file: FileArg,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Info {
    pub fn run(&self) -> Result<()> {
        let input = self.file.open()?;
        let summary = Reader::new(input.bytes).summary().context(input.name)?;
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
                let all: serde_json::Value =
                    counts.iter().chain(&parts).map(|row| (row.0, row.2)).collect();
                return Ok(writeln!(out, "{all:#}")?);
            }
            counts
                .iter()
                .try_for_each(|(_, title, count)| writeln!(out, "{title:<15}{count:>13}"))?;
            for (_, title, bytes) in parts {
                let percent = 100.0 * bytes as f64 / summary.stored_bytes as f64;
                writeln!(out, "  {title:<13}{bytes:>13} {percent:>5.1}%")?;
            }
            Ok(writeln!(out, "{:<15}{:>13.4}", "ratio", ratio(&summary))?)
        })
    }
}
