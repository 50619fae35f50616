//! An array as it was written, and what it means.
//!
//! Two things are open until all its entries are there: whether an empty line is a root or mere
//! layout, and whether the nodes count from 1. Each is settled by trying which reading gives a forest.

use alloc::vec::Vec;

use crate::error::{Error, Hint, Position, Result, check_range};
use crate::limits::Limit;
use crate::text::cells::{is_root_mark, whole_number};
use crate::text::input::{Input, Line};
use crate::text::links::{NONE, find_cycle};

/// Stands for a parent whose number is below the first node's. It is in no array's range.
const BELOW_FIRST: u32 = NONE - 1;

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Parent(u32),
    Root,
    /// An empty line in a column, or an empty cell at the edge of a row: a root, or mere layout.
    Blank,
}

/// Which of the blanks are roots. The others are layout.
#[derive(Clone, Copy)]
enum RootBlanks {
    None,
    /// Those before the last entry that is no blank.
    Inner,
    /// Those, and the one just after that entry.
    InnerAndNext,
}

#[derive(Default)]
pub(super) struct Written {
    entries: Vec<Entry>,
    pub start: Option<Position>,
    /// The largest parent, which is the one to blame if any is out of range.
    largest: Option<(u32, Position)>,
    /// Whether a blank before the last entry can only be a cell.
    has_cells: bool,
}

/// Each node's parent counted from 0, or [`NONE`]. A node may still be its own parent.
pub(super) struct Array {
    pub parents: Vec<u32>,
    pub start: Position,
    pub hint: Option<Hint>,
}

/// The number of roots, if these parents make a forest.
fn roots(parents: &[u32]) -> Option<usize> {
    let cut = without_loops(parents);
    let in_range = cut.iter().all(|&parent| parent == NONE || (parent as usize) < cut.len());
    (in_range && find_cycle(&cut).is_none()).then(|| cut.iter().filter(|&&p| p == NONE).count())
}

pub(super) fn without_loops(parents: &[u32]) -> Vec<u32> {
    (0..).zip(parents).map(|(node, &parent)| if parent == node { NONE } else { parent }).collect()
}

/// The entry that a word stands for. `is_tabbed` says that only tabs part the line's cells.
fn entry(word: &str, is_tabbed: bool) -> Result<Entry> {
    let bare = word.trim_matches(['"', '\'', ' ', '\t']);
    match whole_number(bare).map(u32::try_from) {
        Some(Ok(parent)) if parent != NONE => Ok(Entry::Parent(parent)),
        Some(_) => Err(Error::syntax("this number is too large")),
        None if is_tabbed && word.is_empty() => Ok(Entry::Blank),
        None if is_root_mark(bare) => Ok(Entry::Root),
        None => Err(Error::syntax("expected a whole number")),
    }
}

impl Written {
    /// An array below a header, where each line is a cell.
    pub fn under_header() -> Self {
        Self { has_cells: true, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn add_blank(&mut self) {
        self.entries.push(Entry::Blank);
    }

    /// The number of marks of a root, if no entry is a parent.
    pub fn lone_roots(&self) -> Option<usize> {
        self.largest.is_none().then(|| self.entries.iter().filter(|&&e| e == Entry::Root).count())
    }

    /// Adds the items of one line, or of the part of it that is inside brackets.
    pub fn add(&mut self, line: &Line, text: &str, input: &Input) -> Result<()> {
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
                let entry = entry(word, is_tabbed).map_err(|error| line.blame(word, error))?;
                if let Entry::Parent(parent) = entry
                    && largest.is_none_or(|(most, _)| most <= parent)
                {
                    largest = Some((parent, word));
                }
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

    /// The number of entries up to the last that is no blank.
    fn filled_len(&self) -> usize {
        self.entries.iter().rposition(|&entry| entry != Entry::Blank).map_or(0, |at| at + 1)
    }

    /// The parents counted from 0, if the nodes count from `first` and these blanks are roots.
    fn parents(&self, first: u32, blanks: RootBlanks) -> Vec<u32> {
        let layout_from = match blanks {
            RootBlanks::None => 0,
            RootBlanks::Inner => self.filled_len(),
            RootBlanks::InnerAndNext => self.filled_len() + 1,
        };
        let parent = |(at, entry): (usize, &Entry)| match *entry {
            Entry::Parent(0) if first > 0 => Some(NONE),
            Entry::Parent(parent) => Some(parent.checked_sub(first).unwrap_or(BELOW_FIRST)),
            Entry::Root => Some(NONE),
            Entry::Blank => (at < layout_from).then_some(NONE),
        };
        self.entries.iter().enumerate().filter_map(parent).collect()
    }

    /// Which blanks are roots. None are if anything else marks a root.
    fn root_blanks(&self, first: u32) -> Result<RootBlanks> {
        let is_mark =
            |&entry: &Entry| entry == Entry::Root || first > 0 && entry == Entry::Parent(0);
        if !self.entries.contains(&Entry::Blank) || self.entries.iter().any(is_mark) {
            return Ok(RootBlanks::None);
        }
        let is_forest = |blanks| roots(&self.parents(first, blanks)).is_some();
        let has_inner = self.entries[..self.filled_len()].contains(&Entry::Blank);
        let (as_layout, as_roots) =
            (is_forest(RootBlanks::None), has_inner && is_forest(RootBlanks::Inner));
        if as_layout && as_roots && !self.has_cells {
            Err(Error::syntax("an empty line may be a root or nothing: write a root as -1"))
        } else if as_roots {
            Ok(RootBlanks::Inner)
        } else if !as_layout && is_forest(RootBlanks::InnerAndNext) {
            Ok(RootBlanks::InnerAndNext)
        } else {
            Ok(RootBlanks::None)
        }
    }

    /// Whether the entries, which are `parents` when counted from 0, are one tree only from 1.
    fn counts_from_one(&self, parents: &[u32], is_past_end: bool) -> bool {
        // Counted from 1, a first child looks like its own parent, or the last node is missing.
        let has_loop = || (0..).zip(parents).any(|(node, &parent)| parent == node);
        (is_past_end || has_loop() || !parents.contains(&NONE))
            && roots(parents) != Some(1)
            && self.root_blanks(1).is_ok_and(|blanks| roots(&self.parents(1, blanks)) == Some(1))
    }

    /// The array, with nodes that count from `first_id`, or else from 0.
    pub fn finish(self, first_id: Option<u32>) -> Result<Array> {
        let (first, start) = (first_id.unwrap_or(0), self.start.unwrap_or(Position::START));
        let blanks = self.root_blanks(first).map_err(|error| error.at(start))?;
        let parents = self.parents(first, blanks);
        let end = parents.len() as u64 + u64::from(first);
        let past_end = self.largest.filter(|&(largest, _)| u64::from(largest) >= end);
        let from_one = first_id.is_none() && self.counts_from_one(&parents, past_end.is_some());
        let hint = from_one.then_some(Hint::FirstId);
        if let Some((largest, at)) = past_end {
            check_range(largest.into(), first.into(), end.saturating_sub(1))
                .map_err(|error| error.at(at).hinted(hint))?;
        } else if parents.contains(&BELOW_FIRST) {
            return Err(Error::syntax("a parent is below the first node's number").at(start));
        }
        Ok(Array { parents, start, hint })
    }
}
