//! Reads a whole table, and then gives its trees one at a time.

use alloc::string::String;
use alloc::vec::Vec;

use super::extras::Extras;
use super::forest::{Forest, Row, Table};
use super::layout::Layout;
use super::quotes::{Span, Spanning};
use super::records::{BLANKS, Opening, Remarks};
use super::sample::sample_len;
use crate::error::{Error, Position, Result};
use crate::limits::Limit;
use crate::text::cells::unguarded;
use crate::text::column::Column;
use crate::text::input::{Input, Next};
use crate::text::links::NONE;
use crate::text::newick::NewickTree;
use crate::text::notice::PassedText;

const SWALLOWED_ROWS: &str = "a quote joins the next lines to a cell of this row, though they may \
    be rows: if it is a stray one, delete it, or double it in a cell in quotes";

#[derive(Default)]
pub(crate) struct Edges {
    asked: Option<[Column; 2]>,
    layout: Option<Layout>,
    table: Table,
    extras: Option<Extras>,
    /// The forest once all is read, or an empty one after a fault, and the trees given so far.
    forest: Option<Forest>,
    given: usize,
    pub other_text: PassedText,
}

impl Edges {
    pub fn new(asked: Option<[Column; 2]>) -> Self {
        Self { asked, ..Self::default() }
    }

    /// The next tree. None follows a fault in the table.
    pub fn tree(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        let forest = match &self.forest {
            Some(forest) => forest,
            None => match self.read(input) {
                Ok(Next::More) => return Ok(Next::More),
                Ok(Next::Item(forest)) => self.forest.insert(forest),
                Ok(Next::End) => return Ok(Next::End),
                Err(error) => {
                    self.forest = Some(Forest::default());
                    return Err(error.at(input.position(0)));
                }
            },
        };
        let Some(&(root, row)) = forest.roots.get(self.given) else { return Ok(Next::End) };
        self.given += 1;
        let label = |&id: &u32| match (&self.extras, forest.rows[id as usize]) {
            (Some(extras), row) if row != NONE => extras.label_and_length(row),
            _ => (self.table.name(id).into(), None),
        };
        let position = self.table.rows[row as usize].position();
        NewickTree::labeled(forest.links.tree(root), position, label).map(Next::Item)
    }

    fn read(&mut self, input: &mut Input) -> Result<Next<Forest>> {
        while input.is_ready() {
            let (text, ended) = (input.text(), input.ended());
            let Some(layout) = &mut self.layout else {
                match sample_len(text, ended, input.limits.get(Limit::BlockBytes)) {
                    None => return input.want_more(),
                    Some(_) if ended && text.trim_ascii().is_empty() => return Ok(Next::End),
                    Some(len) => self.begin(input, len)?,
                }
                continue;
            };
            if text.is_empty() && ended {
                let mut forest = self.table.forest(layout.is_ordered, layout.header.is_some())?;
                let strays =
                    forest.strays.iter().map(|&at| self.table.rows[at as usize].position());
                strays.for_each(|at| self.other_text.add(at));
                forest.doubt.take().into_iter().for_each(|doubt| input.doubt(doubt));
                return Ok(Next::Item(forest));
            }
            let Some(len) = layout.records.read(text, ended) else { return input.want_more() };
            input.check_held(len)?;
            self.add(input, len)?;
            input.take(len);
        }
        Ok(Next::More)
    }

    /// Finds the layout from the first `len` bytes, and moves past the header.
    fn begin(&mut self, input: &mut Input, len: usize) -> Result<()> {
        let text = input.text();
        let mut sample = &text[..len];
        let is_all = len == text.len();
        if !is_all {
            sample = sample.strip_suffix(b"\r").unwrap_or(sample);
        }
        let mut layout = Layout::find(sample, is_all, self.asked.as_ref())?;
        layout.titles.iter().for_each(|&at| self.other_text.add(input.position(at)));
        self.extras = layout.header.as_ref().and_then(|cells| Extras::under(cells, layout.columns));
        if let Some(doubt) = layout.doubt.take() {
            input.doubt(doubt.at(input.position(0)));
        }
        input.take(layout.start);
        self.layout = Some(layout);
        Ok(())
    }

    /// Whether a later line of a record is as wide as a row, or has an id where a parent stands.
    fn hides_row(&self, record: &Spanning<'_>, layout: &Layout) -> bool {
        let is_id = |cell: &[u8]| !cell.is_empty() && self.table.ids.find(cell).is_some();
        record.hides_row(layout.header.as_ref().map_or(record.cells, Vec::len))
            || record.hides_id(layout.columns[1], is_id)
    }

    /// Adds the record that has just been read, which is the first `len` bytes of the text.
    fn add(&mut self, input: &mut Input, len: usize) -> Result<()> {
        let Some(layout @ Layout { records, columns, header, .. }) = &self.layout else {
            return Ok(());
        };
        let position = Position { column: 1, ..input.position(0) };
        if records.is_blank() || records.is_remark() {
            // A remark with both cells may be a row whose id begins like one.
            let may_be_row = match (records.opening(), records.remarks) {
                (Opening::Word, Remarks::Words) => true,
                _ => {
                    records.separator != BLANKS && (header.is_some() || !self.table.rows.is_empty())
                }
            };
            if may_be_row && !records.raw(columns[1]).is_empty() {
                self.other_text.add(position);
            }
            return Ok(());
        }
        match records.span {
            Span::OneLine => {}
            Span::Closed if !self.hides_row(&records.spanning(&input.text()[..len]), layout) => {}
            Span::Closed | Span::Frayed => input.doubt(Error::syntax(SWALLOWED_ROWS).at(position)),
            Span::Open => return Err(Error::syntax("a quote in this row is never closed")),
        }
        let cells = columns.map(|at| records.cell(at));
        let is_header = |header: &Vec<String>| {
            columns
                .iter()
                .zip(&cells)
                .all(|(&at, cell)| header.get(at).is_some_and(|own| own == cell))
        };
        if header.as_ref().is_some_and(is_header) {
            self.extras.iter_mut().for_each(Extras::begin_table);
            return Ok(());
        } else if let Some(cell) = cells.iter().find(|cell| cell.contains(['\n', '\r', '\0'])) {
            return Err(Error::syntax("an id has a line break or a null in it").named(&**cell));
        }
        input.limits.check(Limit::Nodes, self.table.rows.len() as u64 + 1)?;
        let foreign = columns.iter().position(|&at| str::from_utf8(records.raw(at)).is_err());
        if let Some(at) = foreign {
            let cause = "the text is not UTF-8, and is read as Windows-1252; if this id looks \
                wrong, save the table as UTF-8";
            input.doubt(Error::syntax(cause).named(&*cells[at]).at(position));
        }
        let mut ids = [NONE; 2];
        for (id, cell) in ids.iter_mut().zip(&cells) {
            let name = unguarded(cell);
            (*id, _) = match &self.extras {
                None => self.table.ids.add(name.as_bytes()),
                Some(extras) => self.table.ids.add(&extras.scoped(records, &name)),
            };
        }
        if records.len() <= columns[1] {
            ids[1] = NONE;
        }
        self.extras.iter_mut().for_each(|extras| extras.add(records));
        self.table.rows.push(Row { cells: ids, line: position.line });
        Ok(())
    }
}
