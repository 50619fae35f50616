//! What is packed: a tree with names, or a JSON document.

use anyhow::{Context, Result, bail};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::ProgressBar;
use treerank::archive::Options;
use treerank::pack::{Flat, Packer, Trainer};
use treerank::text::json::{JsonDocument, JsonReader};
use treerank::{ErrorKind, Form, Limits, NewickTree};

use super::undeclared::check_is_not_json;
use crate::input::Input;
use crate::progress;
use crate::report::{Usage, say};
use crate::trees::ReadFlags;

const JSON: &str = "json";

#[derive(Clone, Copy)]
pub enum RowForm {
    Named(Form),
    Json,
}

impl RowForm {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        let named = Form::ALL.iter().filter(|form| form.has_names()).map(|form| form.name());
        PossibleValuesParser::new(named.chain([JSON]))
            .map(|name| name.parse().map_or(Self::Json, Self::Named))
    }
}

pub enum Item {
    Tree(NewickTree),
    Document(JsonDocument),
}

impl Item {
    pub fn pack(&self, packer: Packer<'_>) -> treerank::Result<Vec<u8>> {
        match self {
            Self::Tree(tree) => packer.pack_newick(tree),
            Self::Document(document) => packer.pack_json(document.as_str()),
        }
    }

    pub fn flatten(&self, limits: Limits) -> treerank::Result<Flat> {
        match self {
            Self::Tree(tree) => Flat::from_newick(tree, limits),
            Self::Document(document) => Flat::from_json(document.as_str(), limits),
        }
    }

    /// The bytes of its text, as JSON or as Newick.
    pub fn text_len(&self) -> usize {
        match self {
            Self::Tree(tree) => tree.as_bytes().len(),
            Self::Document(document) => document.as_str().len(),
        }
    }

    pub fn add_to(&self, trainer: &mut Trainer) -> treerank::Result<()> {
        match self {
            Self::Tree(tree) => trainer.add_newick(tree),
            Self::Document(document) => trainer.add_json(document.as_str()),
        }
    }
}

#[derive(Args)]
pub struct ItemFlags {
    /// The form of the input; json is any stream of documents
    #[arg(long, value_name = "FORM", value_parser = RowForm::parser(), default_value = "newick")]
    from: RowForm,
    /// For json: take each item of an array at the top as a document
    #[arg(long)]
    split: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl ItemFlags {
    /// Gives `take` what `convert` makes of each item. Unless it is `quiet`, a bar shows the progress.
    pub fn each<T>(
        &self,
        mut input: Input,
        limits: Limits,
        quiet: bool,
        mut convert: impl FnMut(Item) -> treerank::Result<T>,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let name = input.name.clone();
        let take_item =
            |item, line| take(convert(item).with_context(|| format!("{name}: line {line}"))?);
        let bar = progress::follow(&mut input, quiet);
        match self.from {
            RowForm::Json => self.each_document(input, limits, &bar, take_item),
            RowForm::Named(form) => self.each_tree(input, form, limits, &bar, take_item),
        }
    }

    fn each_tree(
        &self,
        input: Input,
        form: Form,
        limits: Limits,
        bar: &ProgressBar,
        mut take: impl FnMut(Item, u64) -> Result<()>,
    ) -> Result<()> {
        if self.split {
            return Err(Usage("--split is only for --from json".into()).into());
        }
        let reading = self.read.reading(form, limits)?;
        let mut input = input.unpacked(Options::new().with_limits(limits))?;
        if !self.read.names_a_column() {
            check_is_not_json(&mut input, bar)?;
        }
        let mut trees = reading.open(input)?;
        trees.bar = bar.clone();
        trees.try_for_each(|tree| {
            let tree = tree?;
            let line = tree.position().line;
            take(Item::Tree(tree), line)
        })
    }

    fn each_document(
        &self,
        input: Input,
        limits: Limits,
        bar: &ProgressBar,
        mut take: impl FnMut(Item, u64) -> Result<()>,
    ) -> Result<()> {
        let skip_bad = self.read.check_for_json()?;
        let Input { name, bytes, .. } = input.unpacked(Options::new().with_limits(limits))?;
        let mut reader = JsonReader::with_limits(bytes, limits).with_split(self.split);
        while let Some(document) = reader.next() {
            let error = match document {
                Ok(document) => {
                    let line = document.position().line;
                    take(Item::Document(document), line)?;
                    continue;
                }
                Err(error) => error,
            };
            match (reader.has_stopped(), skip_bad) {
                (false, true) => {
                    bar.suspend(|| say(format_args!("warning: {name}: {error}; skipped")))
                }
                (false, false) => bail!("{name}: {error}; --skip-bad goes on past a bad document"),
                (true, true) if matches!(error.kind(), ErrorKind::Syntax { .. }) => {
                    bail!(
                        "{name}: {error}; it is not skipped, as the next document's start is uncertain"
                    )
                }
                (true, _) => return Err(error).context(name),
            }
        }
        Ok(())
    }
}
