//! `treerank unpack`

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use treerank::pack::{self, Dictionary, Packer};
use treerank::{ErrorKind, Limits, TreeWriter};

use crate::input::FileArg;
use crate::output::with_stdout;
use crate::progress::{self, QuietFlag};
use crate::report::Usage;
use crate::rows::{self, RowForm};

/// Print the tree or JSON document of each row that pack wrote
#[derive(Args)]
#[command(after_help = "\
Example:
  treerank unpack orders.rows --to json --dict old.trd --dict new.trd")]
pub struct Unpack {
    #[command(flatten)]
    file: FileArg,
    /// A dictionary that rows were packed with; give each one that they need
    #[arg(long, value_name = "DICT")]
    dict: Vec<PathBuf>,
    /// The rows have no tag
    #[arg(long)]
    bare: bool,
    /// The form of the output; json has one document a line
    #[arg(long, value_name = "FORM", value_parser = RowForm::parser(), default_value = "newick")]
    to: RowForm,
    #[command(flatten)]
    quiet: QuietFlag,
}

impl Unpack {
    fn dictionaries(&self) -> Result<Vec<Dictionary>> {
        if self.bare && self.dict.len() > 1 {
            return Err(Usage("a bare row names no dictionary, so give only one".into()).into());
        }
        let mut all: Vec<Dictionary> = Vec::new();
        for path in &self.dict {
            let new = rows::load_dictionary(path)?;
            let clash = all.iter().any(|other| other.id() == new.id() && *other != new);
            ensure!(!clash, "{}: another of the dictionaries has the same id", path.display());
            all.push(new);
        }
        Ok(all)
    }

    fn packer<'d>(&self, dictionaries: &'d [Dictionary], row: &[u8]) -> Packer<'d> {
        let is_needed =
            |own: &&Dictionary| pack::dictionary_id(row).is_ok_and(|id| id == Some(own.id()));
        let dictionary = dictionaries.iter().find(is_needed).or(dictionaries.first());
        dictionary.map_or(Packer::new(), Dictionary::packer).with_bare(self.bare)
    }

    fn each_row(
        &self,
        limits: Limits,
        mut take: impl FnMut(Packer<'_>, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let dictionaries = self.dictionaries()?;
        let mut input = self.file.open()?;
        let _bar = progress::follow(&mut input, self.quiet.hides_bar());
        rows::each_row(input, limits, |row| {
            take(self.packer(&dictionaries, row).with_limits(limits), row)
        })
    }

    pub fn run(&self, limits: Limits) -> Result<()> {
        rows::with_deep_stack(limits, || {
            with_stdout(|out| {
                let RowForm::Named(form) = self.to else {
                    return self.each_row(limits, |packer, row| {
                        Ok(writeln!(out, "{}", rows::to_json(packer, row)?)?)
                    });
                };
                let mut writer = TreeWriter::new(out, form)?;
                self.each_row(limits, |packer, row| match packer.unpack_newick(row) {
                    Err(error) if matches!(error.kind(), ErrorKind::Value { .. }) => {
                        bail!("{error}; a document needs --to json")
                    }
                    tree => Ok(writer.write_tree(&tree?)?),
                })
            })
        })
    }
}
