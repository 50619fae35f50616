//! Reads a whole table, and then gives its trees one at a time.

use alloc::string::String;
use alloc::vec::Vec;

use super::forest::{Forest, Row, SCOPE_END, Table};
use super::header::OWN;
use super::layout::{Layout, SAMPLE_BYTES};
use super::records::BLANKS;
use crate::error::{Error, Position, Result};
use crate::limits::Limit;
use crate::text::cells::unguarded;
use crate::text::column::Column;
use crate::text::encoding::from_windows_1252;
use crate::text::input::{Input, Next};
use crate::text::interner::Interner;
use crate::text::links::NONE;
use crate::text::newick::NewickTree;
use crate::text::notice::PassedText;

/// The columns of treerank's own tables after the id and the parent.
const LABEL: usize = 2;
const LENGTH: usize = 3;
const TREE: usize = 4;

/// What treerank's own tables have beyond ids.
#[derive(Default)]
struct Extras {
    texts: Interner,
    /// Each row's label and length, as numbers in `texts`.
    rows: Vec<[u32; 2]>,
    /// How often the header has come again, which begins another table.
    tables: u64,
}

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
            (Some(extras), row) if row != NONE => {
                let text = |at| from_windows_1252(extras.texts.get(at));
                let [name, length] = extras.rows[row as usize].map(text);
                (name, Some(length).filter(|length| !length.is_empty()))
            }
            _ => (self.table.name(id).into(), None),
        };
        let position = self.table.rows[row as usize].position();
        NewickTree::labeled(forest.links.tree(root), position, label).map(Next::Item)
    }

    fn read(&mut self, input: &mut Input) -> Result<Next<Forest>> {
        while input.is_ready() {
            let (text, ended) = (input.text(), input.ended());
            let Some(layout) = &mut self.layout else {
                if text.len() <= SAMPLE_BYTES && !ended {
                    return input.want_more();
                } else if ended && text.trim_ascii().is_empty() {
                    return Ok(Next::End);
                }
                self.begin(input)?;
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
            self.add(input)?;
            input.take(len);
        }
        Ok(Next::More)
    }

    /// Finds the layout, and moves past the header.
    fn begin(&mut self, input: &mut Input) -> Result<()> {
        let text = input.text();
        let mut sample = &text[..text.len().min(SAMPLE_BYTES)];
        let is_all = sample.len() == text.len();
        if !is_all {
            sample = sample.strip_suffix(b"\r").unwrap_or(sample);
        }
        let layout = Layout::find(sample, is_all, self.asked.as_ref())?;
        layout.titles.iter().for_each(|&at| self.other_text.add(input.position(at)));
        let is_own = layout.header.as_ref().is_some_and(|cells| is_own(cells));
        self.extras = (is_own && layout.columns == [0, 1]).then(Extras::default);
        input.take(layout.start);
        self.layout = Some(layout);
        Ok(())
    }

    /// Adds the record that has just been read.
    fn add(&mut self, input: &mut Input) -> Result<()> {
        let Some(Layout { records, columns, header, .. }) = &self.layout else { return Ok(()) };
        let position = Position { column: 1, ..input.position(0) };
        if records.is_blank() || records.is_remark() {
            // A remark with both cells may be a row whose id begins like one.
            let is_like_row = records.separator != BLANKS && !records.raw(columns[1]).is_empty();
            if is_like_row && !self.table.rows.is_empty() {
                self.other_text.add(position);
            }
            return Ok(());
        } else if records.runs_on {
            return Err(Error::syntax("a quote in this row is never closed"));
        }
        let cells = columns.map(|at| records.cell(at));
        let is_header = |header: &Vec<String>| {
            columns
                .iter()
                .zip(&cells)
                .all(|(&at, cell)| header.get(at).is_some_and(|own| own == cell))
        };
        if header.as_ref().is_some_and(is_header) {
            self.extras.iter_mut().for_each(|extras| extras.tables += 1);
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
            let name = unguarded(cell).as_bytes();
            (*id, _) = match &self.extras {
                None => self.table.ids.add(name),
                Some(extras) => {
                    let (table, tree) = (extras.tables.to_le_bytes(), records.raw(TREE));
                    self.table.ids.add(&[&table, tree.trim_ascii(), &[SCOPE_END], name].concat())
                }
            };
        }
        if records.len() <= columns[1] {
            ids[1] = NONE;
        }
        if let Some(Extras { texts, rows, .. }) = &mut self.extras {
            // A name may end in a blank, but never an id. A blank that begins one is guarded.
            let is_padded = records.raw(columns[0]).last().is_some_and(u8::is_ascii_whitespace);
            let trim = if is_padded { <[u8]>::trim_ascii } else { <[u8]>::trim_ascii_start };
            let text =
                |at| texts.add(unguarded(&from_windows_1252(trim(records.raw(at)))).as_bytes()).0;
            rows.push([LABEL, LENGTH].map(text));
        }
        self.table.rows.push(Row { cells: ids, line: position.line });
        Ok(())
    }
}

fn is_own(header: &[String]) -> bool {
    let used = header.iter().rposition(|cell| !cell.is_empty()).map_or(0, |at| at + 1);
    used == OWN.len() && header.iter().zip(OWN).all(|(cell, own)| cell.eq_ignore_ascii_case(own))
}
