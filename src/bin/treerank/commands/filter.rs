//! `treerank filter`

use std::num::NonZeroUsize;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use treerank::{Edits, Form, Limits, TreeWriter};

use crate::input::FileArg;
use crate::options;
use crate::output::with_stdout;
use crate::progress::QuietFlag;
use crate::trees::{NamedFlags, Sample};

/// Print trees with their names, lengths and comments, in another form or with less of them
#[derive(Args)]
#[command(after_help = "\
From Newick to Newick nothing is lost but what a flag asks for.

Examples:
  treerank filter staff.csv --from edges
  treerank filter run.trees --burnin 25% --digits 4 --sort | treerank encode -o run.trk")]
pub struct Filter {
    #[command(flatten)]
    file: FileArg,
    /// The form of the output
    #[arg(long, value_name = "FORM", value_parser = options::named_form(), default_value = "newick")]
    to: Form,
    #[command(flatten)]
    sample: Sample,
    /// Leave out these parts of each tree
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    drop: Vec<Part>,
    /// Round lengths to this many significant digits
    #[arg(long, value_name = "D")]
    digits: Option<NonZeroUsize>,
    /// Order children by the least name among their leaves
    #[arg(long)]
    sort: bool,
    /// Hang each tree from the fork beside its least name, and add the two lengths at the old root
    #[arg(long)]
    unrooted: bool,
    #[command(flatten)]
    quiet: QuietFlag,
    #[command(flatten)]
    read: NamedFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The branch lengths
    Lengths,
    /// The names of inner nodes
    Supports,
    /// All comments but the marks of a rooted and an unrooted tree
    Comments,
}

impl Filter {
    /// The changes, if any is asked for.
    fn edits(&self) -> Option<Edits> {
        let mut edits = Edits::default();
        edits.drop_lengths = self.drop.contains(&Part::Lengths);
        edits.drop_supports = self.drop.contains(&Part::Supports);
        edits.drop_comments = self.drop.contains(&Part::Comments);
        (edits.digits, edits.sort, edits.unroot) = (self.digits, self.sort, self.unrooted);
        Some(edits).filter(|edits| *edits != Edits::default())
    }

    pub fn run(&self, limits: Limits) -> Result<()> {
        let (reading, edits) = (self.read.reading(limits)?, self.edits());
        with_stdout(|out| {
            let mut writer = TreeWriter::new(out, self.to)?;
            let quiet = self.quiet.hides_bar();
            let kept = self.sample.each(&reading, self.file.open()?, quiet, |tree| {
                let tree =
                    edits.as_ref().map(|edits| tree.edited(edits)).transpose()?.unwrap_or(tree);
                writer.write_tree(&tree).map(|()| Vec::new())
            })?;
            ensure!(kept > 0, "no tree is left");
            Ok(())
        })
    }
}
