//! `treerank topologies`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use serde_json::json;
use treerank::topology::{Counter, Rooting, Taxa};
use treerank::{Limits, Notice};

use crate::input::Input;
use crate::output::with_stdout;
use crate::report::{counted, say};
use crate::trees::{NamedFlags, Sample};

/// Count how often each topology comes up, and print "COUNT SHARE NEWICK", the most frequent first
#[derive(Args)]
#[command(after_help = "\
A tree is rooted or not as its mark [&R] or [&U] says. With no mark, it is unrooted if its root has \
three or more children.

Example:
  treerank topologies run1.t run2.t --burnin 25% | head")]
pub struct Topologies {
    /// The inputs; standard input if there is none, or for "-"
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    sample: Sample,
    /// Take every tree as rooted
    #[arg(long, conflicts_with = "unrooted")]
    rooted: bool,
    /// Take every tree as unrooted
    #[arg(long)]
    unrooted: bool,
    /// Count each tree by its weight, such as [&W 0.25] or [&W 1/3]; a tree with none weighs 1
    #[arg(long)]
    weights: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Show no progress and no closing line
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    read: NamedFlags,
}

/// The fewest decimals of a share. There are more where one tree would otherwise show as 0.
const DECIMALS: usize = 6;

// Without --weights, each tree weighs 1 and a weight is a count.
fn write_lines(counter: &Counter, trees: u64, out: &mut dyn Write) -> Result<()> {
    let (decimals, total) = (DECIMALS.max(trees.ilog10() as usize + 1), counter.total_weight());
    for (weight, key) in counter.heaviest() {
        writeln!(out, "{weight}\t{:.decimals$}\t{}", weight / total, counter.taxa().tree(key)?)?;
    }
    Ok(())
}

fn write_json(counter: &Counter, trees: u64, out: &mut dyn Write) -> Result<()> {
    let (rooted, taxa) =
        (counter.rooting() == Some(Rooting::Rooted), json!(counter.taxa().names()));
    write!(out, r#"{{"trees":{trees},"rooted":{rooted},"taxa":{taxa},"topologies":["#)?;
    let total = counter.total_weight();
    for (at, (weight, key)) in counter.heaviest().enumerate() {
        let count =
            if weight as u64 as f64 == weight { json!(weight as u64) } else { json!(weight) };
        let newick = counter.taxa().tree(key)?.to_string();
        let row = json!({"count": count, "share": weight / total, "newick": newick});
        write!(out, "{}\n{row}", if at == 0 { "" } else { "," })?;
    }
    Ok(writeln!(out, "\n]}}")?)
}

impl Topologies {
    pub fn run(&self, limits: Limits) -> Result<()> {
        let asked =
            self.rooted.then_some(Rooting::Rooted).or(self.unrooted.then_some(Rooting::Unrooted));
        let counter = Counter::from_taxa(Taxa::new().with_limits(limits));
        let mut counter = counter.with_rooting(asked).with_weights(self.weights);
        let (reading, mut trees) = (self.read.reading(limits)?, 0);
        for file in &self.files {
            let input = Input::open(file)?;
            trees += self.sample.each(&reading, input, self.quiet, |tree| {
                counter.add(&tree)?;
                Ok(counter.take_doubts().into_iter().map(Notice::Doubt).collect())
            })?;
        }
        let rooting = match counter.rooting().context("no tree is left")? {
            Rooting::Rooted => "rooted",
            Rooting::Unrooted => "unrooted",
        };
        ensure!(counter.total_weight() > 0.0, "the weights of the trees add up to 0");
        if !self.quiet {
            let distinct = counter.most_frequent().len();
            let (all, ending) = (counted(trees, "tree"), if distinct == 1 { "y" } else { "ies" });
            say(format_args!("{all}, taken as {rooting}: {distinct} topolog{ending}"));
        }
        let write = if self.json { write_json } else { write_lines };
        with_stdout(|out| write(&counter, trees, out))
    }
}
