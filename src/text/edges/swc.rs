//! SWC, the table of a traced neuron: id, type, x, y, z, radius and parent, with no header.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use crate::text::cells::{is_root_mark, whole_number};

const ID: usize = 0;
const TYPE: usize = 1;
const PARENT: usize = 6;
/// The columns of the id and the parent.
pub(super) const COLUMNS: [usize; 2] = [ID, PARENT];
/// A trace has at least this many times more parents than types, unless it is tiny.
const PARENTS_PER_TYPE: usize = 8;

/// How far a table is known to be SWC.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likeness {
    /// It is not, or its second column holds the parents all the same.
    None,
    /// It has the shape, but no root shows that the parents are in the seventh column.
    Likely,
    Sure,
}

/// Whether a row begins with the seven numbers of a point.
pub(super) fn is_point(cells: &[String]) -> bool {
    let is_whole = |cell: &str| whole_number(cell.trim_start_matches('-')).is_some();
    // A spreadsheet may have saved decimal commas.
    let is_number = |cell: &String| cell.replace(',', ".").parse::<f64>().is_ok();
    cells.len() > PARENT
        && [ID, TYPE, PARENT].iter().all(|&at| is_whole(&cells[at]))
        && cells[..PARENT].iter().all(is_number)
}

/// The likeness of a table that begins with these rows.
pub(super) fn likeness<'a>(rows: impl Iterator<Item = &'a [String]>) -> Likeness {
    let rows: Vec<&[String]> = rows.collect();
    if rows.is_empty() || !rows.iter().all(|row| is_point(row)) {
        return Likeness::None;
    }
    let values = |at: usize| rows.iter().filter_map(move |row| whole_number(&row[at]));
    let distinct = |at: usize| values(at).collect::<BTreeSet<u64>>();
    let roots = |at: usize| rows.iter().filter(|row| is_root_mark(&row[at])).count();
    let (ids, parents) = (distinct(ID), distinct(PARENT));
    let links = values(PARENT).filter(|parent| ids.contains(parent)).count();
    let is_linked = 2 * (links + roots(PARENT)) >= rows.len();
    let has_few_types = parents.len() > PARENTS_PER_TYPE * distinct(TYPE).len();
    // Some tracers give a point of no known type a −1, but only a root has it as a parent.
    let has_root_by_type = (1..=roots(PARENT).max(1)).contains(&roots(TYPE));
    match roots(PARENT) {
        _ if has_root_by_type => Likeness::None,
        1.. if is_linked || has_few_types => Likeness::Sure,
        0 if is_linked && parents.contains(&0) || has_few_types => Likeness::Likely,
        _ => Likeness::None,
    }
}
