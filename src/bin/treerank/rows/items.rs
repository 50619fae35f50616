//! What is packed: a tree with names, or a JSON document.

use anyhow::{Context, Result, anyhow};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::ProgressBar;
use treerank::pack::{Packer, Trainer};
use treerank::{Form, Limits, NewickTree};

use super::json_in::Document;
use super::lines::each_line;
use crate::input::Input;
use crate::report::say;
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
    Document(Document),
}

impl Item {
    pub fn pack(&self, packer: Packer<'_>) -> treerank::Result<Vec<u8>> {
        match self {
            Self::Tree(tree) => packer.pack_newick(tree),
            Self::Document(document) => packer.pack(document),
        }
    }

    pub fn add_to(&self, trainer: &mut Trainer) -> treerank::Result<()> {
        match self {
            Self::Tree(tree) => trainer.add_newick(tree),
            Self::Document(document) => trainer.add(document),
        }
    }

    /// The bytes of its JSON or Newick.
    pub fn text_len(&self) -> usize {
        match self {
            Self::Tree(tree) => tree.as_bytes().len(),
            Self::Document(document) => document.text().len(),
        }
    }
}

#[derive(Args)]
pub struct ItemFlags {
    /// The form of the input; json has one document a line
    #[arg(long, value_name = "FORM", value_parser = RowForm::parser(), default_value = "newick")]
    from: RowForm,
    #[command(flatten)]
    read: ReadFlags,
}

impl ItemFlags {
    /// Gives `take` what `convert` makes of each item. `bar` makes way for any warning.
    pub fn each<T>(
        &self,
        input: Input,
        limits: Limits,
        bar: &ProgressBar,
        mut convert: impl FnMut(Item) -> treerank::Result<T>,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let RowForm::Named(form) = self.from else {
            let skip_bad = self.read.check_for_json()?;
            return each_line(input, limits, |line, place| match Document::new(line) {
                Ok(document) => take(convert(Item::Document(document)).with_context(place)?),
                Err(fault) if skip_bad => {
                    bar.suspend(|| say(format_args!("{}, {fault}; skipped", place())));
                    Ok(())
                }
                Err(fault) => {
                    Err(anyhow!("{}, {fault}; --skip-bad goes on past a bad line", place()))
                }
            });
        };
        let mut trees = self.read.reading(form, limits)?.open(input)?;
        trees.bar = bar.clone();
        while let Some(tree) = trees.next().transpose()? {
            let line = tree.position().line;
            take(
                convert(Item::Tree(tree))
                    .with_context(|| format!("{}: line {line}", trees.name))?,
            )?;
        }
        Ok(())
    }
}
