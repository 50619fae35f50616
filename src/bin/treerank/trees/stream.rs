//! The trees of one input, with its notices told and its errors explained.

use std::io::Read;

use anyhow::{Result, anyhow, bail};
use clap::Args;
use indicatif::ProgressBar;
use treerank::archive::Options;
use treerank::{
    Column, Error, ErrorKind, Family, Form, Hint, Limits, NewickTree, Notice, ReadOptions,
    TreeReader,
};

use super::advice::{advice, tell};
use crate::input::Input;
use crate::options;
use crate::report::Usage;

const HEADING: &str = "Reading";

/// The flags of every command that reads trees from text.
#[derive(Args, Clone)]
pub struct ReadFlags {
    /// Warn about a bad tree, and go on
    #[arg(long, help_heading = HEADING)]
    skip_bad: bool,
    /// For newick: refuse any other text around the trees
    #[arg(long, help_heading = HEADING, conflicts_with = "column")]
    strict: bool,
    /// For newick in a table: only the trees of this column, by name or counted from 1
    #[arg(long, help_heading = HEADING, value_name = "NAME|K")]
    column: Option<Column>,
    /// For edges: the columns of the id and the parent, by name or counted from 1
    #[arg(long, help_heading = HEADING, value_name = "ID,PARENT", value_parser = two_columns)]
    columns: Option<(Column, Column)>,
    /// For parents: the number of the first node [default: 0]
    #[arg(long, help_heading = HEADING, value_name = "0|1")]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=1))]
    first_id: Option<u32>,
}

fn two_columns(text: &str) -> Result<(Column, Column)> {
    let Some((id, parent)) = text.split_once(',').filter(|pair| !pair.1.contains(',')) else {
        bail!("expected two columns, such as 1,7 or child,parent");
    };
    let (id, parent): (Column, Column) = (id.parse()?, parent.parse()?);
    anyhow::ensure!(id != parent, "the two columns must differ");
    Ok((id, parent))
}

impl ReadFlags {
    /// Fails on a flag that is not for JSON, and tells whether to skip a bad document.
    pub fn check_for_json(&self) -> Result<bool> {
        self.reading(Form::Brackets, Limits::new()).map(|_| self.skip_bad)
    }

    pub fn names_a_column(&self) -> bool {
        self.column.is_some()
    }

    /// How to read `form`. It fails on a flag that is for another form.
    pub fn reading(&self, form: Form, limits: Limits) -> Result<Reading> {
        for (flag, is_given, own) in [
            ("--column", self.column.is_some(), Form::Newick),
            ("--columns", self.columns.is_some(), Form::Edges),
            ("--first-id", self.first_id.is_some(), Form::Parents),
        ] {
            if is_given && form != own {
                return Err(Usage(format!("{flag} is only for --from {own}")).into());
            }
        }
        let mut options = ReadOptions::new().with_limits(limits);
        options = options.with_skip_bad(self.skip_bad).with_strict(self.strict);
        if let Some(column) = self.column.clone() {
            options = options.with_column(column);
        }
        if let Some((id, parent)) = self.columns.clone() {
            options = options.with_columns(id, parent);
        }
        if let Some(first_id) = self.first_id {
            options = options.with_first_id(first_id);
        }
        Ok(Reading { form, options, limits, skip_bad: self.skip_bad })
    }
}

/// The flags of a command that reads trees with their names.
#[derive(Args)]
pub struct NamedFlags {
    /// The form of the input
    #[arg(long, value_name = "FORM", value_parser = options::named_form(), default_value = "newick")]
    from: Form,
    #[command(flatten)]
    read: ReadFlags,
}

impl NamedFlags {
    pub fn reading(&self, limits: Limits) -> Result<Reading> {
        self.read.reading(self.from, limits)
    }
}

/// All that is needed to read trees from any number of inputs.
pub struct Reading {
    form: Form,
    pub(super) options: ReadOptions,
    limits: Limits,
    skip_bad: bool,
}

impl Reading {
    /// The trees of an input, which may be compressed or an archive.
    pub fn open(&self, input: Input) -> Result<Trees> {
        let input = input.unpacked(Options::new().with_limits(self.limits))?;
        Ok(Trees {
            reader: TreeReader::with_options(input.bytes, self.form, self.options.clone()),
            name: input.name,
            form: self.form,
            skip_bad: self.skip_bad,
            is_empty: true,
            is_silent: false,
            bar: ProgressBar::hidden(),
        })
    }
}

/// The trees of one input. As an iterator it gives them with their names. An input with no tree is
/// an error.
pub struct Trees {
    pub name: String,
    reader: TreeReader<Box<dyn Read>>,
    form: Form,
    skip_bad: bool,
    /// Whether neither a tree nor an error has come yet.
    is_empty: bool,
    /// Whether notices go untold, since the input will be read again.
    pub(super) is_silent: bool,
    /// The bar that makes way for a notice.
    pub bar: ProgressBar,
}

impl Trees {
    /// The next tree as one of a family.
    pub fn next_of<F: Family>(&mut self, family: &F) -> Option<Result<F::Tree>> {
        let next = family.read_next(&mut self.reader);
        self.pass(next)
    }

    /// The last tree's names by number, if its family numbers the leaves by their names.
    pub fn leaf_names(&self) -> &[String] {
        self.reader.leaf_names()
    }

    /// Treats a tree that a command cannot use as the reader treats a bad one.
    pub fn reject(&self, error: Error) -> Result<()> {
        if !self.skip_bad || !is_about_one_tree(&error) {
            return Err(self.explain(error));
        }
        self.bar.suspend(|| tell(&self.name, &Notice::Skipped(error)));
        Ok(())
    }

    fn pass<T>(&mut self, next: Option<treerank::Result<T>>) -> Option<Result<T>> {
        for notice in self.reader.take_notices().iter().filter(|_| !self.is_silent) {
            self.bar.suspend(|| tell(&self.name, notice));
        }
        if std::mem::take(&mut self.is_empty) && next.is_none() {
            let (name, form) = (&self.name, self.form);
            return Some(Err(anyhow!("{name}: {} in the form {form}", ErrorKind::NoTree)));
        }
        Some(next?.map_err(|error| self.explain(error)))
    }

    fn explain(&self, error: Error) -> anyhow::Error {
        // No tree of a table can be trusted after a fault in its rows.
        let can_skip = is_about_one_tree(&error) && self.form != Form::Edges;
        // A treebank's notation is hard to tell from Newick that lacks a comma.
        let should_skip = can_skip && matches!(error.hint(), None | Some(Hint::Brackets));
        let skip = should_skip.then_some("--skip-bad goes on past a bad tree");
        let cures: Vec<_> = advice(&error).into_iter().chain(skip).collect();
        match cures.is_empty() {
            true => anyhow::Error::new(error).context(self.name.clone()),
            false => anyhow!("{}: {error}; {}", self.name, cures.join("; ")),
        }
    }
}

fn is_about_one_tree(error: &Error) -> bool {
    error.position().is_some()
        && error.hint() != Some(Hint::Rooting)
        && !matches!(error.kind(), ErrorKind::LimitExceeded { .. })
}

impl Iterator for Trees {
    type Item = Result<NewickTree>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.reader.next();
        self.pass(next)
    }
}
