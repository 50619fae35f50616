//! Finds the header among the first rows of a table.

use super::header;
use super::records::{BLANKS, Opening};
use super::sample::{Row, Sample};
use crate::text::column::{Column, is_titled};

/// The most rows above a header, remarks aside.
const TITLE_ROWS: usize = 20;

/// A header's place among the sample's rows, and the columns of the id and the parent.
#[derive(Clone, Copy)]
pub(super) struct Heading {
    pub row: usize,
    pub columns: [usize; 2],
}

/// A row that may be the header.
struct Candidate<'a> {
    sample: &'a Sample,
    at: usize,
    /// Whether nothing but remarks and titles of one cell stands above it.
    is_topmost: bool,
}

/// The first row that names the columns, by the names that were `asked` for or by known ones.
pub(super) fn find(sample: &Sample, asked: Option<&[Column; 2]>) -> Option<Heading> {
    let (mut titles, mut is_topmost) = (0, true);
    for (at, row) in sample.rows.iter().enumerate() {
        let candidate = Candidate { sample, at, is_topmost };
        if let Some(columns) = candidate.columns(asked)
            && !candidate.is_prose()
        {
            return Some(Heading { row: at, columns });
        }
        if !row.is_remark {
            titles += 1;
            is_topmost &= row.filled() < 2;
        }
        if titles > TITLE_ROWS {
            break;
        }
    }
    None
}

impl Candidate<'_> {
    fn row(&self) -> &Row {
        &self.sample.rows[self.at]
    }

    /// The columns of the id and the parent, if this row is the header.
    fn columns(&self, asked: Option<&[Column; 2]>) -> Option<[usize; 2]> {
        let Some([id, parent]) = asked else { return self.known_columns() };
        if let (Column::Number(_), Column::Number(_)) = (id, parent) {
            // Numbers fit any row, so only its names show that this is no row of data.
            self.known_columns()?;
        }
        Some([self.place(id)?, self.place(parent)?])
    }

    fn place(&self, column: &Column) -> Option<usize> {
        match column {
            Column::Name(name) => self.row().cells.iter().position(|cell| is_titled(cell, name)),
            Column::Number(number) => Some(number.saturating_sub(1)),
        }
    }

    /// The columns that have known names, unless those names are ids in the rows below.
    fn known_columns(&self) -> Option<[usize; 2]> {
        let row = self.row();
        let loosely = self.is_topmost && row.opening != Opening::Spaced;
        let columns = header::columns(&row.cells, loosely)?;
        let names = columns.map(|at| &row.cells[at]);
        let has_them_as_ids = |other: &Row| {
            let mut ids = columns.iter().filter_map(|&at| other.cells.get(at));
            other.cells != row.cells && ids.any(|id| names.contains(&id))
        };
        let is_sure = names.map(|name| name.to_lowercase()) == ["id", "parent"];
        (is_sure || !self.sample.data(self.at + 1).any(has_them_as_ids)).then_some(columns)
    }

    /// Whether it is a sentence, which may have the words of a header but not the rows' width.
    fn is_prose(&self) -> bool {
        let (row, by_blanks) = (self.row(), self.sample.records.separator == BLANKS);
        let may_be_prose = match row.opening {
            Opening::Spaced => true,
            _ => by_blanks && (row.is_remark || !self.is_topmost),
        };
        let mut next_rows = self.sample.data(self.at + 1).take(2);
        may_be_prose && !next_rows.any(|next| next.cells.len() == row.cells.len())
    }
}
