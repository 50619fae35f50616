//! What `train`, `pack` and `unpack` share. `items` reads what is to be packed, `undeclared` knows JSON
//! that is given as trees, and `lines` reads rows.

mod items;
mod lines;
mod undeclared;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};
use treerank::pack::Dictionary;

use crate::input::Input;

pub use items::{ItemFlags, RowForm};
pub use lines::each_row;

/// More than any dictionary has.
const MOST_DICTIONARY_BYTES: u64 = 1 << 25;

pub fn load_dictionary(path: &Path) -> Result<Dictionary> {
    let (input, mut bytes) = (Input::open(path)?, Vec::new());
    let read = input.bytes.take(MOST_DICTIONARY_BYTES).read_to_end(&mut bytes);
    read.with_context(|| input.name.clone())?;
    Dictionary::from_bytes(&bytes).context(input.name)
}
