//! What is copied out of a named view: sums along paths, and smaller trees.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::iter;

use super::column::Column;
use super::layout::NamedParts;
use super::totals::{STRIDE, Total};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::text::input::encoding::to_str;
use crate::text::{NewickNode, NewickTree};
use crate::tree::{OrderedTree, Tree, TreeBuilder};
use crate::view::node::Node;

/// Within this many nodes a climb has met a station, or passed the root.
const LONGEST_CLIMB: usize = 2 * STRIDE;

/// A node and its ancestors.
pub(super) fn climb<'v, 'a>(node: Node<'v, 'a>) -> impl Iterator<Item = Node<'v, 'a>> {
    iter::successors(Some(node), |node| node.parent())
}

fn own_total(parts: &NamedParts, node: Node) -> Result<Total> {
    Total::of_length(&parts.lengths.text_of(node.index()))
        .ok_or_else(|| parts.damaged(parts.lengths.codes.bytes, "a length is not a number"))
}

/// The lengths of a node and all its ancestors.
fn total_from_root(parts: &NamedParts, node: Node) -> Result<Total> {
    let mut total = Total::default();
    for (steps, above) in climb(node).enumerate() {
        if above.depth().is_multiple_of(STRIDE)
            && let Some(rest) = parts.totals.at(above.index())
        {
            return Ok(total.plus(rest));
        } else if steps == LONGEST_CLIMB {
            return Err(parts.damaged(parts.totals.parts()[0], "a total is missing"));
        }
        total = total.plus(own_total(parts, above)?);
    }
    Ok(total)
}

/// The lengths of the edges from `node` up to its ancestor `top`.
fn total_below(parts: &NamedParts, top: Node, node: Node) -> Result<Total> {
    let edges = node.depth().saturating_sub(top.depth());
    if edges > LONGEST_CLIMB {
        return Ok(total_from_root(parts, node)?.minus(total_from_root(parts, top)?));
    }
    let add = |total: Total, above| Ok(total.plus(own_total(parts, above)?));
    climb(node).take(edges).try_fold(Total::default(), add)
}

/// Whether a node other than the root has a length.
pub(super) fn has_lengths(parts: &NamedParts) -> bool {
    parts.lengths.header.count > u32::from(parts.lengths.has_text(0))
}

pub(super) fn distance(parts: &NamedParts, one: Node, other: Node) -> Result<String> {
    let top = one.lca(other);
    if !has_lengths(parts) {
        let edges = |node: Node| node.depth().saturating_sub(top.depth());
        return Ok((edges(one) + edges(other)).to_string());
    }
    Ok(total_below(parts, top, one)?.plus(total_below(parts, top, other)?).sum.to_shortest())
}

/// The tree of these nodes and of the common ancestors of any two.
pub(super) fn induced<'v, 'a>(mut nodes: Vec<Node<'v, 'a>>) -> Result<Tree<Node<'v, 'a>>> {
    // The common ancestor of any two is that of two that are neighbours in preorder.
    nodes.sort_unstable_by_key(|node| node.index());
    let forks: Vec<_> = nodes.windows(2).map(|pair| pair[0].lca(pair[1])).collect();
    nodes.extend(forks);
    nodes.sort_unstable_by_key(|node| node.index());
    nodes.dedup_by_key(|node| node.index());
    if nodes.is_empty() {
        return Err(ErrorKind::NoTree.into());
    }
    // Where the subtree of each open node ends. The first node stays open, even in a damaged view.
    let (mut builder, mut ends) = (TreeBuilder::new(), Vec::new());
    for node in nodes {
        while ends.len() > 1 && ends.pop_if(|end| *end <= node.index()).is_some() {
            builder.close();
        }
        ends.push(node.index() + node.subtree_size());
        builder.open(node);
    }
    ends.iter().for_each(|_| _ = builder.close());
    builder.finish()
}

/// Texts that have been copied out, end to end, under a limit on their bytes.
pub(super) struct Copied {
    limits: Limits,
    bytes: Vec<u8>,
    ends: Vec<u32>,
}

impl Copied {
    pub fn new(limits: Limits) -> Self {
        Self { limits, bytes: Vec::new(), ends: Vec::new() }
    }

    fn push(&mut self, text: &[u8]) -> Result<()> {
        self.limits.check(Limit::BlockBytes, self.bytes.len() as u64 + text.len() as u64)?;
        self.bytes.extend_from_slice(text);
        self.ends.push(self.bytes.len() as u32);
        Ok(())
    }

    /// Adds the texts of nodes, which are in rising order.
    pub fn read(mut self, column: &Column, nodes: impl Iterator<Item = usize>) -> Result<Self> {
        let mut reader = column.reader();
        for node in nodes {
            self.push(reader.text_of(node))?;
        }
        Ok(self)
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        let starts = iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.bytes[start as usize..end as usize])
    }

    /// The tree of this shape, when the texts are each node's name and then each node's length.
    fn to_newick(&self, shape: OrderedTree) -> Result<NewickTree> {
        let lengths = self.iter().skip(shape.node_count()).map(to_str);
        let lengths = lengths.map(|length: Cow<str>| Some(length).filter(|it| !it.is_empty()));
        let nodes =
            self.iter().zip(lengths).map(|(name, length)| NewickNode::new(to_str(name), length));
        NewickTree::from_nodes(&Tree::new(shape, nodes.collect())?)
    }
}

pub(super) fn subtree(parts: &NamedParts, top: Node, limits: Limits) -> Result<NewickTree> {
    let nodes = top.index()..top.index() + top.subtree_size();
    limits.check(Limit::Nodes, nodes.len() as u64)?;
    let shape = shape_under(parts, top).ok_or_else(|| {
        Error::damaged(parts.shape.offset_of(parts.shape.limbs), "the shape is not one tree")
    })?;
    let names = Copied::new(limits).read(&parts.names, nodes.clone())?;
    names.read(&parts.lengths, nodes)?.to_newick(shape)
}

/// The shape of a node's subtree, unless the view's shape is damaged.
fn shape_under(parts: &NamedParts, top: Node) -> Option<OrderedTree> {
    let mut builder = TreeBuilder::new();
    builder.open(());
    for opens in parts.shape.index.word_under(top.cursor()) {
        _ = if opens { builder.open(()) } else { builder.close() };
    }
    let shape = builder.finish().ok()?.into_parts().0;
    (shape.node_count() == top.subtree_size()).then_some(shape)
}

/// An [`induced`] tree with its names, and with each edge as long as the path that it stands for.
pub(super) fn to_newick(
    parts: &NamedParts,
    tree: Tree<Node>,
    limits: Limits,
) -> Result<NewickTree> {
    let mut texts = Copied::new(limits).read(&parts.names, tree.iter().map(|node| node.index()))?;
    let mut lengths = parts.lengths.reader();
    for (at, &node) in tree.iter().enumerate() {
        let above = tree.parent(at).map(|parent| tree.values()[parent]);
        let is_one_edge = node.depth() == above.map_or(0, |above| above.depth() + 1);
        if is_one_edge || parts.lengths.header.count == 0 {
            texts.push(lengths.text_of(node.index()))?;
            continue;
        }
        let total = match above {
            Some(above) => total_below(parts, above, node)?,
            None => total_from_root(parts, node)?,
        };
        let sum = if total.lengths > 0 { total.sum.to_shortest() } else { String::new() };
        texts.push(sum.as_bytes())?;
    }
    texts.to_newick(tree.into_parts().0)
}
