//! `treerank query`

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};
use treerank::archive::Options;
use treerank::text::LineReader;
use treerank::view::{NamedView, Node};
use treerank::{ErrorKind, Limits};

use crate::input::Input;
use crate::output::with_stdout;
use crate::report::{Usage, printable};

/// Ask a named view about some of its nodes, by their names
#[derive(Args)]
#[command(after_help = "\
A blank in a name equals an underscore. Each name must be that of exactly one node.

Examples:
  treerank query birds.trn lineage 'Corvus corax'
  treerank query birds.trn induced --names mine.txt")]
pub struct Query {
    /// A file that `treerank view` wrote; "-" for standard input
    view: PathBuf,
    /// What to print
    question: Question,
    /// The names of the nodes
    #[arg(value_name = "NAME", required_unless_present = "list")]
    names: Vec<String>,
    /// A file with more names, one a line; "-" for standard input
    #[arg(long = "names", value_name = "FILE")]
    list: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Question {
    /// For each node, the names from the root down to it, with tabs between
    Lineage,
    /// The lineage of their lowest common ancestor
    Lca,
    /// The sum of the lengths between two nodes, or the edges if the tree has no lengths
    Distance,
    /// The smallest clade that holds them, as Newick
    Subtree,
    /// The tree of these nodes alone, as Newick, with lengths added up
    Induced,
}

/// The names in a file, which must have one.
fn read_names(path: &Path, limits: Limits) -> Result<Vec<String>> {
    let input = Input::open(path)?.unpacked(Options::new().with_limits(limits))?;
    let lines = LineReader::with_limits(input.bytes, limits);
    let names = lines.map(|line| line.map(|(_, name)| name.trim_start().to_owned()));
    let names: Vec<_> = names.collect::<Result<_, _>>().with_context(|| input.name.clone())?;
    ensure!(!names.is_empty(), "{}: there are no names in it", input.name);
    Ok(names)
}

/// One line. A tab or a line break in a name is spelled out, so that the columns hold.
fn write_lineage(view: &NamedView, node: Node, out: &mut dyn Write) -> Result<()> {
    let names = view.lineage(node)?;
    let names: Vec<_> =
        names.iter().map(|name| printable(&String::from_utf8_lossy(name))).collect();
    Ok(writeln!(out, "{}", names.join("\t"))?)
}

impl Query {
    fn names(&self, limits: Limits) -> Result<Vec<String>> {
        let mut names = self.names.clone();
        if let Some(list) = &self.list {
            if [list, &self.view] == [Path::new("-"); 2] {
                return Err(Usage("the view and the names cannot both be \"-\"".into()).into());
            }
            names.extend(read_names(list, limits)?);
        }
        if matches!(self.question, Question::Distance) && names.len() != 2 {
            return Err(Usage(format!("distance takes two names, not {}", names.len())).into());
        }
        Ok(names)
    }

    fn answer(&self, view: &NamedView, nodes: &[Node], out: &mut dyn Write) -> Result<()> {
        let ancestor = || nodes.iter().copied().reduce(Node::lca).context("no name was given");
        match self.question {
            Question::Lineage => {
                nodes.iter().try_for_each(|&node| write_lineage(view, node, out))?
            }
            Question::Lca => write_lineage(view, ancestor()?, out)?,
            Question::Distance => writeln!(out, "{}", view.distance(nodes[0], nodes[1])?)?,
            Question::Subtree => writeln!(out, "{}", view.subtree(ancestor()?)?)?,
            Question::Induced => writeln!(out, "{}", view.induced(nodes.iter().copied())?)?,
        }
        Ok(())
    }

    pub fn run(&self, limits: Limits) -> Result<()> {
        let names = self.names(limits)?;
        let (mut input, mut bytes) = (Input::open(&self.view)?, Vec::new());
        let context = input.name.clone();
        // A large text that was given by mistake is refused by its start.
        if let Err(error) = NamedView::open(&input.peek()?)
            && matches!(error.kind(), ErrorKind::NotAView)
        {
            bail!("{context}: {error}; treerank view writes one from a tree's text");
        }
        input.bytes.read_to_end(&mut bytes).with_context(|| context.clone())?;
        let view = NamedView::open(&bytes).with_context(|| context.clone())?.with_limits(limits);
        view.verify_checksum().with_context(|| context.clone())?;
        let nodes = view.resolve(&names).context(context)?;
        with_stdout(|out| self.answer(&view, &nodes, out))
    }
}
