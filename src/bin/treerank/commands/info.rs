//! `treerank info`

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::Args;
use serde_json::Value;
use treerank::archive::{self, Reader};
use treerank::view::{self, NamedView, View};

use super::stored::Stored;
use crate::input::{FilesArg, Input};
use crate::output::with_stdout;
use crate::progress::ratio;
use crate::report::printable;

/// Print what an archive or a view holds, and where its bytes went
#[derive(Args)]
#[command(after_help = "Example:\n  treerank info trees.nwk.trk --json")]
pub struct Info {
    #[command(flatten)]
    files: FilesArg,
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
}

/// A key in JSON, a title in the table, and their number.
type Count = (&'static str, &'static str, u64);

/// What is printed for a file of any kind, in this order.
struct Report {
    counts: Vec<Count>,
    stored_bytes: u64,
    /// The bytes of its parts. The rest is framing.
    parts: Vec<Count>,
    /// The last lines of the table, and the last keys of JSON.
    lines: Vec<(&'static str, String)>,
    keys: Vec<(&'static str, Value)>,
}

impl Report {
    fn of(stored: Stored) -> treerank::Result<Self> {
        Ok(match stored {
            Stored::Archive(input) => Self::of_archive(&Reader::new(input.bytes).summary()?),
            Stored::View(bytes) => Self::of_view(&View::open(&bytes)?.summary()),
            Stored::NamedView(bytes) => Self::of_named_view(&NamedView::open(&bytes)?.summary()),
        })
    }

    /// A report that ends with the file's kind and its format's version.
    fn new(kind: &str, version: u8, stored_bytes: u64) -> Self {
        let lines = vec![("kind", kind.into()), ("version", version.to_string())];
        let keys = vec![("kind", kind.into()), ("version", version.into())];
        Self { counts: Vec::new(), stored_bytes, parts: Vec::new(), lines, keys }
    }

    fn of_archive(summary: &archive::Summary) -> Self {
        let mut report = Self {
            counts: vec![
                ("trees", "trees", summary.trees),
                ("nodes", "nodes", summary.nodes),
                ("leaves", "leaves", summary.leaves),
                ("blocks", "blocks", summary.blocks),
                ("original_bytes", "original bytes", summary.original_bytes),
            ],
            parts: vec![
                ("shape_bytes", "shapes", summary.shape_bytes),
                ("order_bytes", "leaf order", summary.order_bytes),
                ("name_bytes", "names", summary.name_bytes),
                ("number_bytes", "numbers", summary.number_bytes),
                ("other_bytes", "other text", summary.other_bytes),
            ],
            // Scripts read this table, so it has no more lines than it always had.
            lines: vec![
                ("ratio", format!("{:.4}", ratio(summary))),
                ("level", summary.level.to_string()),
            ],
            ..Self::new("archive", summary.version(), summary.stored_bytes)
        };
        report.keys.insert(0, ("level", summary.level.to_string().into()));
        report
    }

    fn of_view(summary: &view::Summary) -> Self {
        Self {
            counts: vec![
                ("nodes", "nodes", summary.nodes),
                ("labels", "labels", summary.named_nodes),
            ],
            parts: vec![
                ("shape_bytes", "shape", summary.shape_bytes),
                ("label_bytes", "labels", summary.name_bytes),
            ],
            ..Self::new("view", summary.version, summary.stored_bytes)
        }
    }

    fn of_named_view(summary: &view::Summary) -> Self {
        Self {
            counts: vec![
                ("nodes", "nodes", summary.nodes),
                ("names", "names", summary.named_nodes),
                ("lengths", "lengths", summary.lengths),
            ],
            parts: vec![
                ("shape_bytes", "shape", summary.shape_bytes),
                ("name_bytes", "names", summary.name_bytes),
                ("index_bytes", "name index", summary.index_bytes),
                ("length_bytes", "lengths", summary.length_bytes),
            ],
            ..Self::new("named view", summary.version, summary.stored_bytes)
        }
    }

    fn all_counts(&self) -> impl Iterator<Item = Count> {
        self.counts.iter().copied().chain([("stored_bytes", "stored bytes", self.stored_bytes)])
    }

    fn all_parts(&self) -> impl Iterator<Item = Count> {
        let framing = self.stored_bytes - self.parts.iter().map(|part| part.2).sum::<u64>();
        self.parts.iter().copied().chain([("framing_bytes", "framing", framing)])
    }

    fn write_json(&self, name: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
        let name = name.map(|name| ("file", name.into()));
        let numbers = self.all_counts().chain(self.all_parts()).map(|row| (row.0, row.2.into()));
        let all: Value = name.into_iter().chain(numbers).chain(self.keys.clone()).collect();
        writeln!(out, "{all:#}")
    }

    fn write_table(&self, name: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
        name.iter().try_for_each(|name| writeln!(out, "{}:", printable(name)))?;
        for (_, title, count) in self.all_counts() {
            writeln!(out, "{title:<15}{count:>13}")?;
        }
        for (_, title, bytes) in self.all_parts() {
            let percent = 100.0 * bytes as f64 / self.stored_bytes as f64;
            writeln!(out, "  {title:<13}{bytes:>13} {percent:>5.1}%")?;
        }
        self.lines.iter().try_for_each(|(title, text)| writeln!(out, "{title:<15}{text:>13}"))
    }
}

impl Info {
    pub fn run(&self) -> Result<()> {
        self.files.each(|input| self.describe(input))
    }

    fn describe(&self, input: Input) -> Result<()> {
        let name = input.name.clone();
        let report = Report::of(Stored::of(input)?).with_context(|| name.clone())?;
        let name = (self.files.count() > 1).then_some(&*name);
        let write = if self.json { Report::write_json } else { Report::write_table };
        with_stdout(|out| Ok(write(&report, name, out)?))
    }
}
