//! `treerank view`

use std::num::NonZeroU64;

use anyhow::{Result, anyhow, bail, ensure};
use clap::Args;
use treerank::view::{LeftOut, NamedView};
use treerank::{Error, ErrorKind, Limits, NewickTree};

use crate::input::{FileArg, Input};
use crate::output::OutputFlags;
use crate::progress;
use crate::report::{Usage, counted, say};
use crate::trees::NamedFlags;

/// Write a named view of one tree: its shape, names and lengths, for `query` to answer from
#[derive(Args)]
#[command(after_help = "\
A view has no comments, so keep the text too.

Examples:
  treerank view birds.nwk -o birds.trn
  treerank view taxa.csv --from edges -o taxa.trn")]
pub struct View {
    #[command(flatten)]
    file: FileArg,
    /// Of several trees, take the Kth, counted from 1
    #[arg(long, value_name = "K")]
    tree: Option<NonZeroU64>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    read: NamedFlags,
}

impl View {
    /// The only tree of the input, or the one that was asked for.
    fn the_tree(&self, mut input: Input, limits: Limits) -> Result<NewickTree> {
        let bar = progress::follow(&mut input, self.output.quiet);
        let mut trees = self.read.reading(limits)?.open(input)?;
        trees.bar = bar;
        let (wanted, mut seen) = (self.tree.map_or(1, u64::from), 0);
        let tree = loop {
            match trees.next().transpose()? {
                Some(tree) if seen + 1 == wanted => break tree,
                Some(_) => seen += 1,
                None => bail!("{}: there is no tree {wanted}: it holds {seen}", trees.name),
            }
        };
        if self.tree.is_none() && trees.next().transpose()?.is_some() {
            bail!("{}: it holds several trees, and a view one; choose with --tree K", trees.name);
        }
        trees.bar.finish_and_clear();
        Ok(tree)
    }

    pub fn run(&self, limits: Limits) -> Result<()> {
        let input = self.file.open()?;
        let unnamed = |_: &_| Err(Usage("name the view with -o VIEW".into()).into());
        let (name, mut output) = (input.name.clone(), self.output.open(&input, unnamed)?);
        ensure!(!output.is_terminal, "a view is not written to a terminal");
        let tree = self.the_tree(input, limits)?;
        let bytes = NamedView::encode(&tree).map_err(|error| explain(&name, error))?;
        output.writer.write_all(&bytes)?;
        output.commit()?;

        let view = NamedView::open(&bytes)?;
        warn(&name, &tree, &view);
        if !self.output.quiet {
            let summary = view.summary();
            let [nodes, names, lengths] = [
                (summary.nodes, "node"),
                (summary.named_nodes, "name"),
                (summary.lengths, "length"),
            ]
            .map(|(count, noun)| counted(count, noun));
            say(format_args!("a view of {} bytes: {nodes}, {names}, {lengths}", bytes.len()));
        }
        Ok(())
    }
}

fn explain(name: &str, error: Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::Syntax { .. } => {
            anyhow!("{name}: {error}; filter --drop lengths gives a tree without them")
        }
        _ => anyhow::Error::new(error).context(name.to_owned()),
    }
}

/// Tells what the view lacks.
fn warn(name: &str, tree: &NewickTree, view: &NamedView) {
    let left_out = LeftOut::of(tree);
    if left_out.comments > 0 {
        let comments = counted(left_out.comments as u64, "comment");
        say(format_args!("warning: {name}: the view leaves out {comments}"));
    }
    if left_out.extra_fields > 0 {
        let fields = counted(left_out.extra_fields as u64, "field");
        say(format_args!("warning: {name}: the view leaves out {fields} after a second colon"));
    }
    let summary = view.summary();
    let measured = summary.lengths - u64::from(view.length(view.root()).is_some());
    if view.has_lengths() && measured < summary.nodes - 1 {
        let edges = counted(summary.nodes - 1 - measured, "edge");
        say(format_args!("warning: {name}: a sum counts 0 for {edges} with no length"));
    }
}
