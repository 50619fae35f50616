//! Telling which kind of treerank's files an input is, for `info` and `check`.

use std::io::Read;

use anyhow::{Context, Result};
use treerank::ErrorKind;
use treerank::archive::is_archive;
use treerank::pack::Dictionary;
use treerank::view::{NamedView, View};

use crate::input::Input;
use crate::rows::read_dictionary;

/// An input, by its kind. What is not read as a stream has been read whole.
pub enum Stored {
    /// Also what is of no kind: an archive's reader may yet find blocks in it.
    Archive(Box<Input>),
    View(Vec<u8>),
    NamedView(Vec<u8>),
    /// It has been checked.
    Dictionary(Dictionary),
}

/// Whether opening a file's first bytes showed it to be of the opener's kind, sound or not.
fn is_own<T>(opened: treerank::Result<T>) -> bool {
    !opened
        .is_err_and(|error| matches!(error.kind(), ErrorKind::NotAView | ErrorKind::NotADictionary))
}

impl Stored {
    pub fn of(mut input: Input) -> Result<Self> {
        let start = input.peek()?;
        // A file that ends within the bytes that all kinds begin with is taken for an archive.
        let kind = match is_archive(&start) {
            false if is_own(View::open(&start)) => Self::View,
            false if is_own(NamedView::open(&start)) => Self::NamedView,
            false if is_own(Dictionary::from_bytes(&start)) => {
                return read_dictionary(input).map(Self::Dictionary);
            }
            _ => return Ok(Self::Archive(input.into())),
        };
        let mut bytes = Vec::new();
        input.bytes.read_to_end(&mut bytes).context(input.name)?;
        Ok(kind(bytes))
    }
}
