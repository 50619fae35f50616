//! Parent arrays, as a row or as a column.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::cells::{is_root_mark, whole_number, without_zero_fraction};
use super::input::{Input, Line, Next};
use super::links::{Links, NONE, find_cycle};
use super::newick::NewickTree;
use crate::error::{Error, ErrorKind, Hint, Position, Result, check_range};
use crate::limits::Limit;

const BRACKETS: [[char; 2]; 5] = [['[', ']'], ['(', ')'], ['{', '}'], ['<', '>'], ['⟨', '⟩']];

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Parent(u32),
    Root,
    /// An empty line in a column, or an empty cell at the edge of a row: a root, or mere layout.
    Blank,
}

/// An array as it was written.
#[derive(Default)]
struct Written {
    entries: Vec<Entry>,
    start: Option<Position>,
    /// The largest parent, which is the one to blame if any is out of range.
    largest: Option<(u32, Position)>,
    /// Whether a blank before the last entry can only be a cell.
    has_cells: bool,
}

/// Each node's parent counted from 0, or [`NONE`]. A node may still be its own parent.
struct Array {
    parents: Vec<u32>,
    start: Position,
    hint: Option<Hint>,
}

/// The number of roots, if these parents make a forest.
fn roots(parents: &[u32]) -> Option<usize> {
    let cut = without_loops(parents);
    let in_range = cut.iter().all(|&parent| parent == NONE || (parent as usize) < cut.len());
    (in_range && find_cycle(&cut).is_none()).then(|| cut.iter().filter(|&&p| p == NONE).count())
}

fn without_loops(parents: &[u32]) -> Vec<u32> {
    (0..).zip(parents).map(|(node, &parent)| if parent == node { NONE } else { parent }).collect()
}

impl Written {
    /// Adds the items of one line, or of the part of it that is inside brackets.
    fn add(&mut self, line: &Line, text: &str, input: &Input) -> Result<()> {
        self.start.get_or_insert(line.position);
        let kept = text.trim_end_matches([',', ';', ' ', '\t']);
        let is_tabbed = kept.contains('\t') && !kept.contains([',', ';', ' ']);
        self.has_cells |= is_tabbed && !kept.contains("\t\t\t") && kept.trim().contains('\t');
        let separators: &[char] = if is_tabbed { &['\t'] } else { &[',', ';'] };
        let mut largest = None;
        for cell in kept.split(separators).filter(|_| !kept.is_empty()) {
            let empty = cell.trim().is_empty().then_some(cell);
            for word in cell.split_whitespace().chain(empty) {
                input.limits.check(Limit::Nodes, self.entries.len() as u64 + 1)?;
                let entry = match word.trim_matches(['"', '\'', ' ', '\t']) {
                    "" if is_tabbed && word.is_empty() => Entry::Blank,
                    bare => match whole_number(bare).map(u32::try_from) {
                        Some(Ok(parent)) if parent != NONE => {
                            largest = largest.filter(|&(most, _)| most > parent);
                            largest.get_or_insert((parent, word));
                            Entry::Parent(parent)
                        }
                        None if is_root_mark(bare) => Entry::Root,
                        found => {
                            let cause = match found {
                                Some(_) => "this number is too large",
                                None => "expected a whole number",
                            };
                            return Err(line.blame(word, Error::syntax(cause)));
                        }
                    },
                };
                self.entries.push(entry);
            }
        }
        if let Some((parent, word)) = largest
            && self.largest.is_none_or(|(most, _)| most <= parent)
        {
            self.largest = Some((parent, line.place(word)));
        }
        Ok(())
    }

    /// The parents counted from 0, with the blanks before entry `blanks` as roots.
    fn parents(&self, first: u32, blanks: usize) -> Vec<u32> {
        let parent = |(at, entry): (usize, &Entry)| match *entry {
            Entry::Parent(0) if first > 0 => Some(NONE),
            Entry::Parent(parent) => Some(parent.checked_sub(first).unwrap_or(NONE - 1)),
            Entry::Root => Some(NONE),
            Entry::Blank => (at < blanks).then_some(NONE),
        };
        self.entries.iter().enumerate().filter_map(parent).collect()
    }

    /// Up to which entry the blanks are roots. They are only if nothing else marks one.
    fn blanks(&self, first: u32) -> Result<usize> {
        let is_mark =
            |&entry: &Entry| entry == Entry::Root || first > 0 && entry == Entry::Parent(0);
        if !self.entries.contains(&Entry::Blank) || self.entries.iter().any(is_mark) {
            return Ok(0);
        }
        let end =
            self.entries.iter().rposition(|&entry| entry != Entry::Blank).map_or(0, |at| at + 1);
        let fits = |blanks| roots(&self.parents(first, blanks)).is_some();
        let inner = self.entries[..end].contains(&Entry::Blank) && fits(end);
        match (fits(0), inner) {
            (true, true) if !self.has_cells => {
                Err(Error::syntax("an empty line may be a root or nothing: write a root as -1"))
            }
            (_, true) => Ok(end),
            (false, false) if fits(end + 1) => Ok(end + 1),
            _ => Ok(0),
        }
    }

    fn finish(self, first_id: Option<u32>) -> Result<Array> {
        let (first, start) = (first_id.unwrap_or(0), self.start.unwrap_or(Position::START));
        let parents = self.parents(first, self.blanks(first).map_err(|error| error.at(start))?);
        let has_loop = || (0..).zip(&parents).any(|(node, &parent)| parent == node);
        let past_end = self
            .largest
            .filter(|most| u64::from(most.0) >= parents.len() as u64 + u64::from(first));
        // Counted from 1, a first child looks like its own parent, or the last node is missing.
        let from_one = first_id.is_none()
            && (past_end.is_some() || has_loop() || !parents.contains(&NONE))
            && roots(&parents) != Some(1)
            && self.blanks(1).is_ok_and(|blanks| roots(&self.parents(1, blanks)) == Some(1));
        let hint = from_one.then_some(Hint::FirstId);
        if let Some((largest, at)) = past_end {
            let most = (parents.len() as u64 + u64::from(first)).saturating_sub(1);
            check_range(largest.into(), first.into(), most).map_err(|e| e.at(at).hinted(hint))?;
        } else if parents.contains(&(NONE - 1)) {
            return Err(Error::syntax("a parent is below the first node's number").at(start));
        }
        Ok(Array { parents, start, hint })
    }
}

/// What spans lines.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    Column,
    /// A list in brackets, and the one that will close it.
    List(char),
}

/// Reads arrays one after another.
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
    /// Arrays of one node that are still to be given, and where they stood.
    lone_roots: (usize, Option<Position>),
    /// The forest being given out, its roots from last to first, and where it stood.
    forest: (Links, Vec<u32>, Option<Position>),
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty());
    words.map(|word| word.trim_matches(['"', '\'']))
}

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && !is_root_mark(word) && word.parse::<f64>().is_err()
}

/// The line with `.` for `,`, if its commas can only be those of whole numbers written as floats.
fn with_decimal_points(text: &str, has_one_column: bool) -> Option<String> {
    let mut floats = text.split([';', '\t']).filter(|cell| cell.contains(',')).peekable();
    let is_float = |cell: &str| without_zero_fraction(cell.trim_matches([' ', '"'])).is_some();
    let is_parted = has_one_column || text.trim_matches([';', '\t']).contains([';', '\t']);
    (is_parted && floats.peek().is_some() && floats.all(is_float)).then(|| text.replace(',', "."))
}

/// The line's list without its opening bracket, and the bracket that closes it. A name may stand
/// before the bracket, as in `array([` and `c(`, or head a row.
fn opened(text: &str) -> (&str, Option<char>) {
    let named = text.trim_start().trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '.');
    let named = named.strip_prefix("([").map_or(named, |_| &named[1..]);
    let open = |[open, close]: [char; 2]| Some((named.strip_prefix(open)?, Some(close)));
    match BRACKETS.into_iter().find_map(open) {
        Some(list) if !named.starts_with("<NA>") => list,
        _ => match text.trim_start().split_once([',', ';', ' ', '\t']) {
            Some((title, rest)) if is_name(title.trim_matches('"')) => (rest, None),
            _ => (text, None),
        },
    }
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
            if let (links, roots, Some(start)) = &mut self.forest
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
            self.forest = (links, roots, Some(start));
        }
    }

    fn array(&mut self, input: &mut Input) -> Result<Next<Array>> {
        loop {
            if let (count @ 1.., Some(start)) = self.lone_roots {
                self.lone_roots.0 = count - 1;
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
                let is_root = |entry: &&Entry| **entry == Entry::Root;
                let mut items = written.entries.iter().filter(|&&entry| entry != Entry::Blank);
                if open == Some(Open::Column) && items.all(|entry| is_root(&entry)) {
                    self.lone_roots =
                        (written.entries.iter().filter(is_root).count(), written.start);
                } else {
                    return written.finish(self.first_id).map(Next::Item);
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
                input.limits.check(Limit::Nodes, self.written.entries.len() as u64)?;
                self.written.entries.push(Entry::Blank);
                return Ok(false);
            }
            _ => opened(&line.text),
        };
        if !core::mem::replace(&mut self.begun, true) && close.is_none() && is_header(&line)? {
            self.begun = !words(&line.text).all(is_name);
            self.has_one_column = words(&line.text).nth(1).is_none();
            self.written = Written { has_cells: true, ..Written::default() };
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
            Some(_) if self.written.entries.is_empty() => Err(ErrorKind::NoRoot.into()),
            _ if self.open.is_some() => Ok(inside.is_some()),
            _ => {
                self.written.entries.extend(line.ends_in_cell.then_some(Entry::Blank));
                Ok(true)
            }
        }
    }
}

/// Whether the first line is a header: names, or the numbers of the columns as pandas writes them.
fn is_header(line: &Line) -> Result<bool> {
    let count = words(&line.text).count();
    if !words(&line.text).all(is_name) || count == 0 {
        let is_own = |(at, word): (usize, &str)| word.parse() == Ok(at);
        return Ok(count > 1
            && line.text.contains(',')
            && words(&line.text).enumerate().all(is_own));
    }
    let text = line.text.trim().trim_end_matches([',', ';']);
    let cells = text.split([',', ';', '\t']);
    let parents = cells.clone().filter(|cell| cell.to_lowercase().contains("parent")).count();
    let has_ids = words(text).next().is_some_and(|first| ["id", "node", "child"].contains(&first));
    if parents == 1 && (cells.count() > 1 || has_ids) {
        let cause = "this table has more columns than the parents";
        return Err(Error::syntax(cause).at(line.position).hinted(Hint::Edges));
    }
    Ok(true)
}
