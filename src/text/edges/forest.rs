//! Joins the rows of a table into trees.

use alloc::vec;
use alloc::vec::Vec;

use super::spelling::first_misspelled;
use crate::base::interner::Interner;
use crate::error::{Error, ErrorKind, Hint, Position, Result};
use crate::text::cells::{is_numeric, is_root_mark, without_zero_fraction};
use crate::text::links::{Links, NONE, find_cycle};

/// Ends the part of an id that tells its tree, in a table that has a column for that. No text that
/// is read has this byte.
pub(super) const SCOPE_END: u8 = 0xff;

/// What spreadsheets call a row of totals.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// Two cells by their numbers among the ids. The second is [`NONE`] if the row ends before it.
pub(super) struct Row {
    pub cells: [u32; 2],
    pub line: u64,
}

impl Row {
    pub fn position(&self) -> Position {
        Position { line: self.line, column: 1 }
    }
}

#[derive(Default)]
pub(super) struct Table {
    pub ids: Interner,
    pub rows: Vec<Row>,
}

#[derive(Default)]
pub(super) struct Forest {
    pub links: Links,
    /// Each root, and the row in which it first stands, in that order.
    pub roots: Vec<(u32, u32)>,
    /// Each id's own row, or [`NONE`].
    pub rows: Vec<u32>,
    /// The rows that are titles or totals.
    pub strays: Vec<u32>,
    pub doubt: Option<Error>,
}

impl Table {
    pub fn name(&self, id: u32) -> &str {
        let id = if id == NONE { b"" } else { self.ids.get(id) };
        let name = id.rsplit(|&byte| byte == SCOPE_END).next().unwrap_or(id);
        core::str::from_utf8(name).unwrap_or_default()
    }

    fn blame(&self, row: u32, id: u32, error: Error) -> Error {
        error.named(self.name(id)).at(self.rows[row as usize].position())
    }

    /// The forest, with the ids in the first cells, or else in the only cells that give one.
    pub fn forest(&self, is_ordered: bool, has_header: bool) -> Result<Forest> {
        let has_marks = |side: usize| {
            self.rows
                .iter()
                .any(|row| row.cells[side] != NONE && is_root_mark(self.name(row.cells[side])))
        };
        match is_ordered || { has_marks(1) && !has_marks(0) } {
            true => return self.join(0, has_header),
            false if has_marks(0) && !has_marks(1) => return self.join(1, false),
            false => {}
        }
        match (self.join(0, false), self.join(1, false)) {
            (Ok(forest), Ok(_)) if self.rows.iter().all(|row| row.cells[0] == row.cells[1]) => {
                Ok(forest)
            }
            (Ok(_), Ok(_)) => {
                let cause = "there is no header, and either column could hold the parents";
                Err(Error::syntax(cause).at(Position::START).hinted(Hint::Columns))
            }
            (Ok(forest), _) | (_, Ok(forest)) => Ok(forest),
            // The order that holds for more rows is the likelier.
            (Err(first), Err(second)) => {
                let reach = |error: &Error| {
                    (
                        matches!(error.kind(), ErrorKind::OwnAncestor),
                        error.position().map(|at| at.line),
                    )
                };
                Err(if reach(&second) > reach(&first) { second } else { first })
            }
        }
    }

    /// Each id's own row, with the ids in the cells at `side`.
    fn own_rows(&self, side: usize, strays: &mut Vec<u32>) -> Result<Vec<u32>> {
        let mut rows = vec![NONE; self.ids.len()];
        for (at, row) in (0..).zip(&self.rows) {
            let (id, parent) = (row.cells[side], row.cells[1 - side]);
            if id == NONE || self.name(id).is_empty() && self.name(parent).is_empty() {
                strays.push(at);
            } else if self.name(id).is_empty() {
                return Err(self.blame(
                    at,
                    parent,
                    Error::syntax("this row has a parent but no id"),
                ));
            } else if core::mem::replace(&mut rows[id as usize], at) != NONE {
                return Err(self.blame(at, id, ErrorKind::RepeatedName.into()));
            }
        }
        Ok(rows)
    }

    /// The node that the parent's cell of `id` stands for.
    fn parent(&self, id: u32, cell: u32, rows: &[u32]) -> u32 {
        let has_row = |id: &u32| rows[*id as usize] != NONE;
        let parent = match cell {
            NONE => NONE,
            _ if has_row(&cell) => cell,
            _ if is_root_mark(self.name(cell)) => NONE,
            _ => {
                let whole = without_zero_fraction(self.name(cell));
                let whole = whole.and_then(|whole| self.ids.find(whole.as_bytes()));
                whole.filter(has_row).unwrap_or(cell)
            }
        };
        if parent == id { NONE } else { parent }
    }

    fn join(&self, side: usize, has_header: bool) -> Result<Forest> {
        let mut strays = Vec::new();
        let rows = self.own_rows(side, &mut strays)?;
        let own = || {
            let ids = self.rows.iter().enumerate().map(|(at, row)| (at as u32, row.cells[side]));
            ids.filter(|&(at, id)| id != NONE && rows[id as usize] == at)
        };
        let (mut parents, mut links) = (vec![NONE; rows.len()], Links::new(rows.len()));
        for (at, id) in own().rev() {
            let parent = self.parent(id, self.rows[at as usize].cells[1 - side], &rows);
            parents[id as usize] = parent;
            if parent != NONE {
                links.prepend(parent, id);
            }
        }
        if let Some(id) = find_cycle(&parents) {
            return Err(self.blame(rows[id as usize], id, ErrorKind::OwnAncestor.into()));
        }
        // Among ids that are numbers, words that are linked to none are a title or a total.
        let is_number = |id: u32| is_numeric(self.name(id));
        let mut linked = own()
            .skip(usize::from(!has_header))
            .filter(|row| parents[row.1 as usize] != NONE)
            .peekable();
        let are_numbers = linked.peek().is_some() && linked.all(|(_, id)| is_number(id));
        let (mut roots, mut listed) = (Vec::new(), vec![false; rows.len()]);
        let (mut marked_root, mut orphan, mut doubt) = (false, None, None);
        for (nth, (at, id)) in own().enumerate() {
            let parent = parents[id as usize];
            let is_stray = links.is_leaf(id) && are_numbers && !is_number(id);
            if parent == NONE {
                let is_short = self.rows[at as usize].cells[1] == NONE && self.rows.len() > 1;
                match is_stray || links.is_leaf(id) && is_short && !is_number(id) {
                    true => strays.push(at),
                    false => (marked_root, _) = (true, roots.push((id, at))),
                }
            } else if rows[parent as usize] == NONE
                && !core::mem::replace(&mut listed[parent as usize], true)
            {
                let is_apart = nth == 0
                    && !has_header
                    && self.rows.len() > 1
                    && links.is_leaf(id)
                    && parents.iter().filter(|&&other| other == parent).count() == 1;
                if is_apart && is_stray && !is_number(parent) {
                    strays.push(at);
                    continue;
                } else if is_apart && !is_number(id) {
                    let cause =
                        "the first row is read as a tree of its own, but it may be a header";
                    doubt = Some(self.blame(at, id, Error::syntax(cause).hinted(Hint::Columns)));
                }
                roots.push((parent, at));
                orphan.get_or_insert((at, parent));
            }
        }
        if let (None, true, Some((at, parent))) = (&doubt, marked_root, orphan) {
            let cause = "no row has this parent's id, so it is read as the root of another tree";
            doubt = Some(self.blame(at, parent, Error::syntax(cause)));
        }
        strays.sort_unstable();
        let mut forest = Forest { links, roots, rows, strays, doubt: None };
        forest.doubt = doubt.or_else(|| self.total(&forest, side)).or_else(|| self.split(&forest));
        Ok(forest)
    }

    /// The doubt about a last row that is read as a leaf, but is named like a total.
    fn total(&self, forest: &Forest, side: usize) -> Option<Error> {
        let at = self.rows.len().checked_sub(1).filter(|&last| last > 0)? as u32;
        let id = self.rows[at as usize].cells[side];
        // In a table that treerank wrote, only a row with no parent can have been added as one.
        let is_root = forest.roots.last().is_some_and(|root| root.0 == id);
        let is_total = TOTALS.iter().any(|total| self.name(id).eq_ignore_ascii_case(total))
            && forest.links.is_leaf(id)
            && (is_root || !self.ids.get(id).contains(&SCOPE_END))
            && forest.strays.last() != Some(&at);
        let cause = "the last row is read as a node; if it is a total, delete it";
        is_total.then(|| self.blame(at, id, Error::syntax(cause)))
    }

    /// The doubt about a root that has no row, and is spelled almost as another id is.
    fn split(&self, forest: &Forest) -> Option<Error> {
        let roots = forest.roots.iter().filter(|_| forest.roots.len() > 1);
        let orphans =
            roots.clone().map(|root| root.0).filter(|&id| forest.rows[id as usize] == NONE);
        let id = first_misspelled(orphans, self.ids.len() as u32, |id| self.name(id))?;
        let at = roots.into_iter().find(|root| root.0 == id)?.1;
        let cause = "this parent is read as the root of another tree, but it is spelled almost as \
            another id is";
        Some(self.blame(at, id, Error::syntax(cause)))
    }
}
