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

/// Whether a row begins with the seven numbers of a point. A coordinate or two may be unknown.
fn is_point(cells: &[String]) -> bool {
    let is_whole = |cell: &str| whole_number(cell).is_some() || is_root_mark(cell);
    // A spreadsheet may have saved decimal commas.
    let is_number = |cell: &&String| cell.replace(',', ".").parse::<f64>().is_ok();
    cells.len() > PARENT
        && whole_number(&cells[ID]).is_some()
        && is_whole(&cells[TYPE])
        && is_whole(&cells[PARENT])
        && cells[TYPE + 1..PARENT].iter().filter(is_number).count() >= 2
}

/// The rows that are points, if most are. The others may be titles, or have a fault.
pub(super) fn points<'a>(rows: impl Iterator<Item = &'a [String]>) -> Option<Vec<&'a [String]>> {
    let (points, others): (Vec<_>, Vec<_>) = rows.partition(|row| is_point(row));
    (points.len() > others.len()).then_some(points)
}

/// The likeness of a table that begins with these rows.
pub(super) fn likeness<'a>(rows: impl Iterator<Item = &'a [String]>) -> Likeness {
    let Some(rows) = points(rows) else { return Likeness::None };
    let values = |at: usize| rows.iter().filter_map(move |row| whole_number(&row[at]));
    let distinct = |at: usize| values(at).collect::<BTreeSet<u64>>();
    let marks = |at: usize| rows.iter().map(move |row| &row[at]).filter(|cell| is_root_mark(cell));
    // An empty seventh cell is common in any table, so only a −1 there is SWC's.
    let roots = marks(PARENT).filter(|cell| cell.starts_with(['-', '−'])).count();
    let (ids, types, parents) = (distinct(ID), distinct(TYPE), distinct(PARENT));
    let links = values(PARENT).filter(|parent| ids.contains(parent)).count();
    let is_linked = 2 * (links + roots) >= rows.len();
    let has_few_types = parents.len() > PARENTS_PER_TYPE * types.len();
    // Some tracers give a point of no known type a −1, but only a root has it as a parent.
    let has_root_by_type = (1..=roots.max(1)).contains(&marks(TYPE).count());
    match roots {
        _ if has_root_by_type => Likeness::None,
        1.. if is_linked || has_few_types => Likeness::Sure,
        0 if is_linked && parents.len() >= types.len() || has_few_types => Likeness::Likely,
        _ => Likeness::None,
    }
}
