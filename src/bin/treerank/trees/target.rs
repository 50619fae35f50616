//! Writing a family's trees.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use treerank::{Family, FamilyName, Form, Limit, Limits, NewickReader, NewickTree, TreeWriter};

use crate::family::{choose_form, form_help, only_for_named_leaves};
use crate::names::NameList;
use crate::options;

#[derive(Args)]
pub struct NamesFlag {
    /// For a family with named leaves: name them from this list, one a line, or from this file's first tree
    #[arg(long, value_name = "FILE")]
    names: Option<PathBuf>,
}

impl NamesFlag {
    pub fn is_given(&self) -> bool {
        self.names.is_some()
    }

    pub fn load(&self, family: FamilyName, limits: Limits) -> Result<Option<NameList>> {
        let Some(path) = &self.names else { return Ok(None) };
        only_for_named_leaves(family, "--names")?;
        NameList::load(path, limits).map(Some)
    }
}

#[derive(Args)]
pub struct Target {
    #[arg(long, value_name = "FORM", value_parser = options::form(false), help = form_help("output"))]
    to: Option<Form>,
    #[command(flatten)]
    names: NamesFlag,
}

impl Target {
    pub fn printer<'a, F: Family>(
        &self,
        name: FamilyName,
        family: &'a F,
        limits: Limits,
        out: &'a mut dyn Write,
    ) -> Result<Printer<'a, F>> {
        let (form, names) = (choose_form(family, self.to)?, self.names.load(name, limits)?);
        // All trees go into one table.
        let out = match form == Form::Edges || form.has_names() && names.is_some() {
            true => Out::Named(TreeWriter::new(out, form)?),
            false => Out::Lines(out, form),
        };
        Ok(Printer { family, names, out })
    }
}

enum Out<'a> {
    Lines(&'a mut dyn Write, Form),
    Named(TreeWriter<&'a mut dyn Write>),
}

pub struct Printer<'a, F> {
    family: &'a F,
    names: Option<NameList>,
    out: Out<'a>,
}

impl<F: Family> Printer<'_, F> {
    /// Writes a tree. `own` has the names that its leaves were read with, if any.
    pub fn print(&mut self, tree: &F::Tree, own: &[String]) -> Result<()> {
        let writer = match &mut self.out {
            Out::Named(writer) => writer,
            Out::Lines(out, form) => {
                if let Some(names) = self.names.as_ref().filter(|_| !own.is_empty()) {
                    names.for_leaves(own.len(), own)?;
                }
                return Ok(writeln!(out, "{}", self.family.format(tree, *form)?)?);
            }
        };
        let numbered = reread(&self.family.format(tree, Form::Newick)?)?;
        let Some(names) = &self.names else { return Ok(writer.write_tree(&numbered)?) };
        let names = names.for_leaves(numbered.shape().leaf_count(), own)?;
        let mut nodes = numbered.nodes();
        for leaf in nodes.values_mut().iter_mut().filter(|node| !node.name.is_empty()) {
            leaf.name = names[leaf.name.parse::<usize>()?].into();
        }
        Ok(writer.write_tree(&NewickTree::from_nodes(&nodes)?)?)
    }
}

/// The tree of a family's own Newick, which has passed the limits already.
fn reread(newick: &str) -> Result<NewickTree> {
    let limits = Limits::new().with(Limit::Nodes, usize::MAX).with(Limit::BlockBytes, usize::MAX);
    Ok(NewickReader::with_limits(newick.as_bytes(), limits).next().context("no tree")??)
}
