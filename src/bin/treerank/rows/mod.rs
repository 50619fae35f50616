//! What `train`, `pack` and `unpack` share. `items` reads what is to be packed, `json_in` and
//! `json_out` carry JSON to and from a row with nothing lost, and `lines` reads lines.

mod items;
mod json_in;
mod json_out;
mod lines;
mod undeclared;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};
use treerank::pack::Dictionary;
use treerank::{Limit, Limits};

use crate::input::Input;

pub use items::{Item, ItemFlags, RowForm};
pub use json_out::to_json;
pub use lines::each_row;

/// More than any dictionary has.
const MOST_DICTIONARY_BYTES: u64 = 1 << 25;

/// The stack that the commands take, and what each level of a value adds to it.
const BASE_STACK: usize = 4 << 20;
const STACK_A_LEVEL: usize = 8 << 10;

pub fn load_dictionary(path: &Path) -> Result<Dictionary> {
    let (input, mut bytes) = (Input::open(path)?, Vec::new());
    let read = input.bytes.take(MOST_DICTIONARY_BYTES).read_to_end(&mut bytes);
    read.with_context(|| input.name.clone())?;
    Dictionary::from_bytes(&bytes).context(input.name)
}

/// Runs `work` with a stack on which serde can reach the limit on depth.
pub fn with_deep_stack(limits: Limits, work: impl FnOnce() -> Result<()> + Send) -> Result<()> {
    let thread = std::thread::Builder::new()
        .stack_size(BASE_STACK + STACK_A_LEVEL * limits.get(Limit::Depth));
    std::thread::scope(|scope| {
        let thread = thread.spawn_scoped(scope, work).context("no stack for this --max-depth")?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
