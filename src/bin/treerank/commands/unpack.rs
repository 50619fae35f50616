//! `treerank unpack`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use treerank::pack::{self, Dictionary, Packer, Stored};
use treerank::{ErrorKind, Form, Limits, TreeWriter};

use crate::input::FileArg;
use crate::output::with_stdout;
use crate::progress::{self, QuietFlag};
use crate::report::Usage;
use crate::rows::{self, RowForm};

/// Print the trees or JSON documents of the rows and pages that pack wrote
#[derive(Args)]
#[command(after_help = "\
Examples:
  treerank unpack orders.rows --to json --dict old.trd --dict new.trd
  treerank unpack orders.rows --get /address/city --dict new.trd")]
pub struct Unpack {
    #[command(flatten)]
    file: FileArg,
    /// A dictionary that rows or pages were packed with; give each one that they need
    #[arg(long, value_name = "DICT")]
    dict: Vec<PathBuf>,
    /// The rows have no tag
    #[arg(long)]
    bare: bool,
    /// The form of the output; json has one document a line [default: newick]
    #[arg(long, value_name = "FORM", value_parser = RowForm::parser())]
    to: Option<RowForm>,
    /// Print only the part that this JSON Pointer names, as JSON, or an empty line if there is none
    #[arg(long, value_name = "POINTER", value_parser = pointer)]
    get: Option<String>,
    #[command(flatten)]
    quiet: QuietFlag,
}

/// The text, if it is a pointer. Trying it on a row shows that before any input is read.
fn pointer(text: &str) -> treerank::Result<String> {
    let packer = Packer::new();
    packer.get_json(&packer.pack_json("null")?, text).map(|_| text.into())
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

    fn each_value(
        &self,
        limits: Limits,
        mut take: impl FnMut(Stored<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let dictionaries = self.dictionaries()?;
        let mut input = self.file.open()?;
        let _bar = progress::follow(&mut input, self.quiet.hides_bar());
        rows::each_row(input, limits, |row| {
            let mut reader = self.packer(&dictionaries, row).with_limits(limits).read(row)?;
            // Asking past the last value would decode all that `--get` has left.
            (0..reader.len()).try_for_each(|_| reader.next_value()?.map_or(Ok(()), &mut take))
        })
    }

    fn print_documents(&self, limits: Limits, out: &mut dyn Write) -> Result<()> {
        self.each_value(limits, |value| {
            let part = match &self.get {
                Some(pointer) => value.get(pointer)?,
                None => Some(value),
            };
            if let Some(part) = part {
                part.write_json(&mut *out)?;
            }
            Ok(writeln!(out)?)
        })
    }

    fn print_trees(&self, form: Form, limits: Limits, out: &mut dyn Write) -> Result<()> {
        let mut writer = TreeWriter::new(out, form)?;
        self.each_value(limits, |value| match value.to_newick() {
            Err(error) if matches!(error.kind(), ErrorKind::Value { .. }) => {
                bail!("{error}; a document needs --to json")
            }
            tree => Ok(writer.write_tree(&tree?)?),
        })
    }

    pub fn run(&self, limits: Limits) -> Result<()> {
        with_stdout(|out| match (self.to, &self.get) {
            (Some(RowForm::Json), _) | (None, Some(_)) => self.print_documents(limits, out),
            (Some(_), Some(_)) => Err(Usage("--get prints only json".into()).into()),
            (Some(RowForm::Named(form)), None) => self.print_trees(form, limits, out),
            (None, None) => self.print_trees(Form::Newick, limits, out),
        })
    }
}
