//! The names that a header gives to the columns of the id and the parent.

use alloc::string::String;
use alloc::vec::Vec;

use crate::base::interner::Interner;

/// Pairs of a child's column and its parent's that go only with each other.
const PAIRS: [[&str; 2]; 7] = [
    ["target", "source"],
    ["targetid", "sourceid"],
    ["to", "from"],
    ["toid", "fromid"],
    ["dst", "src"],
    ["destination", "source"],
    ["descendant", "ancestor"],
];
/// The names of a parent's column, the surest first.
const PARENTS: [&str; 10] = [
    "parentid",
    "parent",
    "pid",
    "reportsto",
    "managerid",
    "manager",
    "supervisorid",
    "supervisor",
    "bossid",
    "boss",
];
/// The names of an id's column, the surest first.
const IDS: [&str; 7] = ["childid", "child", "id", "nodeid", "node", "pointno", "key"];

/// A name in lower case, with nothing but its letters and digits.
fn plain(cell: &str) -> String {
    cell.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The columns of the id and the parent, if these cells name them. If `loosely`, the one column
/// beside the parent's is the id's, whatever its name.
pub(super) fn columns(cells: &[String], loosely: bool) -> Option<[usize; 2]> {
    let names: Vec<String> = cells.iter().map(|cell| plain(cell)).collect();
    // Each distinct name's first column. A header may have thousands.
    let mut distinct = Interner::default();
    let firsts: Vec<usize> =
        (0..names.len()).filter(|&at| distinct.add(names[at].as_bytes()).1).collect();
    let find = |name: &str| {
        distinct.find(name.as_bytes()).filter(|_| !name.is_empty()).map(|at| firsts[at as usize])
    };
    // What is left of "parent_tax_id" is the name of the id's column.
    let partner = |name: &str| {
        let rest = name.strip_prefix("parent").or(name.strip_suffix("parent"));
        rest.filter(|rest| !rest.contains(|c: char| c.is_ascii_digit())).map(String::from)
    };
    let partnered = names.iter().enumerate().filter_map(|(parent, name)| {
        let rest = partner(name).filter(|rest| !rest.is_empty())?;
        let id = find(&alloc::format!("child{rest}")).or_else(|| find(&rest))?;
        Some((!rest.ends_with("id"), [id, parent]))
    });
    let partnered = partnered.take(IDS.len()).min();
    if let Some((false, found)) = partnered {
        return Some(found);
    }
    let with_parent = |parent: usize| {
        let others = || (0..names.len()).filter(|&at| at != parent && !names[at].is_empty());
        let id = (IDS.into_iter().find_map(find))
            .or_else(|| others().find(|&at| names[at].ends_with("id") && names[at] != "pid"))
            .or_else(|| find("name"))
            .or_else(|| others().next().filter(|_| loosely && others().count() == 1))
            // pandas gives its index no name.
            .or_else(|| (loosely && names.len() == 2 && cells[0].is_empty()).then_some(0))?;
        Some([id, parent]).filter(|_| id != parent)
    };
    // In a list of processes, PID is the id.
    (find("pid").zip(find("ppid")).map(<[usize; 2]>::from))
        .or_else(|| with_parent(PARENTS[..2].iter().find_map(|name| find(name))?))
        .or(partnered.map(|found| found.1))
        .or_else(|| with_parent(names.iter().position(|name| partner(name).is_some())?))
        .or_else(|| PAIRS.into_iter().find_map(|[id, parent]| Some([find(id)?, find(parent)?])))
        .or_else(|| with_parent(PARENTS.into_iter().find_map(find)?))
}
