//! `treerank pack`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use treerank::Limits;
use treerank::pack::{Dictionary, Packer};

use crate::input::FileArg;
use crate::output::with_stdout;
use crate::progress::QuietFlag;
use crate::rows::{self, ItemFlags};

/// Pack each labeled tree or JSON document into a row, and print one row a line in hexadecimal
#[derive(Args)]
#[command(after_help = "\
Without a dictionary each row learns alone, which suits one large tree.

Examples:
  treerank pack orders.jsonl --from json --dict orders.trd
  treerank pack array.json --from json --split --dict orders.trd")]
pub struct Pack {
    #[command(flatten)]
    file: FileArg,
    /// The dictionary that train wrote
    #[arg(long, value_name = "DICT")]
    dict: Option<PathBuf>,
    /// Leave out the tag of up to 3 bytes that names a row's dictionary
    #[arg(long)]
    bare: bool,
    #[command(flatten)]
    quiet: QuietFlag,
    #[command(flatten)]
    items: ItemFlags,
}

impl Pack {
    pub fn run(&self, limits: Limits) -> Result<()> {
        let dictionary = self.dict.as_deref().map(rows::load_dictionary).transpose()?;
        let packer = dictionary.as_ref().map_or(Packer::new(), Dictionary::packer);
        let packer = packer.with_bare(self.bare).with_limits(limits);
        with_stdout(|out| {
            let print = |row| Ok(writeln!(out, "0x{}", hex::encode(row))?);
            let quiet = self.quiet.hides_bar();
            self.items.each(self.file.open()?, limits, quiet, |item| item.pack(packer), print)
        })
    }
}
