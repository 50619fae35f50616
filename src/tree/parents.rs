//! Parent arrays, with [`NONE`] at the root: the common ground of the labeled trees.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::builder::TreeBuilder;
use super::shape::Step;
use super::valued::Tree;
use crate::error::{ErrorKind, Result, check_capacity, check_range};

/// No node, in an array of node ids.
pub(crate) const NONE: u32 = u32::MAX;

/// Collects a parent array, and checks that each parent is a node.
pub(super) fn collect(parents: impl IntoIterator<Item = Option<u32>>) -> Result<Vec<u32>> {
    let (mut all, mut largest) = (Vec::new(), None);
    for parent in parents {
        check_capacity(all.len() + 1)?;
        largest = largest.max(parent);
        all.push(parent.unwrap_or(NONE));
    }
    if let Some(parent) = largest {
        check_range(parent.into(), 0, all.len() as u64 - 1)?;
    }
    Ok(all)
}

pub(super) fn public(parents: &[u32]) -> impl ExactSizeIterator<Item = Option<u32>> {
    parents.iter().map(|&parent| Some(parent).filter(|&parent| parent != NONE))
}

/// Checks that there is one root, and that every node leads to it.
pub(super) fn check_tree(parents: &[u32]) -> Result<()> {
    let mut roots = (0..parents.len()).filter(|&node| parents[node] == NONE);
    let first = roots.next().ok_or(ErrorKind::NoRoot)?;
    if let Some(second) = roots.next() {
        return Err(ErrorKind::TwoRoots { first, second }.into());
    }
    peel(parents, 1, |_| {}).map_or(Ok(()), |node| Err(ErrorKind::Cycle { node }.into()))
}

/// The nodes whose climbs are loaded together, and how far up at the most.
const BATCH: usize = 512;
const GENERATIONS: usize = 16;
/// A tree of up to this many nodes stays in a near cache.
const CACHED: usize = 1 << 15;

/// A climb in [`peel`] waits for one cache miss after another. Walking the climbs of a batch side
/// by side first, with no branch on what is loaded, lets their misses overlap.
fn load_climbs(nodes: &[(u32, u32)], arity: u32, batch: Range<usize>) {
    let (mut climbs, mut len) = ([NONE; BATCH], 0);
    for &(link, children) in &nodes[batch.clone()] {
        climbs[len] = link;
        len += usize::from(children == 0);
    }
    let mut parents = [(NONE, 0); BATCH];
    for _ in 0..GENERATIONS {
        for (parent, link) in parents.iter_mut().zip(&mut climbs[..len]) {
            *link /= arity;
            *parent = nodes.get(*link as usize).copied().unwrap_or((NONE, 0));
        }
        let mut going_on = 0;
        for (at, &(link, children)) in parents[..len].iter().enumerate() {
            let goes_on = (children == 1) & ((climbs[at] as usize) < batch.end);
            climbs[going_on] = link;
            going_on += usize::from(goes_on);
        }
        len = going_on;
    }
    core::hint::black_box(climbs);
}

/// Removes the least leaf until none is left but the root, and tells `removed` each one's link.
/// A link is `arity` times the parent, plus the node's place under it.
/// Returns the first node that still has a child, which is on a cycle.
pub(super) fn peel(links: &[u32], arity: u32, mut removed: impl FnMut(u32)) -> Option<usize> {
    // Each node's link and its number of children, side by side to share a cache line.
    let mut nodes: Vec<_> = links.iter().map(|&link| (link, 0u32)).collect();
    for &link in links.iter().filter(|&&link| link != NONE) {
        nodes[(link / arity) as usize].1 += 1;
    }
    for start in (0..nodes.len()).step_by(BATCH) {
        let batch = start..nodes.len().min(start + BATCH);
        if nodes.len() > CACHED {
            load_climbs(&nodes, arity, batch.clone());
        }
        for least in batch {
            let mut node = least;
            // A parent that has just become a leaf goes next only if the scan has passed it.
            while node <= least
                && let (link, 0) = nodes[node]
                && link != NONE
            {
                removed(link);
                node = (link / arity) as usize;
                nodes[node].1 -= 1;
            }
        }
    }
    nodes.iter().position(|node| node.1 > 0)
}

/// How often each of `nodes` nodes stands in `parents`.
pub(super) fn child_counts(nodes: usize, parents: &[u32]) -> Vec<u32> {
    let mut children = vec![0; nodes];
    for &parent in parents.iter().filter(|&&parent| parent != NONE) {
        children[parent as usize] += 1;
    }
    children
}

/// The tree of a valid parent array, with children in increasing order.
pub(super) fn to_tree(parents: &[u32]) -> Tree<u32> {
    // Each node's first child and next sibling, side by side to share a cache line.
    let mut links = vec![(NONE, NONE); parents.len()];
    let mut node = NONE;
    for (child, &parent) in parents.iter().enumerate().rev() {
        match parent {
            NONE => node = child as u32,
            _ => links[child].1 = core::mem::replace(&mut links[parent as usize].0, child as u32),
        }
    }
    let mut builder = TreeBuilder::new();
    let mut siblings = Vec::new();
    loop {
        if node != NONE {
            builder.open(node);
            let (first, next) = links[node as usize];
            siblings.push(next);
            node = first;
        } else if let Some(next) = siblings.pop() {
            builder.close();
            node = next;
        } else {
            return builder.finish_balanced();
        }
    }
}

/// The parent array of a tree whose values are its labels 0, 1, 2, … in any order.
pub(super) fn from_tree(tree: &Tree<u32>) -> Result<Vec<u32>> {
    super::permutation::check_distinct(&tree.values, 0, tree.node_count())?;
    let mut parents = vec![NONE; tree.node_count()];
    for (node, parent) in by_preorder(tree).enumerate() {
        if let Some(parent) = parent {
            parents[tree.values[node] as usize] = tree.values[parent];
        }
    }
    Ok(parents)
}

/// Each node's parent, in preorder and by preorder number.
pub(super) fn by_preorder<T>(tree: &Tree<T>) -> impl Iterator<Item = Option<usize>> {
    let (mut open, mut entered) = (Vec::new(), 0u32);
    tree.shape.steps().filter_map(move |step| {
        if step == Step::Leave {
            open.pop();
            return None;
        }
        let parent = open.last().map(|&parent| parent as usize);
        open.push(entered);
        entered += 1;
        Some(parent)
    })
}
