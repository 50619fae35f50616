//! In which columns of a table the trees stand, and which of them are wanted.

use alloc::string::String;

use super::row::{Row, Titled};
use crate::error::{Error, Hint, Result};
use crate::text::column::{Column, NO_SUCH_COLUMN};

/// The column whose trees are read.
#[derive(Default)]
enum Wanted {
    #[default]
    All,
    Number(usize),
    /// No header has had this name so far.
    Unseen(String),
    Titled(Titled),
}

#[derive(Default)]
pub(super) struct Columns {
    wanted: Wanted,
    /// The column of the last tree that had brackets.
    pub last: Option<usize>,
    /// Whether a line has had trees in two cells, and both were read.
    pub several: bool,
    /// Whether any tree has been in a column that is wanted.
    pub chose_tree: bool,
}

impl Columns {
    pub fn new(asked: Option<Column>) -> Self {
        let wanted = match asked {
            None => Wanted::All,
            Some(Column::Number(number)) => Wanted::Number(number),
            Some(Column::Name(name)) => Wanted::Unseen(name),
        };
        Self { wanted, ..Self::default() }
    }

    pub fn seeks_title(&self) -> bool {
        matches!(self.wanted, Wanted::Unseen(_))
    }

    /// Looks for the wanted name in a line that may be the header. `rest` is what `row` lacks of it.
    pub fn find_title(&mut self, row: &Row, rest: &[u8]) {
        if let Wanted::Unseen(name) = &self.wanted
            && let Some(titled) = row.find_title(rest, name)
        {
            self.wanted = Wanted::Titled(titled);
        }
    }

    /// Notes the tree that comes next in `row`, and tells whether it is wanted.
    pub fn choose(&mut self, row: &Row, has_brackets: bool) -> Result<bool> {
        if has_brackets {
            self.last = Some(row.column());
        }
        let is_wanted = match &self.wanted {
            Wanted::All => {
                self.several |= row.has_tree && row.begins_cell();
                true
            }
            Wanted::Number(number) => row.column() == *number,
            Wanted::Titled(titled) => row.is_in(*titled),
            Wanted::Unseen(name) => {
                return Err(Error::syntax(NO_SUCH_COLUMN).named(name).hinted(Hint::Column));
            }
        };
        self.chose_tree |= is_wanted;
        Ok(is_wanted)
    }
}
