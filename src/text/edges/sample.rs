//! The first rows of a table, as one separator cuts them.

use alloc::string::String;
use alloc::vec::Vec;

use super::header;
use super::quotes::Span;
use super::records::{BLANKS, Opening, Records, Remarks};
use super::swc;
use crate::text::cells::is_numeric;
use crate::text::input::line_len;

/// The text from which the layout is told, and the most rows and columns that are looked at.
const SAMPLE_BYTES: usize = 1 << 16;
const SAMPLE_ROWS: usize = 200;
const MOST_COLUMNS: usize = 1 << 20;
/// The further rows that may begin with `#`, and so may be a long run of remarks.
const HASHED_ROWS: usize = 800;
/// The lines of a wide table that are added to those bytes: its header, and two rows.
const WIDE_LINES: usize = 3;

/// The length of the start of `text` from which its layout is told. `None` if more text is needed.
/// It is cut at `most` bytes, unless that leaves fewer than usual.
pub(super) fn sample_len(text: &[u8], ended: bool, most: usize) -> Option<usize> {
    if text.len() <= SAMPLE_BYTES {
        return ended.then_some(text.len());
    }
    let end_of_line = |&at: &usize| line_len(&text[at..]).map(|len| at + len);
    let line_ends = core::iter::successors(Some(0), end_of_line);
    if line_ends.take_while(|&at| at <= SAMPLE_BYTES).nth(SAMPLE_ROWS).is_some() {
        return Some(SAMPLE_BYTES);
    }
    let most = most.max(SAMPLE_BYTES);
    match core::iter::successors(Some(SAMPLE_BYTES), end_of_line).nth(WIDE_LINES) {
        // Text must follow, to show that the sample is not the whole table.
        Some(len) if len < text.len() => Some(len.min(most)),
        _ => (ended || text.len() > most).then_some(text.len().min(most)),
    }
}

pub(super) struct Row {
    pub cells: Vec<String>,
    pub opening: Opening,
    pub is_remark: bool,
    pub start: usize,
    pub end: usize,
}

impl Row {
    /// The number of cells that are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn has_number_at(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| is_numeric(cell))
    }
}

pub(super) struct Sample {
    pub records: Records,
    pub rows: Vec<Row>,
}

/// Reads the record that `text` begins with. One that may come from a stray quote ends with its
/// line, or it would hide the rows that show the separator.
fn read_cautiously(records: &mut Records, text: &[u8], ended: bool) -> Option<usize> {
    let first_line = line_len(text).or(ended.then_some(text.len()))?;
    let is_sound = |records: &Records, len: usize| match records.span {
        Span::OneLine => true,
        Span::Closed => !records.spanning(&text[..len]).hides_row(records.len()),
        Span::Frayed | Span::Open => false,
    };
    match records.read(text, ended) {
        Some(len) if is_sound(records, len) => Some(len),
        _ => records.read(&text[..first_line], true),
    }
}

impl Sample {
    /// The rows of `text` from the byte `at` on.
    pub fn new(text: &[u8], ended: bool, mut at: usize, mut records: Records) -> Self {
        let (mut rows, mut plain_rows) = (Vec::<Row>::new(), 0);
        while plain_rows < SAMPLE_ROWS
            && rows.len() < SAMPLE_ROWS + HASHED_ROWS
            && at < text.len()
            && let Some(len) = read_cautiously(&mut records, &text[at..], ended)
        {
            let (opening, is_remark) = (records.opening(), records.is_remark());
            let sign_cells = usize::from(is_remark && records.separator == BLANKS);
            let columns = sign_cells..records.len().min(MOST_COLUMNS);
            let cells = columns.map(|column| records.cell(column).into()).collect();
            // Of a run of remarks, only the last and those that name columns can be the header.
            rows.pop_if(|last| {
                is_remark && last.is_remark && header::columns(&last.cells, false).is_none()
            });
            if !records.is_blank() {
                plain_rows += usize::from(opening == Opening::Plain);
                rows.push(Row { cells, opening, is_remark, start: at, end: at + len });
            }
            at += len;
        }
        let mut this = Self { records, rows };
        this.records.remarks = this.remarks();
        this.rows
            .iter_mut()
            .for_each(|row| row.is_remark = this.records.remarks.cover(row.opening));
        this
    }

    /// Which lines are remarks. Where the other rows begin with numbers, `#word` can be no id.
    fn remarks(&self) -> Remarks {
        let plain = self.rows.iter().filter(|row| row.opening == Opening::Plain);
        let mut rows = plain.clone().peekable();
        rows.next_if(|header| !header.has_number_at(0));
        let has_hash = |row: &Row| row.cells.iter().take(2).any(|cell| cell.starts_with('#'));
        if rows.peek().is_none() {
            Remarks::Spaced
        } else if swc::points(rows.clone().map(|row| &row.cells[..])).is_some() {
            Remarks::All
        } else if rows.all(|row| row.has_number_at(0)) && !plain.clone().any(has_hash) {
            Remarks::Words
        } else {
            Remarks::Spaced
        }
    }

    /// The rows that are no remarks, from the one at `from` on.
    pub fn data(&self, from: usize) -> impl Iterator<Item = &Row> + Clone {
        self.rows[from..].iter().filter(|row| !row.is_remark)
    }

    /// How well the separator fits: the most rows that have the same number of cells, two or more.
    /// One that only pads another, or ends the lines, hardly fits.
    pub fn fit(&self) -> usize {
        let mut widths: Vec<usize> = self.data(0).map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        let runs = widths.chunk_by(usize::eq).filter(|run| run[0] > 1);
        let most = runs.map(<[_]>::len).max().unwrap_or(0);
        let parts_cells = |row: &Row| {
            let mut cells = row.cells.iter().filter(|cell| !cell.is_empty());
            cells.next().is_some_and(|first| !first.ends_with([',', ';'])) && cells.next().is_some()
        };
        if self.data(0).any(parts_cells) { 3 * most } else { most.min(1) }
    }

    /// Whether the separator truly parts rows below the one at `header`, and all are as wide as it.
    pub fn is_even_below(&self, header: usize) -> bool {
        let mut widths = self.data(header + 1).map(|row| row.cells.len()).peekable();
        self.fit() > 1
            && widths.peek().is_some()
            && widths.all(|width| width == self.rows[header].cells.len())
    }

    /// Whether each row has one cell more than the header and begins with its own number, as R
    /// writes the names of rows.
    pub fn has_row_numbers(&self, header: usize) -> bool {
        let width = self.rows[header].cells.len() + 1;
        let mut rows = self.data(header + 1);
        rows.clone().any(|row| row.cells.last().is_some_and(|last| !last.is_empty()))
            && (1..)
                .zip(&mut rows)
                .all(|(number, row)| row.cells.len() == width && row.cells[0].parse() == Ok(number))
    }

    /// Whether the first row has three or more words, above ids that are numbers.
    pub fn has_wide_unknown_header(&self, columns: [usize; 2]) -> bool {
        let mut rows = self.data(0).peekable();
        let is_words =
            |row: &Row| row.filled() > 2 && !columns.iter().any(|&at| row.has_number_at(at));
        rows.next().is_some_and(is_words)
            && rows.peek().is_some()
            && rows.all(|row| row.has_number_at(columns[0]))
    }

    /// The first two columns that are not empty throughout.
    pub fn first_columns(&self) -> Option<[usize; 2]> {
        let wide = || self.data(0).filter(|row| row.cells.len() > 1);
        let is_used =
            |&at: &usize| wide().any(|row| row.cells.get(at).is_some_and(|c| !c.is_empty()));
        let mut used = (0..wide().map(|row| row.cells.len()).max()?).filter(is_used);
        let first = used.next()?;
        Some([first, used.next().unwrap_or(first + 1)])
    }
}
