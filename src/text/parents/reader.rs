//! Reads parent arrays one after another.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::line::{is_header, is_name, opened, with_decimal_points, words};
use super::written::{Array, Written, without_loops};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::limits::Limit;
use crate::text::input::{Input, Line, Next};
use crate::text::links::{Links, NONE, find_cycle};
use crate::text::newick::NewickTree;

/// What spans lines.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    Column,
    /// A list in brackets, and the one that will close it.
    List(char),
}

/// The trees of an array that are still to be given.
struct Forest {
    links: Links,
    /// From the last to the first.
    roots: Vec<u32>,
    start: Position,
}

#[derive(Default)]
pub(crate) struct ParentArrays {
    first_id: Option<u32>,
    written: Written,
    open: Option<Open>,
    /// A line that ended a column, and is still to be read.
    held: Option<Line>,
    /// Whether the titles and the header are over, and whether the last of them was one word.
    begun: bool,
    has_one_column: bool,
    /// A column of nothing but roots is so many arrays of one node: those still to be given, and
    /// where they stood.
    lone_roots: Option<(usize, Position)>,
    forest: Option<Forest>,
}

impl ParentArrays {
    pub fn new(first_id: Option<u32>) -> Self {
        Self { first_id, ..Self::default() }
    }

    /// What `build` makes of the next array, which must be one tree.
    pub fn one<T>(
        &mut self,
        input: &mut Input,
        build: impl FnOnce(Vec<Option<u32>>) -> Result<T>,
    ) -> Result<Next<T>> {
        self.array(input)?.and_then(|Array { mut parents, start, hint }| {
            // Beside a marked root, a node that is its own parent is a cycle.
            if !parents.contains(&NONE) {
                parents = without_loops(&parents);
            }
            let parents = parents.into_iter().map(|parent| (parent != NONE).then_some(parent));
            build(parents.collect()).map_err(|error| error.at(start).hinted(hint))
        })
    }

    /// The next tree, whose names are its nodes' numbers. An array may hold several.
    pub fn tree(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        let first = u64::from(self.first_id.unwrap_or(0));
        loop {
            if let Some(Forest { links, roots, start }) = &mut self.forest
                && let Some(root) = roots.pop()
            {
                let name = |&node: &u32| ((u64::from(node) + first).to_string().into(), None);
                return NewickTree::labeled(links.tree(root), *start, name).map(Next::Item);
            }
            let Array { parents, start, hint } = match self.array(input)? {
                Next::Item(array) => array,
                Next::More => return Ok(Next::More),
                Next::End => return Ok(Next::End),
            };
            let parents = without_loops(&parents);
            if hint.is_some() {
                let cause = "these parents make one tree only if the nodes count from 1";
                return Err(Error::syntax(cause).at(start).hinted(hint));
            } else if let Some(node) = find_cycle(&parents) {
                let node = node as usize + first as usize;
                return Err(Error::from(ErrorKind::Cycle { node }).at(start));
            }
            let (mut links, mut roots) = (Links::new(parents.len()), Vec::new());
            for (node, &parent) in parents.iter().enumerate().rev() {
                match parent {
                    NONE => roots.push(node as u32),
                    _ => links.prepend(parent, node as u32),
                }
            }
            self.forest = Some(Forest { links, roots, start });
        }
    }

    fn array(&mut self, input: &mut Input) -> Result<Next<Array>> {
        loop {
            if let Some((count @ 1.., start)) = self.lone_roots {
                self.lone_roots = Some((count - 1, start));
                return Ok(Next::Item(Array { parents: [NONE].into(), start, hint: None }));
            }
            let line = self.held.take().map_or_else(|| input.any_line(), |l| Ok(Next::Item(l)));
            let is_whole = match (line?, self.open) {
                (Next::More, _) => return Ok(Next::More),
                (Next::End, None) => return Ok(Next::End),
                (Next::End, Some(Open::Column)) => Ok(true),
                (Next::End, Some(Open::List(_))) => Err(Error::syntax("this list is never closed")),
                (Next::Item(line), _) => self.add(line, input),
            };
            if !matches!(is_whole, Ok(false)) {
                let (written, open) = (core::mem::take(&mut self.written), self.open.take());
                is_whole.map_err(|error| error.at(written.start.unwrap_or(input.position(0))))?;
                match written.lone_roots().filter(|_| open == Some(Open::Column)) {
                    Some(count) => self.lone_roots = written.start.map(|start| (count, start)),
                    None => return written.finish(self.first_id).map(Next::Item),
                }
            }
        }
    }

    /// Takes a line, and tells whether the array is whole.
    fn add(&mut self, mut line: Line, input: &Input) -> Result<bool> {
        if let Some(text) = with_decimal_points(&line.text, self.has_one_column) {
            line.text = text;
        }
        let (text, close) = match self.open {
            _ if line.is_remark() => return Ok(false),
            Some(Open::List(close)) => (&*line.text, Some(close)),
            _ if line.is_empty() => {
                input.limits.check(Limit::Nodes, self.written.len() as u64)?;
                self.written.add_blank();
                return Ok(false);
            }
            _ => opened(&line.text),
        };
        if !core::mem::replace(&mut self.begun, true) && close.is_none() && is_header(&line)? {
            self.begun = !words(&line.text).all(is_name);
            self.has_one_column = words(&line.text).nth(1).is_none();
            self.written = Written::under_header();
            return Ok(false);
        }
        let is_cell = close.is_none()
            && !text.trim_start().starts_with([',', ';'])
            && words(text).nth(1).is_none();
        match self.open {
            Some(Open::Column) if !is_cell => {
                self.held = Some(line);
                return Ok(true);
            }
            None if !is_cell => self.written = Written::default(),
            _ => {}
        }
        let inside = close.and_then(|close| text.rsplit_once(close));
        self.open = close.map(Open::List).or(is_cell.then_some(Open::Column));
        let items = inside.map_or(text, |parts| parts.0);
        self.written.add(&line, if is_cell { items.trim() } else { items }, input)?;
        match inside {
            Some((_, after))
                if after.contains(|c: char| c.is_ascii_digit()) && !after.contains('=') =>
            {
                Err(line.blame(after, Error::syntax("a second list: put one array on a line")))
            }
            Some(_) if self.written.len() == 0 => Err(ErrorKind::NoRoot.into()),
            _ if self.open.is_some() => Ok(inside.is_some()),
            _ => {
                if line.ends_in_cell {
                    self.written.add_blank();
                }
                Ok(true)
            }
        }
    }
}
