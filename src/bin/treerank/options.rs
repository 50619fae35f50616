//! Flags that several commands share.

use std::num::NonZeroUsize;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use treerank::{Form, Limit, Limits, archive};

const DEFAULTS: Limits = Limits::new();

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitFlags {
    /// The most nodes in one tree, leaves included
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULTS.get(Limit::Nodes))]
    max_nodes: usize,
    /// The largest n for counts and ranks
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULTS.get(Limit::Exact))]
    max_exact: usize,
    /// The largest n for a twintree
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULTS.get(Limit::Twintree))]
    max_twintree: usize,
    /// The largest n for unordered, free, unordered-binary and multifurcating
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULTS.get(Limit::Unordered))]
    max_unordered: usize,
    /// The most bytes of text in one tree, line or archive block
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULTS.get(Limit::BlockBytes))]
    max_block_bytes: usize,
    /// The deepest nesting in a JSON document
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULTS.get(Limit::Depth))]
    max_depth: usize,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        DEFAULTS
            .with(Limit::Nodes, self.max_nodes)
            .with(Limit::Exact, self.max_exact)
            .with(Limit::Twintree, self.max_twintree)
            .with(Limit::Unordered, self.max_unordered)
            .with(Limit::BlockBytes, self.max_block_bytes)
            .with(Limit::Depth, self.max_depth)
    }

    /// The flag that sets a limit.
    pub fn name(limit: Limit) -> Option<&'static str> {
        match limit {
            Limit::Nodes => Some("--max-nodes"),
            Limit::Exact => Some("--max-exact"),
            Limit::Twintree => Some("--max-twintree"),
            Limit::Unordered => Some("--max-unordered"),
            Limit::BlockBytes => Some("--max-block-bytes"),
            Limit::Depth => Some("--max-depth"),
            _ => None,
        }
    }
}

#[derive(Args)]
pub struct Threads {
    /// How many blocks to code at once [default: one for each core]
    #[arg(long, value_name = "T")]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    pub fn options(&self, limits: Limits) -> archive::Options {
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        archive::Options::new().with_limits(limits).with_threads(threads.map_or(1, usize::from))
    }
}

/// Parses the name of a form for input, or for output.
pub fn form(input: bool) -> impl TypedValueParser<Value = Form> {
    let forms = Form::ALL.iter().filter(|&&form| !input || form != Form::Bits);
    PossibleValuesParser::new(forms.map(|form| form.name())).try_map(|name| name.parse::<Form>())
}

/// Parses the name of a form that has names.
pub fn named_form() -> impl TypedValueParser<Value = Form> {
    let forms = Form::ALL.iter().filter(|form| form.has_names());
    PossibleValuesParser::new(forms.map(|form| form.name())).try_map(|name| name.parse::<Form>())
}
