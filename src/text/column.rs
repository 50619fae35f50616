//! A column of a table, as a user names it.

use alloc::string::String;
use core::str::FromStr;

use crate::error::{Error, Result};

/// A column of a table. `FromStr` takes digits for a number, and anything else for a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Column {
    /// The column that has this name in the header, in any letter case.
    Name(String),
    /// The column with this number, counted from 1.
    Number(usize),
}

impl FromStr for Column {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match (text.trim(), text.trim().parse()) {
            ("", _) | (_, Ok(0)) => Err(Error::syntax("a column is a name, or a number from 1")),
            (_, Ok(number)) => Ok(Self::Number(number)),
            (name, Err(_)) => Ok(Self::Name(name.into())),
        }
    }
}

pub(super) const NO_SUCH_COLUMN: &str = "no header has a column of this name";

/// Whether a header's cell is `name`. The header may be written as a remark.
pub(super) fn is_titled(cell: &str, name: &str) -> bool {
    let bare = |text: &str| text.trim_matches([' ', '"', '#', '\u{feff}']).to_lowercase();
    bare(cell) == bare(name)
}
