//! Files that hold a dictionary.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};
use treerank::pack::Dictionary;

use crate::input::Input;

/// More than any dictionary has.
const MOST_DICTIONARY_BYTES: u64 = 1 << 25;

pub fn load_dictionary(path: &Path) -> Result<Dictionary> {
    read_dictionary(Input::open(path)?)
}

/// Reads and checks all of it.
pub fn read_dictionary(input: Input) -> Result<Dictionary> {
    let mut bytes = Vec::new();
    let read = input.bytes.take(MOST_DICTIONARY_BYTES).read_to_end(&mut bytes);
    read.with_context(|| input.name.clone())?;
    Dictionary::from_bytes(&bytes).context(input.name)
}
