//! A topology as the places at which its leaves join it, one after another.
//!
//! When leaf i comes there are i leaves and k inner nodes, which are numbered as they came. A place
//! below i + k is the edge above that leaf or inner node, where a new inner node is made. The k
//! places after those are the inner nodes themselves.

use alloc::vec;
use alloc::vec::Vec;

use crate::text::links::{Links, NONE};
use crate::tree::Tree;

/// Where a leaf joins the tree of those before it.
#[derive(Clone, Copy)]
pub(super) enum Place {
    AboveLeaf(u32),
    AboveInner(u32),
    Inner(u32),
}

/// What is known of the subtree of a node.
#[derive(Clone, Copy)]
struct Subtree {
    /// The least leaf, and the least of another child, which made this node.
    least: u32,
    maker: u32,
    /// The maker of the highest fork in the child that has the least leaf, or 0 if it has none.
    below: u32,
}

/// The places of the leaves from 1 on. `leaves` has each node's leaf number or [`NONE`], and `order`
/// has each node before its parent. Nodes of one child, and those with no leaf, leave no trace.
pub(super) fn places(
    parents: &[u32],
    leaves: &[u32],
    leaf_count: usize,
    order: impl Iterator<Item = usize> + Clone,
) -> Vec<Place> {
    let subtree = |&least: &u32| Subtree { least, maker: NONE, below: 0 };
    let mut subtrees: Vec<Subtree> = leaves.iter().map(subtree).collect();
    // For each maker, the fork that was just below its own when it came, by that fork's maker.
    let mut below = vec![NONE; leaf_count];
    let mut places = vec![Place::AboveLeaf(0); leaf_count];
    for node in order.clone() {
        let own = subtrees[node];
        let mut top = own.below;
        if own.maker != NONE {
            // No fork is passed twice, since the new one now stands for those that came after it.
            while top > own.maker {
                top = below[top as usize];
            }
            places[own.maker as usize] =
                if top == 0 { Place::AboveLeaf(own.least) } else { Place::AboveInner(top) };
            (below[own.maker as usize], top) = (top, own.maker);
        }
        if let Some(parent) = subtrees.get_mut(parents[node] as usize) {
            parent.maker = parent.maker.min(parent.least.max(own.least));
            if own.least < parent.least {
                (parent.least, parent.below) = (own.least, top);
            }
        }
    }
    if below.iter().skip(1).any(|&fork| fork == NONE) {
        for node in order {
            let least = subtrees[node].least;
            match subtrees.get(parents[node] as usize) {
                Some(parent) if least > parent.maker && least != NONE => {
                    places[least as usize] = Place::Inner(parent.maker);
                }
                _ => {}
            }
        }
    }
    // From here on `below` has the number of each maker's fork.
    let mut forks = 0;
    for leaf in 1..leaf_count {
        below[leaf] = forks;
        forks += u32::from(!matches!(places[leaf], Place::Inner(_)));
        if let Place::AboveInner(fork) | Place::Inner(fork) = &mut places[leaf] {
            *fork = below[*fork as usize];
        }
    }
    places.drain(..leaf_count.min(1));
    places
}

/// The tree that grows from these places, with children in the order of their least leaves. Its
/// values are the leaves' numbers, and larger numbers at inner nodes. If it is `hung`, the tree is
/// that of the leaves from 1 on, and leaf 0 is one more child of its root.
pub(super) fn grow(places: &[Place], leaf_count: u32, hung: bool) -> Tree<u32> {
    let first = u32::from(hung && leaf_count > 1);
    let mut parents = Vec::with_capacity(2 * leaf_count as usize);
    parents.resize(leaf_count as usize, NONE);
    let mut root = first;
    for (leaf, &place) in (first as usize + 1..).zip(places) {
        let below = match place {
            Place::AboveLeaf(other) => first + other,
            Place::AboveInner(fork) => leaf_count + fork,
            Place::Inner(fork) => {
                parents[leaf] = leaf_count + fork;
                continue;
            }
        };
        let fork = parents.len() as u32;
        let above = core::mem::replace(&mut parents[below as usize], fork);
        parents.push(above);
        (parents[leaf], root) = (fork, if below == root { fork } else { root });
    }
    if first == 1 && leaf_count == 2 {
        (parents, root) = (vec![2, 2, NONE], 2);
    } else if first == 1 {
        parents[0] = root;
    }
    Links::by_least_leaf(&parents, 0..leaf_count).tree(root)
}
