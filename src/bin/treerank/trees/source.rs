//! Reading a family's trees.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use treerank::{Family, Form, Limits};

use super::stream::{ReadFlags, Reading, Trees};
use crate::family::{
    FamilyArg, check_can_unroot, choose_form, form_help, only_for_named_leaves, rerooted,
};
use crate::input::FileArg;
use crate::report::Usage;
use crate::{names, options, temporary};

#[derive(Args)]
pub struct Source {
    #[command(flatten)]
    pub family: FamilyArg,
    #[command(flatten)]
    file: FileArg,
    #[command(flatten)]
    flags: SourceFlags,
}

#[derive(Args, Clone)]
pub struct SourceFlags {
    #[arg(long, value_name = "FORM", value_parser = options::form(true), help = form_help("input"))]
    from: Option<Form>,
    /// For phylogeny: the trees are unrooted, so allow a three-way root and root each at its first name
    #[arg(long)]
    unrooted: bool,
    /// For a family with named leaves: write the first tree's names to this new file, for --names
    #[arg(long, value_name = "FILE")]
    save_names: Option<PathBuf>,
    #[command(flatten)]
    read: ReadFlags,
}

impl SourceFlags {
    /// How to read trees with their names. It fails on a flag that needs a family.
    pub fn reading_without_family(&self, limits: Limits) -> Result<Reading> {
        let flag = match self.from.unwrap_or(Form::Newick) {
            _ if self.unrooted => "--unrooted".into(),
            _ if self.save_names.is_some() => "--save-names".into(),
            form if form.has_names() => return self.read.reading(form, limits),
            form => format!("--from {form}"),
        };
        Err(Usage(format!("{flag} needs a family, such as phylogeny")).into())
    }
}

impl Source {
    pub fn new(family: FamilyArg, file: FileArg, flags: SourceFlags) -> Self {
        Self { family, file, flags }
    }

    pub fn form(&self, family: &impl Family) -> Result<Form> {
        match self.flags.from {
            Some(form) if form.has_names() && family.forms().contains(&Form::Newick) => Ok(form),
            asked => choose_form(family, asked),
        }
    }

    pub fn open(&self, form: Form, limits: Limits) -> Result<Trees> {
        if self.flags.unrooted {
            check_can_unroot(self.family.name)?;
        }
        if self.flags.save_names.is_some() {
            only_for_named_leaves(self.family.name, "--save-names")?;
            temporary::watch_signals()?;
            if !form.has_names() {
                return Err(Usage(format!("--save-names finds no names in a {form}")).into());
            }
        }
        let mut reading = self.flags.read.reading(form, limits)?;
        reading.options = reading.options.with_unrooted_phylogenies(self.flags.unrooted);
        reading.open(self.file.open()?)
    }

    /// Gives `take` each tree, and the names of its leaves by number if the text gave them.
    pub fn each<F: Family>(
        &self,
        family: &F,
        limits: Limits,
        mut take: impl FnMut(&F::Tree, &[String]) -> Result<()>,
    ) -> Result<()> {
        let form = self.form(family)?;
        let (mut trees, mut save_names) =
            (self.open(form, limits)?, self.flags.save_names.as_ref());
        while let Some(tree) = trees.next_of(family).transpose()? {
            if let Some(path) = save_names.take() {
                names::save(path, trees.leaf_names())?;
            }
            let tree = if self.flags.unrooted && !form.has_names() { rerooted(tree) } else { tree };
            take(&tree, trees.leaf_names())?;
        }
        Ok(())
    }
}
