//! Questions about one node or two, by their numbers in preorder.

use super::binary::BinaryTree;
use super::dary::DaryTree;
use super::ordered::OrderedTree;
use crate::index::{Cursor, Index};

impl OrderedTree {
    /// Asks the index about `node`, if there is such a node.
    #[inline]
    fn ask<R>(&self, node: usize, query: impl FnOnce(&Index<u64>, Cursor) -> R) -> Option<R> {
        let index = self.0.index();
        Some(query(&index, index.node(node)?))
    }

    /// The parent of `node`. `None` for the root, and if there is no such node.
    pub fn parent(&self, node: usize) -> Option<usize> {
        self.ancestor(node, 1)
    }

    /// The children of `node`, in order. Empty if there is no such node.
    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let index = self.0.index();
        index.node(node).into_iter().flat_map(move |node| index.children(node)).map(Cursor::number)
    }

    /// The number of children of `node`. 0 if there is no such node.
    pub fn degree(&self, node: usize) -> usize {
        self.ask(node, |index, node| index.degree(node)).unwrap_or(0)
    }

    /// Child `k` of `node`, counted from 0, if both exist.
    pub fn child(&self, node: usize, k: usize) -> Option<usize> {
        self.ask(node, |index, node| index.child(node, k))?.map(Cursor::number)
    }

    /// The last child of `node`, if both exist.
    pub fn last_child(&self, node: usize) -> Option<usize> {
        self.ask(node, |index, node| index.last_child(node))?.map(Cursor::number)
    }

    /// The next child of the parent of `node`, if there is one.
    pub fn next_sibling(&self, node: usize) -> Option<usize> {
        self.ask(node, |index, node| index.next_sibling(node))?.map(Cursor::number)
    }

    /// The previous child of the parent of `node`, if there is one.
    pub fn previous_sibling(&self, node: usize) -> Option<usize> {
        self.ask(node, |index, node| index.previous_sibling(node))?.map(Cursor::number)
    }

    /// The nodes in the subtree of `node`, itself included. 0 if there is no such node.
    pub fn subtree_size(&self, node: usize) -> usize {
        self.ask(node, |index, node| index.subtree_size(node)).unwrap_or(0)
    }

    /// The number of edges from the root to `node`, if there is such a node.
    pub fn depth(&self, node: usize) -> Option<usize> {
        self.ask(node, |_, node| node.depth())
    }

    /// The node `levels` above `node`, if both exist. Level 0 is `node` itself.
    pub fn ancestor(&self, node: usize, levels: usize) -> Option<usize> {
        self.ask(node, |index, node| index.ancestor(node, levels))?.map(Cursor::number)
    }

    /// The lowest node that has both nodes in its subtree, if both exist.
    pub fn lca(&self, one: usize, other: usize) -> Option<usize> {
        self.ask(one, |index, one| Some(index.lca(one, index.node(other)?).number()))?
    }
}

/// The same for the types of fixed arity, where a node's number is its position in the word.
macro_rules! fixed_arity {
    ($($tree:ident)*) => {$(
        impl $tree {
            /// The parent of `node`. `None` for the root, and if there is no such node.
            pub fn parent(&self, node: usize) -> Option<usize> {
                (node < self.0.len()).then(|| self.0.parent(node))?
            }

            /// The children of `node`, in order. Empty if there is no such node.
            pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
                let mut elder = None;
                (0..self.degree(node)).map(move |_| {
                    *elder.insert(elder.map_or(node + 1, |elder| self.0.subtree_end(elder)))
                })
            }

            /// The number of children of `node`. 0 if there is no such node.
            pub fn degree(&self, node: usize) -> usize {
                if self.0.bits().get(node) { self.0.arity() } else { 0 }
            }

            /// Child `k` of `node`, counted from 0, if both exist.
            pub fn child(&self, node: usize, k: usize) -> Option<usize> {
                (k < self.degree(node)).then(|| self.0.skip_subtrees(node + 1, k))
            }

            /// The last child of `node`, if both exist.
            pub fn last_child(&self, node: usize) -> Option<usize> {
                self.child(node, self.0.arity() - 1)
            }

            /// The parent of `node`, and which of its children `node` is.
            fn place(&self, node: usize) -> Option<(usize, usize)> {
                let parent = self.parent(node)?;
                Some((parent, (self.0.excess(parent + 1) - self.0.excess(node)) as usize))
            }

            /// The next child of the parent of `node`, if there is one.
            pub fn next_sibling(&self, node: usize) -> Option<usize> {
                (self.place(node)?.1 + 1 < self.0.arity()).then(|| self.0.subtree_end(node))
            }

            /// The previous child of the parent of `node`, if there is one.
            pub fn previous_sibling(&self, node: usize) -> Option<usize> {
                let (parent, k) = self.place(node)?;
                self.child(parent, k.checked_sub(1)?)
            }

            /// The nodes in the subtree of `node`, itself included. 0 if there is no such node.
            pub fn subtree_size(&self, node: usize) -> usize {
                if node < self.0.len() { self.0.subtree_end(node) - node } else { 0 }
            }

            /// The number of edges from the root to `node`, if there is such a node.
            pub fn depth(&self, node: usize) -> Option<usize> {
                (node < self.0.len()).then(|| self.1.depth(&self.0, node))
            }

            /// The node `levels` above `node`, if both exist. Level 0 is `node` itself.
            ///
            /// This takes O(log² n) time at worst.
            pub fn ancestor(&self, node: usize, levels: usize) -> Option<usize> {
                (node < self.0.len()).then(|| self.1.ancestor(&self.0, node, levels))?
            }

            /// The lowest node that has both nodes in its subtree, if both exist.
            pub fn lca(&self, one: usize, other: usize) -> Option<usize> {
                let (first, second) = (one.min(other), one.max(other));
                (second < self.0.len()).then(|| self.0.lca(first, second))
            }
        }
    )*};
}
fixed_arity!(BinaryTree DaryTree);

/// What all three types derive from the queries above.
macro_rules! derived {
    ($($tree:ident)*) => {$(
        impl $tree {
            /// The first child of `node`, if both exist.
            pub fn first_child(&self, node: usize) -> Option<usize> {
                self.child(node, 0)
            }

            /// Whether `node` is in the subtree of `ancestor`, which includes `ancestor` itself.
            pub fn is_ancestor(&self, ancestor: usize, node: usize) -> bool {
                node.checked_sub(ancestor).is_some_and(|after| after < self.subtree_size(ancestor))
            }
        }
    )*};
}
derived!(OrderedTree BinaryTree DaryTree);
