//! The commands, one a file. `stored` serves `info` and `check`.

mod check;
mod completions;
mod convert;
mod count;
mod decode;
mod draw;
mod encode;
mod explain;
mod filter;
mod get;
mod info;
mod list;
mod man;
mod pack;
mod query;
mod random;
mod rank;
mod stats;
mod stored;
mod topologies;
mod train;
mod unpack;
mod unrank;
mod view;

use anyhow::Result;
use clap::Subcommand;
use treerank::Limits;

#[derive(Subcommand)]
pub enum Command {
    Train(train::Train),
    Pack(pack::Pack),
    Unpack(unpack::Unpack),
    Explain(explain::Explain),
    Encode(encode::Encode),
    Decode(decode::Decode),
    Get(get::Get),
    Info(info::Info),
    Check(check::Check),
    Filter(filter::Filter),
    Topologies(topologies::Topologies),
    View(view::View),
    Query(query::Query),
    Count(count::Count),
    List(list::List),
    Random(random::Random),
    Rank(rank::Rank),
    Unrank(unrank::Unrank),
    Convert(convert::Convert),
    Stats(stats::Stats),
    Draw(draw::Draw),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    /// `program` describes the whole command line.
    pub fn run(&self, limits: Limits, program: fn() -> clap::Command) -> Result<()> {
        match self {
            Self::Train(command) => command.run(limits),
            Self::Pack(command) => command.run(limits),
            Self::Unpack(command) => command.run(limits),
            Self::Explain(command) => command.run(limits),
            Self::Encode(command) => command.run(limits),
            Self::Decode(command) => command.run(limits),
            Self::Get(command) => command.run(limits),
            Self::Info(command) => command.run(),
            Self::Check(command) => command.run(limits),
            Self::Filter(command) => command.run(limits),
            Self::Topologies(command) => command.run(limits),
            Self::View(command) => command.run(limits),
            Self::Query(command) => command.run(limits),
            Self::Count(command) => command.family.run(command, limits),
            Self::List(command) => command.family.run(command, limits),
            Self::Random(command) => command.family.run(command, limits),
            Self::Rank(command) => command.source.family.run(command, limits),
            Self::Unrank(command) => command.family.run(command, limits),
            Self::Convert(command) => command.source.family.run(command, limits),
            Self::Stats(command) => command.source.family.run(command, limits),
            Self::Draw(command) => command.execute(limits),
            Self::Completions(command) => command.run(program()),
            Self::Man(command) => command.run(program()),
        }
    }
}
