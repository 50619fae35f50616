//! The `treerank` program.

mod attributes;
mod commands;
mod destination;
mod family;
mod identity;
mod input;
mod keys;
mod names;
mod options;
mod output;
mod progress;
mod report;
mod rows;
mod signals;
mod temporary;
mod threads;
mod trees;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

/// Stores trees in the fewest bits: packs labeled trees and JSON into rows, archives Newick and NEXUS
/// files byte for byte, and counts, ranks, lists and samples trees.
#[derive(Parser)]
#[command(name = "treerank", bin_name = "treerank", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    limits: options::LimitFlags,
}

const AFTER_HELP: &str = "\
Examples:
  treerank train samples.nwk -o trees.trd && treerank pack trees.nwk --dict trees.trd
  treerank encode trees.nwk
  echo '((,),(,));' | treerank rank binary

Exit status: 0 for success, 1 for bad data or I/O, 2 for bad usage.";

fn main() -> ExitCode {
    let cli = Cli::parse();
    cli.command
        .run(cli.limits.limits(), Cli::command)
        .map_or_else(|error| report::failure(&error), |()| ExitCode::SUCCESS)
}
