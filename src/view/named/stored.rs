//! The named view as a whole.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use hashbrown::HashSet;

use super::extract::{self, Copied};
use super::layout::NamedParts;
use super::nearest::nearest;
use super::{encode, verify};
use crate::error::{Error, ErrorKind, Result};
use crate::index::Cursor;
use crate::limits::{Limit, Limits};
use crate::text::NewickTree;
use crate::tree::Tree;
use crate::view::node::Node;
use crate::view::summary::Summary;
use crate::view::verify::check_checksum;

/// A tree with names and branch lengths that is read from its stored bytes, and searched by name.
///
/// The shape and its [`Node`]s are those of a [`View`](crate::view::View). Names are compressed, so
/// they are copied out and not borrowed. They may repeat, be missing, and be any bytes. In a search
/// a blank equals an underscore. Lengths come back as they were spelled, and are added up exactly.
///
/// [`open`](Self::open) checks only the header and the length. On bytes that are damaged elsewhere,
/// or with a node of another tree, a query may give a wrong answer or an error, but it never panics
/// or hangs. [`verify`](Self::verify) finds such damage.
///
/// ```
/// use treerank::view::NamedView;
///
/// let tree = "(((Homo_sapiens:6.4,Pan:6.4)Hominini:2.2,Gorilla:8.6):7,Pongo:15.6)apes;".parse()?;
/// let bytes = NamedView::encode(&tree)?;
///
/// let view = NamedView::open(&bytes)?;
/// let human = view.nodes_named("Homo sapiens").next().unwrap();
/// assert_eq!(view.name(human.parent().unwrap()), b"Hominini");
/// let pair = view.resolve(["Pan", "Pongo"])?;
/// assert_eq!(view.distance(pair[0], pair[1])?, "31.2");
/// assert_eq!(view.induced(pair)?.to_string(), "(Pan:15.6,Pongo:15.6)apes;");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct NamedView<'a> {
    parts: NamedParts<'a>,
    limits: Limits,
}

impl<'a> NamedView<'a> {
    /// The bytes of the named view of a tree: its shape, its names and its lengths.
    /// [`LeftOut`](super::LeftOut) tells what else the tree has.
    ///
    /// It fails on a length that is not a decimal number of at most 1,000 bytes with an exponent
    /// from −1,000 to 1,000, and if the names or the lengths come to 4 GiB.
    pub fn encode(tree: &NewickTree) -> Result<Vec<u8>> {
        encode::newick(tree)
    }

    /// The bytes of the named view of a tree whose values are names. An empty one is no name.
    pub fn encode_labeled<L: AsRef<[u8]>>(tree: &Tree<L>) -> Result<Vec<u8>> {
        encode::texts(tree.shape(), &tree.iter().map(L::as_ref).collect::<Vec<_>>(), &[])
    }

    /// Opens exactly one named view, at any alignment, in constant time and with no allocation.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        Ok(Self { parts: NamedParts::new(bytes)?, limits: Limits::new() })
    }

    /// Sets the limits on what is copied out at once, as a lineage or a tree: [`Limit::Nodes`], and
    /// [`Limit::BlockBytes`] for its names and lengths.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Checks the checksum alone. That finds accidental damage at the speed of reading the bytes.
    pub fn verify_checksum(&self) -> Result<()> {
        check_checksum(&self.parts.shape)
    }

    /// Checks the checksum, and that every part agrees with the others. It reads every name and
    /// length.
    pub fn verify(&self) -> Result<()> {
        verify::verified(&self.parts).map(drop)
    }

    /// What it holds and where its bytes went, as its header says.
    pub fn summary(&self) -> Summary {
        self.parts.summary()
    }

    /// The number of nodes, which is at least 1.
    pub fn node_count(&self) -> usize {
        self.parts.shape.index.node_count()
    }

    /// Whether any edge has a length. The root's own length does not count.
    pub fn has_lengths(&self) -> bool {
        extract::has_lengths(&self.parts)
    }

    /// Node 0.
    #[inline]
    pub fn root(&self) -> Node<'_, 'a> {
        Node::new(&self.parts.shape, Cursor::ROOT)
    }

    /// The node with this number in preorder, if there is one.
    #[inline]
    pub fn node(&self, index: usize) -> Option<Node<'_, 'a>> {
        Some(Node::new(&self.parts.shape, self.parts.shape.index.node(index)?))
    }

    /// A node's name as it was spelled, which is empty if it has none.
    pub fn name(&self, node: Node<'_, '_>) -> Vec<u8> {
        self.parts.names.text_of(node.index())
    }

    /// The length of the branch above a node as it was spelled, if it has one. It parses as an `f64`.
    pub fn length(&self, node: Node<'_, '_>) -> Option<String> {
        let text = String::from_utf8(self.parts.lengths.text_of(node.index())).ok();
        text.filter(|text| !text.is_empty())
    }

    /// The nodes that have a name, in preorder. It allocates nothing, and takes constant time on
    /// average for each. No node has the empty name.
    #[inline]
    pub fn nodes_named(&self, name: impl AsRef<[u8]>) -> impl Iterator<Item = Node<'_, 'a>> {
        let buckets = self.parts.lookup.buckets_for(name.as_ref());
        self.parts.names.matches(name, buckets).filter_map(|index| self.node(index))
    }

    /// The one node that each of these names has, in their order.
    ///
    /// It fails with [`ErrorKind::NoSuchNames`], which lists all the unknown names, or else with
    /// [`ErrorKind::AmbiguousName`]. To suggest names, the first error reads all those of a tree
    /// of up to two million: ask [`nodes_named`](Self::nodes_named) where misses are common.
    pub fn resolve(
        &self,
        names: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<Vec<Node<'_, 'a>>> {
        let text = |name: &[u8]| String::from_utf8_lossy(name).into_owned();
        let (mut nodes, mut unknown, mut ambiguous) = (Vec::new(), Vec::new(), None);
        for name in names {
            let mut found = self.nodes_named(name.as_ref());
            let Some(node) = found.next() else {
                unknown.push(name.as_ref().to_vec());
                continue;
            };
            nodes.push(node);
            if ambiguous.is_none()
                && let others @ 1.. = found.count()
            {
                let error = Error::from(ErrorKind::AmbiguousName { nodes: 1 + others });
                ambiguous = Some(error.named(text(name.as_ref())));
            }
        }
        if unknown.is_empty() {
            return ambiguous.map_or(Ok(nodes), Err);
        }
        let mut seen = HashSet::new();
        let unknown: Vec<_> =
            unknown.iter().map(Vec::as_slice).filter(|&name| seen.insert(name)).collect();
        let nearest = nearest(&self.parts.names, &unknown);
        let nearest = nearest.iter().map(|name| name.as_deref().map(text)).collect();
        Err(ErrorKind::NoSuchNames { names: unknown.into_iter().map(text).collect(), nearest }
            .into())
    }

    /// The names from the root down to a node. Nodes with no name are left out.
    pub fn lineage(&self, node: Node<'_, '_>) -> Result<Vec<Vec<u8>>> {
        self.limits.check(Limit::Nodes, node.depth() as u64 + 1)?;
        let names = &self.parts.names;
        let path = extract::climb(node).map(Node::index).filter(|&node| names.has_text(node));
        let path: Vec<_> = path.collect();
        let copied = Copied::new(self.limits).read(names, path.into_iter().rev())?;
        Ok(copied.iter().map(<[u8]>::to_vec).collect())
    }

    /// The exact sum of the lengths between two nodes, as a decimal number with no exponent. A
    /// missing length counts as 0. Unless the tree [has lengths](Self::has_lengths), it is the
    /// number of edges. The time does not grow with the path.
    pub fn distance(&self, one: Node<'_, '_>, other: Node<'_, '_>) -> Result<String> {
        extract::distance(&self.parts, one, other)
    }

    /// A node and all below it, with their names and lengths.
    ///
    /// As anywhere in Newick, a name that is not UTF-8 is read as Latin-1, and one with a line break
    /// is an error.
    pub fn subtree(&self, node: Node<'_, '_>) -> Result<NewickTree> {
        extract::subtree(&self.parts, node, self.limits)
    }

    /// The tree of these nodes alone, and of the forks where their lineages part, with their names.
    ///
    /// An edge that stands for a path has the exact sum of its lengths, if it has any. The root has
    /// the sum down to it, so each node stays as far from the old root. Children keep their order.
    /// The time depends on the number of `nodes`, and not on the tree's size or depth. It fails if
    /// there are none, and on names as [`subtree`](Self::subtree) does.
    pub fn induced<'v, 'b: 'v>(
        &self,
        nodes: impl IntoIterator<Item = Node<'v, 'b>>,
    ) -> Result<NewickTree> {
        extract::to_newick(&self.parts, self.induced_nodes(nodes)?, self.limits)
    }

    /// The shape of the [`induced`](Self::induced) tree, with the view's node for each of its own.
    pub fn induced_nodes<'v, 'b>(
        &self,
        nodes: impl IntoIterator<Item = Node<'v, 'b>>,
    ) -> Result<Tree<Node<'v, 'b>>> {
        let tree = extract::induced(nodes.into_iter().collect())?;
        self.limits.check(Limit::Nodes, tree.node_count() as u64)?;
        Ok(tree)
    }

    /// [Verifies](Self::verify) the view, and copies its shape and names into memory.
    pub fn to_tree(&self) -> Result<Tree<Vec<u8>>> {
        self.limits.check(Limit::Nodes, self.node_count() as u64)?;
        let shape = verify::verified(&self.parts)?;
        let names = Copied::new(self.limits).read(&self.parts.names, shape.preorder())?;
        Tree::new(shape, names.iter().map(<[u8]>::to_vec).collect())
    }
}

impl fmt::Debug for NamedView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NamedView")
            .field("node_count", &self.node_count())
            .field("has_lengths", &self.has_lengths())
            .finish()
    }
}
