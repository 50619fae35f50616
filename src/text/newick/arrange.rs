//! Sorting a tree's children, and moving its root.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem::take;

use super::decimal;
use super::spelled::{Spelled, words};
use super::tokens::Token;
use super::tree::NewickNode;
use crate::error::{Error, Result};
use crate::text::links::{Links, NONE, parents};
use crate::text::names::underscored;
use crate::tree::Tree;

/// The name by which a node is sorted.
fn key<'a>(node: &'a Spelled<'_>) -> Cow<'a, str> {
    match NewickNode::parse(node.name.as_bytes()).name {
        Cow::Borrowed(name) => underscored(name),
        Cow::Owned(name) => underscored(&name).into_owned().into(),
    }
}

/// The leaves in the order of their names, and whether two have the same.
fn sorted_leaves(tree: &Tree<Spelled<'_>>) -> (Vec<u32>, bool) {
    let nodes = tree.iter().zip(tree.shape().degrees()).zip(0..);
    let mut leaves: Vec<_> =
        nodes.filter(|node| node.0.1 == 0).map(|((node, _), at)| (key(node), at)).collect();
    leaves.sort_unstable();
    let has_ties = leaves.windows(2).any(|pair| pair[0].0 == pair[1].0);
    (leaves.into_iter().map(|leaf| leaf.1).collect(), has_ties)
}

/// A node that compares by its name alone.
struct ByName<'a>(String, Spelled<'a>);

impl Ord for ByName<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for ByName<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ByName<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for ByName<'_> {}

/// Orders children by their least leaves. Where names repeat or lack, canonical order settles ties.
pub(super) fn sort(mut tree: Tree<Spelled<'_>>) -> Tree<Spelled<'_>> {
    let (mut leaves, has_ties) = sorted_leaves(&tree);
    if has_ties {
        tree = tree.map(|node| ByName(key(&node).into(), node)).canonical().map(|node| node.1);
        leaves = sorted_leaves(&tree).0;
    }
    let parents = parents(tree.shape());
    Links::by_least_leaf(&parents, leaves).tree(0).map(|node| take(&mut tree.values[node as usize]))
}

/// The top of the tree below any chain of lone children, and the node with three or more neighbours
/// that is nearest to the least leaf.
fn old_and_new_root(tree: &Tree<Spelled<'_>>, parents: &[u32]) -> Option<(usize, usize)> {
    let degrees: Vec<usize> = tree.shape().degrees().collect();
    // In preorder a lone child comes right after its parent.
    let fork = |from: usize| (from..degrees.len()).find(|&node| degrees[node] != 1);
    let (top, mut below) = (fork(0)?, *sorted_leaves(tree).0.first()? as usize);
    while below != top {
        let above = parents[below] as usize;
        if above == top && degrees[top] == 2 {
            let other = fork(tree.children(top).find(|&child| child != below)?)?;
            return (degrees[other] > 0).then_some((top, other));
        } else if degrees[above] > 1 {
            return Some((top, above));
        }
        below = above;
    }
    None
}

/// Whether the names of inner nodes are numbers, such as `95` or `80.5/97`, which belong to edges.
fn has_supports(tree: &Tree<Spelled<'_>>) -> bool {
    let inner = tree.iter().zip(tree.shape().degrees()).skip(1).filter(|node| node.1 > 0);
    let is_part = |byte: u8| byte.is_ascii_digit() || b"./+-eE% ".contains(&byte);
    inner.map(|node| key(node.0)).all(|name| {
        name.is_empty() || name.bytes().all(is_part) && !name.starts_with(char::is_alphabetic)
    })
}

fn first_length(rest: &str) -> Option<Cow<'_, str>> {
    NewickNode::parse(rest.as_bytes()).length
}

/// The text of the one edge that two make: `kept` with the lengths added, and the other's comments.
fn merge(kept: &str, other: &str) -> Result<String> {
    let (kept, other) = if first_length(kept).is_none() { (other, kept) } else { (kept, other) };
    let mut sum = match (first_length(kept), first_length(other)) {
        (Some(a), Some(b)) => Some(decimal::add(&a, &b).ok_or_else(|| {
            let cause = "the two lengths at the root cannot be added, since one is not a number";
            Error::syntax(cause).named([a, b].join(" + "))
        })?),
        _ => None,
    };
    let (mut merged, mut colons) = (String::new(), 0);
    for (token, word) in words(kept) {
        colons += usize::from(token == Token::Colon);
        match (token, &mut sum) {
            (Token::Word | Token::Quoted, Some(sum)) if colons == 1 => merged += &take(sum),
            _ => merged += word,
        }
    }
    merged.extend(words(other).filter(|word| word.0 == Token::Comment).map(|word| word.1));
    Ok(merged)
}

/// Hangs the tree from the fork beside its least leaf. Lengths, comments and supports stay with
/// their edges, and other names with their nodes. A tree with no fork stays as it is.
pub(super) fn unroot(mut tree: Tree<Spelled<'_>>) -> Result<Tree<Spelled<'_>>> {
    let mut parents = parents(tree.shape());
    let Some((top, root)) = old_and_new_root(&tree, &parents) else { return Ok(tree) };
    let (names_move, mut children) = (has_supports(&tree), tree.children(top).collect::<Vec<_>>());
    let nodes = &mut tree.values;
    let (before, mut path) = (take(&mut nodes[0].before), vec![root]);
    while let Some(&last) = path.last().filter(|&&last| last != top) {
        path.push(parents[last] as usize);
    }
    // Each edge on the way up is turned round, and the new root gets what the old one had.
    for pair in path.windows(2).rev() {
        let [lower, upper] = nodes.get_disjoint_mut([pair[0], pair[1]]).expect("they differ");
        core::mem::swap(&mut lower.rest, &mut upper.rest);
        if names_move {
            core::mem::swap(&mut lower.name, &mut upper.name);
        }
        parents[pair[1]] = pair[0] as u32;
    }
    parents[..top].fill(NONE);
    parents[root] = NONE;
    children.retain(|&child| parents[child] == top as u32);
    if let [only] = children[..] {
        let old = take(&mut nodes[top]);
        let is_inner = parents.get(only + 1) == Some(&(only as u32));
        nodes[only].rest = merge(&nodes[only].rest, &old.rest)?.into();
        if names_move && is_inner && nodes[only].name.is_empty() {
            nodes[only].name = old.name;
        }
        parents[only] = core::mem::replace(&mut parents[top], NONE);
    }
    let displaced = core::mem::replace(&mut nodes[root].before, before);
    nodes[root].rest.to_mut().push_str(displaced.trim());
    let mut links = Links::new(parents.len());
    for (node, &parent) in parents.iter().enumerate().rev().filter(|link| *link.1 != NONE) {
        links.prepend(parent, node as u32);
    }
    Ok(links.tree(root as u32).map(|node| take(&mut nodes[node as usize])))
}
