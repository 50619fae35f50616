//! Writes a tree as rows of CSV.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use crate::base::interner::Interner;
use crate::text::cells::{guarded, is_root_mark};
use crate::text::newick::NewickTree;

pub(crate) const HEADER_LINE: &str = "id,parent,label,length,tree";

/// What a spreadsheet may take for the end of a cell, whatever its locale.
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

fn push_cell(cell: &str, out: &mut String) {
    if cell.contains(SEPARATORS) || cell.contains(['"', ' ']) {
        let mut quoted = vec![0; 2 * cell.len()];
        let (_, _, len) = csv_core::quote(cell.as_bytes(), &mut quoted, b'"', b'\\', true);
        out.extend(["\"", &String::from_utf8_lossy(&quoted[..len]), "\""]);
    } else {
        out.push_str(cell);
    }
    out.push(',');
}

/// A length on one line. One of SIMMAP's is long, and may have been wrapped.
fn unwrapped(length: &str) -> Cow<'_, str> {
    const LINE_ENDS: [char; 2] = ['\n', '\r'];
    if length.contains(LINE_ENDS) { length.replace(LINE_ENDS, "").into() } else { length.into() }
}

/// A row for each node in preorder, with no line end after the last. `number` tells the tree from the
/// others of the table. A node's id is its name where that is unique and reads back.
pub(crate) fn write(tree: &NewickTree, number: u64) -> String {
    let (nodes, mut taken) = (tree.nodes(), Interner::default());
    let usable = |name: &str| {
        let is_header = name.eq_ignore_ascii_case("id");
        let is_odd = name.starts_with(['#', '\u{feff}']) || name.contains(char::is_control);
        !is_root_mark(name) && name.trim() == name && !is_odd && !is_header
    };
    let named = nodes.iter().map(|node| {
        (usable(&node.name) && taken.add(node.name.as_bytes()).1).then(|| guarded(&node.name))
    });
    let named: Vec<Option<Cow<'_, str>>> = named.collect();
    let mut fresh =
        (1u64..).map(|k| format!("node{k}")).filter(|id| taken.find(id.as_bytes()).is_none());
    let ids: Vec<_> =
        named.into_iter().filter_map(|id| id.or_else(|| fresh.next().map(Cow::from))).collect();
    let (mut out, number) = (String::new(), number.to_string());
    for (at, parent, node) in nodes.rows() {
        let length = &*unwrapped(node.length.as_deref().unwrap_or(""));
        let is_number = length.parse().is_ok_and(f64::is_finite);
        let length = if is_number { length.into() } else { guarded(length) };
        out.push_str(if at == 0 { "" } else { "\n" });
        let parent: &str = parent.map_or("", |parent| &ids[parent]);
        for cell in [&*ids[at], parent, &guarded(&node.name), &length] {
            push_cell(cell, &mut out);
        }
        out.push_str(&number);
    }
    out
}
