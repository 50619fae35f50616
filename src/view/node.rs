//! One node of a view.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::layout::Parts;
use crate::index::Cursor;

/// A node of a [`View`](super::View) or a [`NamedView`](super::NamedView). It borrows the view, and
/// its label only the stored bytes. A named view has no labels: ask the view for a node's name.
///
/// A query takes logarithmic time at worst, unless it says otherwise, and allocates nothing. Where
/// two nodes meet, as in `==` and [`lca`](Self::lca), the answer has a meaning only if they are of
/// one tree.
#[derive(Clone, Copy)]
pub struct Node<'view, 'bytes> {
    parts: &'view Parts<'bytes>,
    cursor: Cursor,
}

impl<'view, 'bytes> Node<'view, 'bytes> {
    #[inline]
    pub(super) fn new(parts: &'view Parts<'bytes>, cursor: Cursor) -> Self {
        Self { parts, cursor }
    }

    pub(super) fn cursor(self) -> Cursor {
        self.cursor
    }

    #[inline]
    fn moved_to(self, cursor: Option<Cursor>) -> Option<Self> {
        Some(Self { cursor: cursor?, ..self })
    }

    /// Its number in preorder, in constant time. Its subtree is the next
    /// [`subtree_size`](Self::subtree_size) numbers from this one.
    #[inline]
    pub fn index(self) -> usize {
        self.cursor.number()
    }

    /// The number of edges up to the root, in constant time.
    #[inline]
    pub fn depth(self) -> usize {
        self.cursor.depth()
    }

    /// Whether it has no children, in constant time.
    #[inline]
    pub fn is_leaf(self) -> bool {
        self.parts.index.is_leaf(self.cursor)
    }

    /// The nodes in its subtree, itself included.
    #[inline]
    pub fn subtree_size(self) -> usize {
        self.parts.index.subtree_size(self.cursor)
    }

    /// The number of its children.
    pub fn degree(self) -> usize {
        self.parts.index.degree(self.cursor)
    }

    /// Its parent, unless it is the root.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        self.moved_to(self.parts.index.parent(self.cursor))
    }

    /// The node `levels` above it, if there is one. Level 0 is the node itself.
    #[inline]
    pub fn ancestor(self, levels: usize) -> Option<Self> {
        self.moved_to(self.parts.index.ancestor(self.cursor, levels))
    }

    /// Its first child, unless it is a leaf.
    #[inline]
    pub fn first_child(self) -> Option<Self> {
        self.moved_to(self.parts.index.first_child(self.cursor))
    }

    /// Its last child, unless it is a leaf.
    pub fn last_child(self) -> Option<Self> {
        self.moved_to(self.parts.index.last_child(self.cursor))
    }

    /// Its child `k`, counted from 0, if it has that many.
    pub fn child(self, k: usize) -> Option<Self> {
        self.moved_to(self.parts.index.child(self.cursor, k))
    }

    /// Its children, in order.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.parts.index.children(self.cursor).map(move |cursor| Self { cursor, ..self })
    }

    /// The next child of its parent, if there is one.
    #[inline]
    pub fn next_sibling(self) -> Option<Self> {
        self.moved_to(self.parts.index.next_sibling(self.cursor))
    }

    /// The previous child of its parent, if there is one.
    pub fn previous_sibling(self) -> Option<Self> {
        self.moved_to(self.parts.index.previous_sibling(self.cursor))
    }

    /// Whether `other` is in its subtree, which includes the node itself.
    pub fn is_ancestor_of(self, other: Node<'_, '_>) -> bool {
        self.parts.index.is_ancestor(self.cursor, other.cursor)
    }

    /// The lowest common ancestor: the lowest node that has both in its subtree.
    pub fn lca(self, other: Node<'_, '_>) -> Self {
        Self { cursor: self.parts.index.lca(self.cursor, other.cursor), ..self }
    }

    /// Its label, in constant time, unless the view has no labels.
    #[inline]
    pub fn label(self) -> Option<&'bytes [u8]> {
        Some(self.parts.labels.as_ref()?.of_node(self.index()))
    }

    /// Its first child that has this label, if there is one.
    ///
    /// This is a binary search if all siblings in the tree are in the order of their labels.
    /// Otherwise it tries the children in turn.
    pub fn child_by_label(self, label: impl AsRef<[u8]>) -> Option<Self> {
        let labels = self.parts.labels.as_ref()?;
        let label = label.as_ref();
        if !labels.are_sorted {
            let wanted = labels.number_of(label)?;
            return self.children().find(|child| labels.numbers.get(child.index()) == wanted);
        }
        self.moved_to(self.parts.index.search_children(
            self.cursor,
            #[inline(always)]
            |child| labels.compare(child.number(), label),
        ))
    }

    /// The node that a path of labels leads to, by [`child_by_label`](Self::child_by_label) at each
    /// step. The path leaves out this node's own label.
    pub fn find(self, path: impl IntoIterator<Item: AsRef<[u8]>>) -> Option<Self> {
        path.into_iter().try_fold(self, Self::child_by_label)
    }
}

impl PartialEq for Node<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        self.cursor == other.cursor
    }
}

impl Eq for Node<'_, '_> {}

impl Hash for Node<'_, '_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.cursor.hash(state);
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.index()).finish()
    }
}
