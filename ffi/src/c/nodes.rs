//! The queries on the nodes of any view.

use std::borrow::Cow;
use std::ffi::c_char;
use std::mem::MaybeUninit;

use treerank::view::Node;

use super::arguments::{bytes, set, set_bytes};
use super::status::{Result, call, treerank_status};
use super::trees::TREERANK_NONE;
use super::views::{as_named, check_labeled, node_of, treerank_view};

#[inline]
fn set_node<'v>(
    out: Option<&mut MaybeUninit<u32>>,
    find: impl FnOnce() -> Result<Option<Node<'v, 'static>>>,
) -> Result<()> {
    set(out, TREERANK_NONE, || Ok(find()?.map_or(TREERANK_NONE, |node| node.index() as u32)))
}

/// Gives a node's parent. Here and below, where there is no such node the status is TREERANK_OK and
/// `*out` is TREERANK_NONE. A query takes logarithmic time at worst.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_parent(
    view: Option<&treerank_view>,
    node: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> treerank_status {
    call(|| set_node(out, || Ok(node_of(view, node)?.parent())))
}

/// Gives the node `levels` above a node. Level 0 is the node itself.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_ancestor(
    view: Option<&treerank_view>,
    node: u32,
    levels: usize,
    out: Option<&mut MaybeUninit<u32>>,
) -> treerank_status {
    call(|| set_node(out, || Ok(node_of(view, node)?.ancestor(levels))))
}

/// Gives a node's child of this index, from 0.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_child(
    view: Option<&treerank_view>,
    node: u32,
    index: usize,
    out: Option<&mut MaybeUninit<u32>>,
) -> treerank_status {
    call(|| set_node(out, || Ok(node_of(view, node)?.child(index))))
}

/// Gives the next child of a node's parent.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_next_sibling(
    view: Option<&treerank_view>,
    node: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> treerank_status {
    call(|| set_node(out, || Ok(node_of(view, node)?.next_sibling())))
}

/// Gives the lowest common ancestor: the lowest node that has both in its subtree.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_lca(
    view: Option<&treerank_view>,
    node: u32,
    other: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> treerank_status {
    call(|| set_node(out, || Ok(Some(node_of(view, node)?.lca(node_of(view, other)?)))))
}

/// Gives the number of a node's children.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_degree(
    view: Option<&treerank_view>,
    node: u32,
    out: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set(out, 0, || Ok(node_of(view, node)?.degree())))
}

/// Gives the number of edges from the root to a node.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_depth(
    view: Option<&treerank_view>,
    node: u32,
    out: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set(out, 0, || Ok(node_of(view, node)?.depth())))
}

/// Gives the number of nodes in a node's subtree. They are numbered on from the node itself.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_subtree_size(
    view: Option<&treerank_view>,
    node: u32,
    out: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set(out, 0, || Ok(node_of(view, node)?.subtree_size())))
}

/// Gives a node's label, or its name in a named view. It is empty if the node has none.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_label(
    view: Option<&treerank_view>,
    node: u32,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    let label = || {
        let node = node_of(view, node)?;
        Ok(match as_named(view) {
            Some(view) => Cow::Owned(view.name(node)),
            None => Cow::Borrowed(node.label().unwrap_or_default()),
        })
    };
    call(|| set_bytes(out, out_len, label))
}

/// Gives a node's first child that has this label, in a TREERANK_LABELED view. It is a binary search
/// if all siblings in the tree are in the order of their labels' bytes, and else tries each child.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_view_child_by_label(
    view: Option<&treerank_view>,
    node: u32,
    label: *const c_char,
    len: usize,
    out: Option<&mut MaybeUninit<u32>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let label = unsafe { bytes(label.cast(), len, "label") };
    let find = || {
        check_labeled(view)?;
        Ok(node_of(view, node)?.child_by_label(label?))
    };
    call(|| set_node(out, find))
}
