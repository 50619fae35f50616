//! The queries that only a named view answers.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use treerank::view::{NamedView, Node};

use super::arguments::{bytes, items, misuse, required, set_array, set_bytes};
use super::status::{Result, call, treerank_status};
use super::trees::{read_labels, set_labels, treerank_label};
use super::views::{as_named, node_of, treerank_view};

fn named(view: Option<&treerank_view>) -> Result<&NamedView<'static>> {
    required(view, "view")?;
    as_named(view).ok_or_else(|| misuse("the view is not TREERANK_NAMED".into()))
}

fn numbers<'v>(nodes: impl IntoIterator<Item = Node<'v, 'static>>) -> Option<Vec<u32>> {
    Some(nodes.into_iter().map(|node| node.index() as u32).collect())
}

/// Gives all the nodes that have a name, in preorder: `*out_len` of them, which may be 0. A blank
/// equals an underscore. This and the functions below need a TREERANK_NAMED view.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_view_nodes_named(
    view: Option<&treerank_view>,
    name: *const c_char,
    len: usize,
    out: Option<&mut MaybeUninit<*mut u32>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let name = unsafe { bytes(name.cast(), len, "name") };
    call(|| set_array(out, out_len, || Ok(numbers(named(view)?.nodes_named(name?)))))
}

/// Gives the one node that each of `count` names has, in their order. It fails with
/// TREERANK_AMBIGUOUS, or with TREERANK_NOT_FOUND and a message that lists all the unknown names. To
/// suggest others it then reads all names, so where misses are common ask treerank_view_nodes_named.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_view_resolve(
    view: Option<&treerank_view>,
    names: *const treerank_label,
    count: usize,
    out: Option<&mut MaybeUninit<*mut u32>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract there are so many names, and each has its length.
    let names = || unsafe { read_labels(names, count, "names") };
    call(|| set_array(out, out_len, || Ok(numbers(named(view)?.resolve(names()?)?))))
}

/// Gives the length of the branch above a node as it was spelled, or NULL if it has none.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_length(
    view: Option<&treerank_view>,
    node: u32,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set_array::<_, u8, _>(out, out_len, || Ok(named(view)?.length(node_of(view, node)?))))
}

/// Gives the names from the root down to a node: `*out_len` of them, which one call of treerank_free
/// frees. Nodes with no name are left out.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_lineage(
    view: Option<&treerank_view>,
    node: u32,
    out: Option<&mut MaybeUninit<*mut treerank_label>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set_labels(out, out_len, || Ok(named(view)?.lineage(node_of(view, node)?)?)))
}

/// Gives the exact sum of the lengths between two nodes, as a decimal number. A missing length counts
/// as 0. If the tree has no lengths, it is the number of edges.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_distance(
    view: Option<&treerank_view>,
    node: u32,
    other: u32,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    let distance = || Ok(named(view)?.distance(node_of(view, node)?, node_of(view, other)?)?);
    call(|| set_bytes(out, out_len, distance))
}

/// Gives a node and all below it, as Newick.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_subtree(
    view: Option<&treerank_view>,
    node: u32,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set_bytes(out, out_len, || Ok(named(view)?.subtree(node_of(view, node)?)?.to_string())))
}

/// Gives the tree of `count` nodes alone, and of the forks where their lineages part, as Newick with
/// the lengths added up. The time depends on `count`, and not on the size of the tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_view_induced(
    view: Option<&treerank_view>,
    nodes: *const u32,
    count: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract there are so many nodes.
    let nodes = unsafe { items(nodes, count, "nodes") };
    let induced = || {
        let nodes = nodes?.iter().map(|&node| node_of(view, node)).collect::<Result<Vec<_>>>()?;
        Ok(named(view)?.induced(nodes)?.to_string())
    };
    call(|| set_bytes(out, out_len, induced))
}
