//! How many threads to use.

use std::num::NonZeroUsize;

use clap::builder::TypedValueParser;
use clap::{Arg, value_parser};

pub fn cores() -> NonZeroUsize {
    std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// Lets `--threads` be `-T`, and 0 be one for each core.
pub fn as_in_xz(flag: Arg) -> Arg {
    let or_cores = |count: u32| NonZeroUsize::new(count as usize).unwrap_or_else(cores);
    flag.short('T').value_parser(value_parser!(u32).map(or_cores))
}
