//! Finds a table's separator, header and columns from its first rows.

use alloc::string::String;
use alloc::vec::Vec;

use super::header;
use super::records::{BLANKS, Records};
use super::write::HEADER_LINE;
use crate::error::{Error, Hint, Result};
use crate::text::cells::is_numeric;
use crate::text::column::{Column, NO_SUCH_COLUMN, is_titled};
use crate::text::input::encoding::BYTE_ORDER_MARK;
use crate::text::input::line_len;

/// The text from which the layout is told, and the most rows of it that are looked at.
pub(super) const SAMPLE_BYTES: usize = 1 << 16;
const SAMPLE_ROWS: usize = 200;
/// The most rows above a header, remarks aside, and the most columns that are searched.
const TITLE_ROWS: usize = 20;
const MOST_COLUMNS: usize = 2000;

/// In the order in which a tie is settled. A comma comes late, since it may be a decimal one.
const SEPARATORS: [u8; 5] = [b'\t', b'|', b';', b',', BLANKS];

pub(super) struct Layout {
    pub records: Records,
    /// The columns of the id and the parent, from 0.
    pub columns: [usize; 2],
    /// Whether it is known which of the two is which.
    pub is_ordered: bool,
    pub header: Option<Vec<String>>,
    /// Where the rows begin, and where each title before them does.
    pub start: usize,
    pub titles: Vec<usize>,
}

struct Row {
    cells: Vec<String>,
    is_remark: bool,
    start: usize,
    end: usize,
}

/// The first rows under one separator.
struct Sample {
    records: Records,
    rows: Vec<Row>,
}

impl Sample {
    fn new(text: &[u8], ended: bool, mut at: usize, mut records: Records) -> Self {
        let mut rows: Vec<Row> = Vec::new();
        while rows.len() < SAMPLE_ROWS
            && at < text.len()
            && let Some(len) = records.read(&text[at..], ended)
        {
            let cells = (0..records.len().min(MOST_COLUMNS)).map(|at| records.cell(at).into());
            let (mut cells, is_remark): (Vec<String>, _) = (cells.collect(), records.is_remark());
            if is_remark && records.separator == BLANKS {
                cells.remove(0);
            }
            // Of a run of remarks, only the last and those that name columns can be the header.
            rows.pop_if(|last| {
                is_remark && last.is_remark && header::columns(&last.cells, false).is_none()
            });
            if !records.is_blank() {
                rows.push(Row { cells, is_remark, start: at, end: at + len });
            }
            at += len;
        }
        Self { records, rows }
    }

    fn data(&self, from: usize) -> impl Iterator<Item = &Row> + Clone {
        self.rows[from..].iter().filter(|row| !row.is_remark)
    }

    /// How well the separator fits: the most rows that have the same number of cells, two or more.
    /// One that only pads another, or ends the lines, hardly fits.
    fn fit(&self) -> usize {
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

    /// The header's row, and the columns that it or `asked` gives.
    fn header(&self, asked: Option<&[Column; 2]>) -> Option<(usize, [usize; 2])> {
        let (mut titles, mut is_first) = (0, true);
        for (at, row) in self.rows.iter().enumerate() {
            let place = |column: &Column| match column {
                Column::Name(name) => row.cells.iter().position(|cell| is_titled(cell, name)),
                Column::Number(number) => Some(number.saturating_sub(1)),
            };
            let known = || {
                let found = header::columns(&row.cells, is_first && !row.is_remark)?;
                // A name that comes again in those columns is an id.
                let is_id = |other: &Row| {
                    let mut cells = found.iter().filter_map(|&at| other.cells.get(at));
                    other.cells != row.cells
                        && cells.any(|cell| found.iter().any(|&at| row.cells[at] == *cell))
                };
                let is_sure = found.map(|at| row.cells[at].to_lowercase()) == ["id", "parent"];
                (is_sure || !self.data(at + 1).any(is_id)).then_some(found)
            };
            let found = match asked {
                None => known(),
                Some([id @ Column::Number(_), parent @ Column::Number(_)]) => {
                    known().and(place(id).zip(place(parent))).map(Into::into)
                }
                Some([id, parent]) => place(id).zip(place(parent)).map(Into::into),
            };
            // Prose may have the words of a header, but not its shape.
            let is_prose = row.is_remark || self.records.separator == BLANKS && !is_first;
            let fits = || self.data(at + 1).take(2).any(|next| next.cells.len() == row.cells.len());
            if let Some(columns) = found.filter(|_| !is_prose || fits()) {
                return Some((at, columns));
            } else if !row.is_remark {
                titles += 1;
                is_first &= row.cells.iter().filter(|cell| !cell.is_empty()).count() < 2;
            }
            if titles > TITLE_ROWS {
                break;
            }
        }
        None
    }

    /// Whether each row has one cell more than the header and begins with its own number, as R
    /// writes the names of rows.
    fn has_row_numbers(&self, header: usize) -> bool {
        let width = self.rows[header].cells.len() + 1;
        let mut rows = self.data(header + 1);
        rows.clone().any(|row| row.cells.last().is_some_and(|last| !last.is_empty()))
            && (1..)
                .zip(&mut rows)
                .all(|(number, row)| row.cells.len() == width && row.cells[0].parse() == Ok(number))
    }

    /// Whether the first row has three or more words, above ids that are numbers.
    fn has_wide_unknown_header(&self, columns: [usize; 2]) -> bool {
        let is_number = |row: &Row, at: usize| row.cells.get(at).is_some_and(|c| is_numeric(c));
        let mut rows = self.data(0).peekable();
        rows.next().is_some_and(|first| {
            first.cells.iter().filter(|cell| !cell.is_empty()).count() > 2
                && !columns.iter().any(|&at| is_number(first, at))
        }) && rows.peek().is_some()
            && rows.all(|row| is_number(row, columns[0]))
    }

    /// The first two columns that are not empty throughout.
    fn first_columns(&self) -> Option<[usize; 2]> {
        let wide = || self.data(0).filter(|row| row.cells.len() > 1);
        let is_used =
            |&at: &usize| wide().any(|row| row.cells.get(at).is_some_and(|c| !c.is_empty()));
        let mut used = (0..wide().map(|row| row.cells.len()).max()?).filter(is_used);
        let first = used.next()?;
        Some([first, used.next().unwrap_or(first + 1)])
    }
}

impl Layout {
    /// The layout of the table that begins with `text`.
    pub fn find(text: &[u8], ended: bool, asked: Option<&[Column; 2]>) -> Result<Self> {
        // A table that treerank wrote is plain CSV, whatever its names hold.
        let is_own = text.starts_with(HEADER_LINE.as_bytes());
        if text.contains(&0) && !is_own {
            return Err(Error::syntax("this is not text: save the table as CSV"));
        }
        // Excel's first line may name the separator.
        let bare = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        let (separators, start) = match bare.strip_prefix(b"\"").unwrap_or(bare) {
            [b's', b'e', b'p', b'=', separator, b'\n' | b'\r' | b'"', ..] => {
                (core::slice::from_ref(separator), line_len(text).unwrap_or(0))
            }
            _ if is_own => (&b","[..], 0),
            _ => (&SEPARATORS[..], 0),
        };
        // NCBI parts cells by a bar between tabs, and quotes nothing.
        let is_ncbi = !is_own && memchr::memmem::find(text, b"\t|\t").is_some();
        let sample =
            |&separator| Sample::new(text, ended, start, Records::new(separator, !is_ncbi));
        let separators = separators.iter().filter(|&&separator| !is_ncbi || separator != b'\t');
        let mut samples: Vec<Sample> = separators.map(sample).collect();
        let best_fit = samples.iter().map(Sample::fit).max().unwrap_or(0);
        let headed = samples.iter().enumerate().filter(|(_, sample)| 2 * sample.fit() >= best_fit);
        let headed = headed.filter_map(|(at, sample)| Some((at, sample.header(asked)?))).next();
        if let Some((at, (header, columns))) = headed {
            return Self::headed(samples.swap_remove(at), header, columns, text, asked);
        }
        let columns = match asked {
            Some([Column::Number(id), Column::Number(parent)]) => {
                Some([id, parent].map(|number| number.saturating_sub(1)))
            }
            Some([Column::Name(name), other] | [other, Column::Name(name)]) => {
                let cells =
                    samples.iter().flat_map(|sample| &sample.rows).flat_map(|row| &row.cells);
                let missing = match other {
                    Column::Name(other) if cells.into_iter().any(|cell| is_titled(cell, name)) => {
                        other
                    }
                    _ => name,
                };
                return Err(Error::syntax(NO_SUCH_COLUMN).named(missing));
            }
            None => None,
        };
        let best = samples.into_iter().find(|sample| sample.fit() == best_fit);
        let found = best.and_then(|best| Some((columns.or_else(|| best.first_columns())?, best)));
        let (columns, best) = found.ok_or(Error::syntax("expected columns of ids and parents"))?;
        if !best.data(0).any(|row| row.cells.len() > columns[0].max(columns[1])) && asked.is_some()
        {
            return Err(Error::syntax("the table has fewer columns than were asked for"));
        }
        // Under a header that is not known, the first two columns could be anything.
        if asked.is_none() && best.has_wide_unknown_header(columns) {
            let cause = "the header does not say which columns hold the id and the parent";
            return Err(Error::syntax(cause).hinted(Hint::Columns));
        }
        let (records, is_ordered) = (best.records, asked.is_some());
        Ok(Self { records, columns, is_ordered, header: None, start, titles: Vec::new() })
    }

    fn headed(
        mut sample: Sample,
        header: usize,
        mut columns: [usize; 2],
        text: &[u8],
        asked: Option<&[Column; 2]>,
    ) -> Result<Self> {
        let by_number = matches!(asked, Some([Column::Number(_), Column::Number(_)]));
        if !by_number && sample.has_row_numbers(header) {
            if text[sample.rows[header].start] != b'"' {
                let cause = "the rows have one more column than the header, so give numbers";
                return Err(Error::syntax(cause).hinted(Hint::Columns));
            }
            columns = columns.map(|at| at + 1);
        }
        let Row { cells, end: start, .. } = sample.rows.swap_remove(header);
        let above = sample.rows[..header].iter().filter(|row| !row.is_remark);
        let titles = above.map(|row| row.start).collect();
        let (records, header) = (sample.records, Some(cells));
        Ok(Self { records, columns, is_ordered: true, header, start, titles })
    }
}
