//! `treerank stats`

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use treerank::{Family, IncreasingTree, Limits, Mark};

use crate::family::{Job, downcast};
use crate::output::with_stdout;
use crate::trees::Source;

/// Print each tree's size, height and width, and what it takes in each encoding
#[derive(Args)]
#[command(after_help = "\
The width is the number of leaves. The last row has the sums, and the greatest height.

Example:
  treerank stats ordered trees.nwk")]
pub struct Stats {
    #[command(flatten)]
    pub source: Source,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

const COLUMNS: [&str; 8] = [
    "size",
    "height",
    "width",
    "natural_bits",
    "bits",
    "natural_bytes",
    "blob_bytes",
    "record_bytes",
];
const HEIGHT: usize = 1;

type Row = [u64; COLUMNS.len()];

/// The height and the number of leaves of the tree's first diagram.
fn height_and_width<F: Family>(family: &F, tree: &F::Tree) -> Result<(usize, usize)> {
    // There a lone root is no leaf.
    if let Some(tree) = downcast::<IncreasingTree>(tree) {
        return Ok((tree.height(), tree.width()));
    }
    let diagram = family.diagram(tree)?.swap_remove(0);
    let absent = diagram.iter().filter(|&&mark| mark == Mark::Absent).count();
    Ok((diagram.shape().height(), diagram.shape().leaf_count() - absent))
}

fn measure<F: Family>(family: &F, tree: &F::Tree) -> Result<Row> {
    let (n, (height, width)) = (family.size(tree)?, height_and_width(family, tree)?);
    let natural = family.natural_width(n)?;
    Ok([
        n as u64,
        height as u64,
        width as u64,
        natural,
        family.bit_width(n)?,
        natural.div_ceil(8),
        family.encode(tree)?.len() as u64,
        family.encode_record(tree)?.len() as u64,
    ])
}

fn json(row: &Row) -> serde_json::Value {
    COLUMNS.into_iter().zip(*row).collect()
}

fn line(
    title: impl ToString,
    cells: [impl ToString; COLUMNS.len()],
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "{:>6}", title.to_string())?;
    for (cell, column) in cells.iter().zip(COLUMNS) {
        write!(out, " {:>1$}", cell.to_string(), column.len().max(8) + 1)?;
    }
    writeln!(out)
}

impl Job for Stats {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        let (mut count, mut total) = (0u64, Row::default());
        with_stdout(|out| {
            self.source.each(family, limits, |tree, _| {
                let row = measure(family, tree)?;
                match (self.json, count) {
                    (true, 0) => {
                        writeln!(out, r#"{{"family":"{}","trees":["#, self.source.family.name)?
                    }
                    (true, _) => writeln!(out, ",")?,
                    (false, 0) => line("tree", COLUMNS, out)?,
                    (false, _) => {}
                }
                count += 1;
                for (column, (sum, own)) in total.iter_mut().zip(row).enumerate() {
                    *sum = if column == HEIGHT { own.max(*sum) } else { own + *sum };
                }
                Ok(if self.json { write!(out, "{}", json(&row)) } else { line(count, row, out) }?)
            })?;
            match self.json {
                true => Ok(writeln!(out, "\n],\"total\":{}}}", json(&total))?),
                false => Ok(line("total", total, out)?),
            }
        })
    }
}
