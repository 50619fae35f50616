//! `treerank explain`. `chart` is what a terminal gets.

mod chart;

use std::io::{self, IsTerminal, Write};

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;
use treerank::Limits;
use treerank::pack::{Explanation, Share};

use crate::keys;
use crate::output::with_stdout;
use crate::rows::PackFlags;

/// Show where the bytes that pack writes go, as "BYTES SHARE PATH", the largest first
#[derive(Args)]
#[command(after_help = "\
A PATH is a JSON Pointer in which * is any place in a list. The keys of a map count for the map. A \
terminal gets a chart of the largest, which also marks the keys that the dictionary lacks.

Example:
  treerank explain orders.jsonl --from json --dict orders.trd")]
pub struct Explain {
    #[command(flatten)]
    packing: PackFlags,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
}

/// The bytes of each share, rounded so that they keep their order and add up to `total`.
fn whole_bytes(shares: &[Share], total: u64) -> Vec<u64> {
    let mut whole: Vec<u64> = shares.iter().map(|share| share.bytes as u64).collect();
    let mut order: Vec<usize> = (0..shares.len()).collect();
    order.sort_by(|&a, &b| shares[b].bytes.fract().total_cmp(&shares[a].bytes.fract()));
    let missing = total.saturating_sub(whole.iter().sum());
    order.into_iter().take(missing as usize).for_each(|at| whole[at] += 1);
    whole
}

fn write_lines(explanation: &Explanation, out: &mut dyn Write) -> io::Result<()> {
    let (shares, total) = (explanation.shares(), explanation.bytes());
    shares.iter().zip(whole_bytes(&shares, total)).try_for_each(|(share, bytes)| {
        writeln!(out, "{bytes}\t{:.6}\t{}", share.bytes / total as f64, keys::path(share))
    })
}

fn write_json(explanation: &Explanation, out: &mut dyn Write) -> io::Result<()> {
    let (values, bytes) = (explanation.values(), explanation.bytes());
    let describe = |share: Share| {
        json!({
            "path": share.path,
            "bytes": share.bytes,
            "share": share.bytes / bytes as f64,
            "spelled": share.spelled,
            "new": share.is_new,
        })
    };
    let paths: Vec<_> = explanation.shares().into_iter().map(describe).collect();
    writeln!(out, "{}", keys::json(&json!({ "values": values, "bytes": bytes, "paths": paths })))
}

impl Explain {
    pub fn run(&self, limits: Limits) -> Result<()> {
        let mut explanation = Explanation::new();
        self.packing
            .each(limits, self.quiet, |packer, bytes| Ok(explanation.add(packer, bytes)?))?;
        ensure!(explanation.values() > 0, "there is nothing to explain");
        let noun = if self.packing.makes_pages() { "value" } else { "row" };
        with_stdout(|out| {
            Ok(match (self.json, io::stdout().is_terminal()) {
                (true, _) => write_json(&explanation, out),
                (false, true) => chart::write(&explanation, noun, out),
                (false, false) => write_lines(&explanation, out),
            }?)
        })
    }
}
