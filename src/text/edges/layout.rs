//! Chooses a table's separator, header and columns from its first rows.

use alloc::string::String;
use alloc::vec::Vec;

use super::heading::{self, Heading};
use super::records::{BLANKS, Records};
use super::sample::{Row, Sample};
use super::swc::{self, Likeness};
use super::write::HEADER_LINE;
use crate::error::{Error, Hint, Result};
use crate::text::column::{Column, NO_SUCH_COLUMN, is_titled};
use crate::text::input::encoding::BYTE_ORDER_MARK;
use crate::text::input::line_len;

/// In the order in which a tie is settled. A comma comes late, since it may be a decimal one.
const SEPARATORS: [u8; 5] = [b'\t', b'|', b';', b',', BLANKS];

const NO_COLUMNS: &str = "expected columns of ids and parents";
const UNKNOWN_HEADER: &str = "the header does not say which columns hold the id and the parent";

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
    /// What the user should know of how the columns were chosen.
    pub doubt: Option<Error>,
}

/// One sample for each separator that the text may have, and where its table begins.
fn samples(text: &[u8], ended: bool) -> Result<(Vec<Sample>, usize)> {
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
    let separators = separators.iter().filter(|&&separator| !is_ncbi || separator != b'\t');
    let sample = |&separator| Sample::new(text, ended, start, Records::new(separator, !is_ncbi));
    Ok((separators.map(sample).collect(), start))
}

fn swc_likeness(sample: &Sample) -> Likeness {
    swc::likeness(sample.data(0).map(|row| &row.cells[..]))
}

/// The error for a column that was asked for by a name which no header has.
fn missing_column(samples: &[Sample], asked: &[Column; 2]) -> Error {
    let mut names = asked.iter().filter_map(|column| match column {
        Column::Name(name) => Some(name),
        Column::Number(_) => None,
    });
    let cells = || samples.iter().flat_map(|sample| &sample.rows).flat_map(|row| &row.cells);
    let absent = names.clone().find(|name| !cells().any(|cell| is_titled(cell, name)));
    let blamed = absent.or(names.next_back());
    Error::syntax(NO_SUCH_COLUMN).named(blamed.map_or("", String::as_str))
}

impl Layout {
    /// The layout of the table that begins with `text`.
    pub fn find(text: &[u8], ended: bool, asked: Option<&[Column; 2]>) -> Result<Self> {
        let (mut samples, start) = samples(text, ended)?;
        // The remarks of a small trace may outnumber its rows, and suit another separator.
        let is_trace = |sample: &Sample| swc_likeness(sample) == Likeness::Sure;
        let has_trace = samples.iter().any(is_trace);
        samples.retain(|sample| !has_trace || is_trace(sample));
        let best_fit = samples.iter().map(Sample::fit).max().unwrap_or(0);
        let headed = samples.iter().enumerate().find_map(|(at, sample)| {
            let heading = heading::find(sample, asked)?;
            // The lines of a long note may suit another separator, but the rows suit only their own.
            let is_even = sample.records.separator != BLANKS && sample.is_even_below(heading.row);
            // A remark that puts a trace's ids elsewhere is a sentence about them.
            let is_remark = sample.rows[heading.row].is_remark;
            let is_believed =
                !is_remark || !has_trace || asked.is_some() || heading.columns == swc::COLUMNS;
            ((2 * sample.fit() >= best_fit || is_even) && is_believed).then_some((at, heading))
        });
        if let Some((at, heading)) = headed {
            return Self::headed(samples.swap_remove(at), heading, text, asked);
        }
        let numbers = match asked {
            None => None,
            Some([Column::Number(id), Column::Number(parent)]) => {
                Some([id, parent].map(|number| number.saturating_sub(1)))
            }
            Some(asked) => return Err(missing_column(&samples, asked)),
        };
        let best = samples.into_iter().find(|sample| sample.fit() == best_fit);
        let best = best.ok_or_else(|| Error::syntax(NO_COLUMNS))?;
        match numbers {
            Some(columns) => Self::numbered(best, columns, start),
            None => Self::guessed(best, start),
        }
    }

    fn headless(sample: Sample, columns: [usize; 2], start: usize) -> Self {
        let (records, titles) = (sample.records, Vec::new());
        Self { records, columns, is_ordered: true, header: None, start, titles, doubt: None }
    }

    /// A table with no known header, whose columns were given by number.
    fn numbered(sample: Sample, columns: [usize; 2], start: usize) -> Result<Self> {
        if !sample.data(0).any(|row| row.cells.len() > columns[0].max(columns[1])) {
            return Err(Error::syntax("the table has fewer columns than were asked for"));
        }
        Ok(Self::headless(sample, columns, start))
    }

    /// A table of whose columns nothing is known.
    fn guessed(sample: Sample, start: usize) -> Result<Self> {
        let ask = |cause| Error::syntax(cause).hinted(Hint::Columns);
        match swc_likeness(&sample) {
            Likeness::Sure if sample.has_wide_unknown_header(swc::COLUMNS) => {
                Err(ask(UNKNOWN_HEADER))
            }
            Likeness::Sure => {
                let doubt = ask("this is read as SWC, with ids and parents in the columns 1,7");
                Ok(Self { doubt: Some(doubt), ..Self::headless(sample, swc::COLUMNS, start) })
            }
            Likeness::Likely => {
                Err(ask("this may be SWC, whose ids and parents are in the columns 1,7"))
            }
            Likeness::None => {
                let columns = sample.first_columns().ok_or_else(|| Error::syntax(NO_COLUMNS))?;
                // Under a header that is not known, the first two columns could be anything.
                if sample.has_wide_unknown_header(columns) {
                    return Err(ask(UNKNOWN_HEADER));
                }
                Ok(Self { is_ordered: false, ..Self::headless(sample, columns, start) })
            }
        }
    }

    fn headed(
        mut sample: Sample,
        Heading { row, mut columns }: Heading,
        text: &[u8],
        asked: Option<&[Column; 2]>,
    ) -> Result<Self> {
        let by_number = matches!(asked, Some([Column::Number(_), Column::Number(_)]));
        if !by_number && sample.has_row_numbers(row) {
            if text[sample.rows[row].start] != b'"' {
                let cause = "the rows have one more column than the header, so give numbers";
                return Err(Error::syntax(cause).hinted(Hint::Columns));
            }
            columns = columns.map(|at| at + 1);
        }
        let Row { cells, end, .. } = sample.rows.swap_remove(row);
        let above = sample.rows[..row].iter().filter(|row| !row.is_remark);
        let titles = above.map(|row| row.start).collect();
        Ok(Self { header: Some(cells), titles, ..Self::headless(sample, columns, end) })
    }
}
