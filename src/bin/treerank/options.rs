//! Flags that several commands share.

use std::num::NonZeroUsize;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use treerank::{Form, Limit, Limits, archive};

use crate::report::{ceiling, limit_flag, say};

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
    /// The most bytes of text in one tree, document, line or archive block
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULTS.get(Limit::BlockBytes))]
    max_block_bytes: usize,
    /// The deepest nesting in a JSON document
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULTS.get(Limit::Depth))]
    max_depth: usize,
}

impl LimitFlags {
    /// Warns of a flag that asks for more than its limit can be.
    pub fn limits(&self) -> Limits {
        let asked = [
            (Limit::Nodes, self.max_nodes),
            (Limit::Exact, self.max_exact),
            (Limit::Twintree, self.max_twintree),
            (Limit::Unordered, self.max_unordered),
            (Limit::BlockBytes, self.max_block_bytes),
            (Limit::Depth, self.max_depth),
        ];
        asked.into_iter().fold(DEFAULTS, |limits, (limit, max)| {
            if let Some(flag) = limit_flag(limit).filter(|_| max > ceiling(limit)) {
                say(format_args!("warning: {flag} is taken as {}, its most", ceiling(limit)));
            }
            limits.with(limit, max)
        })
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
