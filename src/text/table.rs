//! Donald Knuth's table of a twintree: a line `t0 t1`, then a line `k l0 r0 l1 r1` for each node.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::input::{Input, Line, Next};
use super::lists::spaced;
use crate::error::{Error, ErrorKind, Position, Result};
use crate::limits::Limit;
use crate::tree::Twintree;

pub(crate) fn write(twins: &Twintree) -> String {
    let mut out = spaced(twins.roots());
    for (node, links) in (1..).zip(twins.links()) {
        out.push('\n');
        out.push_str(&spaced([node].iter().chain(links)));
    }
    out
}

/// Reads tables one after another. Each ends where the next begins.
#[derive(Default)]
pub(crate) struct Tables(Option<Table>);

struct Table {
    roots: [u32; 2],
    position: Position,
    rows: Vec<([u32; 5], Position)>,
}

impl Tables {
    pub fn next(&mut self, input: &mut Input) -> Result<Next<Twintree>> {
        loop {
            let done = match input.line()? {
                Next::More => return Ok(Next::More),
                Next::End if self.0.is_none() => return Ok(Next::End),
                Next::End => self.0.take(),
                Next::Item(line) => self.add(&line, input).map_err(|e| e.at(line.position))?,
            };
            if let Some(table) = done {
                return table.finish().map(Next::Item);
            }
        }
    }

    /// Takes a line, and returns the table that it ends.
    fn add(&mut self, line: &Line, input: &Input) -> Result<Option<Table>> {
        let numbers = line.words()?.take(6).map(|word| line.number(word));
        let position = line.position;
        match (&numbers.collect::<Result<Vec<u32>>>()?[..], &mut self.0) {
            (&[t0, t1], _) => {
                Ok(self.0.replace(Table { roots: [t0, t1], position, rows: Vec::new() }))
            }
            (_, None) => Err(Error::syntax("a table begins with its two roots, \"t0 t1\"")),
            (&[node, l0, r0, l1, r1], Some(table)) => {
                input.limits.check(Limit::Nodes, table.rows.len() as u64 + 1)?;
                table.rows.push(([node, l0, r0, l1, r1], position));
                Ok(None)
            }
            _ => Err(Error::syntax("expected five numbers, \"k l0 r0 l1 r1\"")),
        }
    }
}

impl Table {
    fn finish(self) -> Result<Twintree> {
        let fault = |node: usize, cause, at| Error::from(ErrorKind::BadLink { node, cause }).at(at);
        let mut rows = vec![None; self.rows.len()];
        let mut beyond = None;
        for &([node, links @ ..], at) in &self.rows {
            let node = node as usize;
            match node.checked_sub(1).map(|index| rows.get_mut(index)) {
                None => return Err(Error::syntax("bad index 0: nodes count from 1").at(at)),
                Some(None) => beyond = beyond.or(Some((node, at))),
                Some(Some(Some(_))) => return Err(fault(node, "its line is repeated", at)),
                Some(Some(row)) => *row = Some((links, at)),
            }
        }
        if let (Some(index), Some((node, at))) = (rows.iter().position(Option::is_none), beyond) {
            // The node beyond the table is real if a link leads to it.
            let mut links = self.rows.iter().flat_map(|row| &row.0[1..]).chain(&self.roots);
            return Err(match links.any(|&link| link as usize == node) {
                true => fault(index + 1, "its line is missing", self.position),
                false => fault(node, "bad index: the table has fewer nodes", at),
            });
        }
        let (links, places): (Vec<_>, Vec<_>) = rows.into_iter().flatten().unzip();
        Twintree::from_links(self.roots, &links).map_err(|error| match *error.kind() {
            ErrorKind::BadLink { node: node @ 1.., .. } => error.at(places[node - 1]),
            _ => error.at(self.position),
        })
    }
}
