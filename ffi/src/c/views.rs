//! Making and opening views.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use treerank::view::{NamedView, Node, View};
use treerank::{ErrorKind, NewickTree, Tree};

use super::arguments::{self, misuse, required, set, set_bytes, set_handle, utf8};
use super::options::{limits, treerank_options};
use super::status::{Result, call, treerank_status};
use super::trees::{check_nodes, read_tree, treerank_tree};

/// What a view holds.
pub type treerank_view_kind = i32;
/// Only the shape, in about 2.3 bits a node.
pub const TREERANK_SHAPE: treerank_view_kind = 0;
/// A label at each node, by which a child is found. It suits tries and folders.
pub const TREERANK_LABELED: treerank_view_kind = 1;
/// Compressed names, by which any node is found, and branch lengths. It suits phylogenies.
pub const TREERANK_NAMED: treerank_view_kind = 2;

/// A tree that is queried in its stored bytes. Its nodes are numbered in preorder from 0, the root.
/// It never changes, and any number of threads may use one at once.
pub struct treerank_view(Opened);

/// The bytes are C's, and are `'static` only in that they outlive the handle.
#[allow(clippy::large_enum_variant, reason = "a handle is on the heap already")]
enum Opened {
    Plain(View<'static>),
    Named(NamedView<'static>),
}

impl treerank_view {
    fn count(&self) -> usize {
        match &self.0 {
            Opened::Plain(view) => view.node_count(),
            Opened::Named(view) => view.node_count(),
        }
    }

    fn kind(&self) -> treerank_view_kind {
        match &self.0 {
            Opened::Plain(view) if view.has_labels() => TREERANK_LABELED,
            Opened::Plain(_) => TREERANK_SHAPE,
            Opened::Named(_) => TREERANK_NAMED,
        }
    }
}

#[inline]
pub(super) fn node_of(view: Option<&treerank_view>, number: u32) -> Result<Node<'_, 'static>> {
    let view = required(view, "view")?;
    let node = match &view.0 {
        Opened::Plain(view) => view.node(number as usize),
        Opened::Named(view) => view.node(number as usize),
    };
    node.ok_or_else(|| misuse(format!("there is no node {number}: the count is {}", view.count())))
}

pub(super) fn as_named(view: Option<&treerank_view>) -> Option<&NamedView<'static>> {
    match &view?.0 {
        Opened::Named(view) => Some(view),
        Opened::Plain(_) => None,
    }
}

pub(super) fn check_labeled(view: Option<&treerank_view>) -> Result<()> {
    match required(view, "view")?.kind() {
        TREERANK_LABELED => Ok(()),
        _ => Err(misuse("the view is not TREERANK_LABELED".into())),
    }
}

fn encode(kind: treerank_view_kind, tree: &Tree<impl AsRef<[u8]>>) -> Result<Vec<u8>> {
    match kind {
        TREERANK_SHAPE => Ok(View::encode(tree.shape())?),
        TREERANK_LABELED => Ok(View::encode_labeled(tree)?),
        TREERANK_NAMED => Ok(NamedView::encode_labeled(tree)?),
        _ => Err(misuse(format!("{kind} is not a treerank_view_kind"))),
    }
}

/// Gives the bytes of the view of one Newick tree. Its names are the labels. Only TREERANK_NAMED keeps
/// lengths, and no view keeps comments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_view_encode(
    options: Option<&treerank_options>,
    kind: treerank_view_kind,
    newick: *const c_char,
    len: usize,
    out: Option<&mut MaybeUninit<*mut u8>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let newick = unsafe { utf8(newick, len, "newick") };
    let make = || {
        let tree: NewickTree = newick?.parse()?;
        check_nodes(tree.shape().node_count(), limits(options))?;
        match kind {
            TREERANK_SHAPE => Ok(View::encode(tree.shape())?),
            TREERANK_NAMED => Ok(NamedView::encode(&tree)?),
            _ => encode(kind, &tree.nodes().map(|node| node.name.into_owned())),
        }
    };
    call(|| set_bytes(out, out_len, make))
}

/// Gives the bytes of the view of a tree. In a named view an empty label is no name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_view_encode_tree(
    options: Option<&treerank_options>,
    kind: treerank_view_kind,
    tree: Option<&treerank_tree>,
    out: Option<&mut MaybeUninit<*mut u8>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the tree points to what it says.
    let tree = || unsafe { read_tree(tree, limits(options)) };
    call(|| set_bytes(out, out_len, || encode(kind, &tree()?)))
}

/// Opens a view of any kind, at any alignment, in constant time. THE BYTES ARE NOT COPIED: they must
/// stay where they are, unchanged, until the view is freed.
///
/// Only the header is checked. On damage elsewhere a query may give a wrong answer, but it never
/// crashes or hangs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_view_open(
    options: Option<&treerank_options>,
    bytes: *const c_void,
    len: usize,
    out: Option<&mut MaybeUninit<*mut treerank_view>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length, and the bytes outlive the handle.
    let bytes = unsafe { arguments::bytes(bytes, len, "bytes") };
    let open = || {
        let bytes = bytes?;
        Ok(treerank_view(match NamedView::open(bytes) {
            Err(error) if matches!(error.kind(), ErrorKind::NotAView) => {
                Opened::Plain(View::open(bytes)?)
            }
            named => Opened::Named(named?.with_limits(limits(options))),
        }))
    };
    call(|| set_handle(out, open))
}

/// Checks the checksum, and that every part agrees with the others, in linear time.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_verify(view: Option<&treerank_view>) -> treerank_status {
    call(|| match &required(view, "view")?.0 {
        Opened::Plain(view) => Ok(view.verify()?),
        Opened::Named(view) => Ok(view.verify()?),
    })
}

/// Gives what the view holds.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_kind_of(
    view: Option<&treerank_view>,
    out: Option<&mut MaybeUninit<treerank_view_kind>>,
) -> treerank_status {
    call(|| set(out, TREERANK_SHAPE, || Ok(required(view, "view")?.kind())))
}

/// Gives the number of nodes, which is at least 1.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_view_count(
    view: Option<&treerank_view>,
    out: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set(out, 0, || Ok(required(view, "view")?.count())))
}
