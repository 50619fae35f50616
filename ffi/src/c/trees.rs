//! Trees as parent arrays with labels.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ptr;

use treerank::{Limit, Limits, Tree};

use super::arguments::{items, required, set, set_with_len};
use super::memory::give_room;
use super::status::{Failure, Result, TREERANK_LIMIT};

/// No node, or no dictionary.
pub const TREERANK_NONE: u32 = 0xffff_ffff;

/// A label or a name: any bytes. In one that the library gives, a zero byte follows them.
#[repr(C)]
pub struct treerank_label {
    pub data: *const c_char,
    pub len: usize,
}

/// A tree as a parent array with labels.
///
/// In one of yours the nodes may stand in any order, and siblings keep theirs. One that the library
/// gives is in preorder, and one call of treerank_free frees all of it.
#[repr(C)]
pub struct treerank_tree {
    /// The number of nodes.
    pub count: usize,
    /// Each node's parent, and TREERANK_NONE for the root.
    pub parents: *const u32,
    /// Each node's label. In a tree of yours it may be NULL, for labels that are all empty.
    pub labels: *const treerank_label,
}

/// # Safety
/// Unless it is NULL, `labels` points to `count` labels, which are each as [`items`] requires.
pub(super) unsafe fn read_labels<'a>(
    labels: *const treerank_label,
    count: usize,
    name: &str,
) -> Result<Vec<&'a [u8]>> {
    // SAFETY: the caller vouches for the array.
    let labels = unsafe { items(labels, count, name) }?;
    // SAFETY: the caller vouches for each label.
    labels.iter().map(|label| unsafe { items(label.data.cast(), label.len, "data") }).collect()
}

pub(super) fn check_nodes(count: usize, limits: Limits) -> Result<()> {
    let most = limits.get(Limit::Nodes);
    if count > most {
        let message = format!("past the limit on {}: {count} is more than {most}", Limit::Nodes);
        return Err(Failure::new(TREERANK_LIMIT, message));
    }
    Ok(())
}

/// # Safety
/// The tree's pointers are NULL, or point to what its fields say, which does not change meanwhile.
pub(super) unsafe fn read_tree(
    tree: Option<&treerank_tree>,
    limits: Limits,
) -> Result<Tree<&[u8]>> {
    let &treerank_tree { count, parents, labels } = required(tree, "tree")?;
    check_nodes(count, limits)?;
    // SAFETY: the caller vouches for it.
    let parents = unsafe { items(parents, count, "parents") }?;
    // SAFETY: the caller vouches for it.
    let labels =
        unsafe { read_labels(labels, if labels.is_null() { 0 } else { count }, "labels") }?;
    let rows = (0..).zip(parents).map(|(node, &parent): (u32, _)| {
        let label = labels.get(node as usize).copied().unwrap_or_default();
        (node, (parent != TREERANK_NONE).then_some(parent), label)
    });
    Ok(Tree::from_rows(rows)?.map(|(_, label)| label))
}

/// A new block with room for `before` bytes, then the labels, and then their text.
fn give_labels(before: usize, labels: &[Vec<u8>]) -> Result<*mut u8> {
    assert_eq!(before % align_of::<treerank_label>(), 0);
    let text_start = before + labels.len() * size_of::<treerank_label>();
    let text_len: usize = labels.iter().map(|label| label.len() + 1).sum();
    let block = give_room(text_start + text_len)?;
    // SAFETY: the block is new and aligned, and has room for each label, its text and a zero byte.
    unsafe {
        let (array, mut text) = (block.add(before).cast::<treerank_label>(), block.add(text_start));
        for (at, label) in labels.iter().enumerate() {
            array.add(at).write(treerank_label { data: text.cast(), len: label.len() });
            ptr::copy_nonoverlapping(label.as_ptr(), text, label.len());
            text.add(label.len()).write(0);
            text = text.add(label.len() + 1);
        }
    }
    Ok(block)
}

/// One block that holds a tree, its parents and its labels.
fn give_tree(tree: &Tree<Vec<u8>>) -> Result<*mut treerank_tree> {
    let count = tree.node_count();
    let parents_end = size_of::<treerank_tree>() + count * size_of::<u32>();
    let labels_start = parents_end.next_multiple_of(align_of::<treerank_label>());
    let block = give_labels(labels_start, tree.values())?.cast::<treerank_tree>();
    // SAFETY: before its labels the block has aligned room for the tree and `count` parents.
    unsafe {
        let parents = block.add(1).cast::<u32>();
        for (node, parent, _) in tree.rows() {
            parents.add(node).write(parent.map_or(TREERANK_NONE, |parent| parent as u32));
        }
        block.write(treerank_tree { count, parents, labels: block.byte_add(labels_start).cast() });
    }
    Ok(block)
}

/// Sets a result to a new tree.
pub(super) fn set_tree(
    out: Option<&mut MaybeUninit<*mut treerank_tree>>,
    make: impl FnOnce() -> Result<Tree<Vec<u8>>>,
) -> Result<()> {
    set(out, ptr::null_mut(), || give_tree(&make()?))
}

/// Sets a result to a new array of labels.
pub(super) fn set_labels(
    out: Option<&mut MaybeUninit<*mut treerank_label>>,
    out_len: Option<&mut MaybeUninit<usize>>,
    make: impl FnOnce() -> Result<Vec<Vec<u8>>>,
) -> Result<()> {
    set_with_len(out, out_len, || {
        let labels = make()?;
        Ok((give_labels(0, &labels)?.cast(), labels.len()))
    })
}
