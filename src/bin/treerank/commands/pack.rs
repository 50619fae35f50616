//! `treerank pack`

use anyhow::Result;
use clap::Args;
use treerank::Limits;

use crate::output::with_stdout;
use crate::progress::QuietFlag;
use crate::rows::PackFlags;

/// Pack labeled trees or JSON documents into rows or pages, and print one a line in hexadecimal
#[derive(Args)]
#[command(after_help = "\
Without a dictionary each row or page learns alone, which suits one large tree.

Examples:
  treerank pack orders.jsonl --from json --dict orders.trd
  treerank pack array.json --from json --split --dict orders.trd
  treerank pack events.jsonl --from json --dict events.trd --page-bytes 16384")]
pub struct Pack {
    #[command(flatten)]
    packing: PackFlags,
    #[command(flatten)]
    quiet: QuietFlag,
}

impl Pack {
    pub fn run(&self, limits: Limits) -> Result<()> {
        with_stdout(|out| {
            self.packing.each(limits, self.quiet.hides_bar(), |_, bytes| {
                Ok(writeln!(out, "0x{}", hex::encode(bytes))?)
            })
        })
    }
}
