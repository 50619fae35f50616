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

/// Stands for a subtree's fork where it has none. Leaf 0 comes first, and so makes no fork.
const NO_FORK: u32 = 0;

/// What is known of the subtree of a node, from the children that have been seen.
///
/// A fork is an inner node of the topology. Its *maker* is the leaf whose coming made it: the least
/// leaf of all its children but the one with the very least. Until the forks are numbered, each goes
/// by its maker, so a smaller one is an older one.
#[derive(Clone, Copy)]
struct Subtree {
    least: u32,
    /// [`NONE`] if fewer than two children have a leaf, so that the node is no fork.
    maker: u32,
    /// The highest fork in the child that has the least leaf.
    fork_below: u32,
}

impl Subtree {
    /// Takes in a child with this least leaf and this highest fork.
    fn adopt(&mut self, least: u32, highest_fork: u32) {
        self.maker = self.maker.min(self.least.max(least));
        if least < self.least {
            (self.least, self.fork_below) = (least, highest_fork);
        }
    }
}

/// The places of all leaves, as they are worked out from the finished tree.
struct History {
    subtrees: Vec<Subtree>,
    /// For each maker, the fork that was just below its own when it came. [`NONE`] for other leaves.
    was_below: Vec<u32>,
    places: Vec<Place>,
}

/// The places of the leaves from 1 on. `leaves` has each node's leaf number or [`NONE`], and `order`
/// has each node before its parent. Nodes of one child, and those with no leaf, leave no trace.
pub(super) fn places(
    parents: &[u32],
    leaves: &[u32],
    leaf_count: usize,
    order: impl Iterator<Item = usize> + Clone,
) -> Vec<Place> {
    let subtree = |&least: &u32| Subtree { least, maker: NONE, fork_below: NO_FORK };
    let mut history = History {
        subtrees: leaves.iter().map(subtree).collect(),
        was_below: vec![NONE; leaf_count],
        places: vec![Place::AboveLeaf(0); leaf_count],
    };
    history.place_makers(parents, order.clone());
    if history.was_below.iter().skip(1).any(|&fork| fork == NONE) {
        history.place_joiners(parents, order);
    }
    history.numbered()
}

impl History {
    /// Places each leaf that made a fork: above the part of the fork's first child that was there.
    fn place_makers(&mut self, parents: &[u32], order: impl Iterator<Item = usize>) {
        for node in order {
            let Subtree { least, maker, fork_below } = self.subtrees[node];
            let mut highest_fork = fork_below;
            if maker != NONE {
                // Go down past the younger forks. None is passed twice, since this one now stands
                // for them.
                let mut older = fork_below;
                while older > maker {
                    older = self.was_below[older as usize];
                }
                self.places[maker as usize] = match older {
                    NO_FORK => Place::AboveLeaf(least),
                    fork => Place::AboveInner(fork),
                };
                (self.was_below[maker as usize], highest_fork) = (older, maker);
            }
            if let Some(parent) = self.subtrees.get_mut(parents[node] as usize) {
                parent.adopt(least, highest_fork);
            }
        }
    }

    /// Places each leaf that began the third or a later child of a fork: at the fork itself.
    fn place_joiners(&mut self, parents: &[u32], order: impl Iterator<Item = usize>) {
        for node in order {
            let least = self.subtrees[node].least;
            if let Some(parent) = self.subtrees.get(parents[node] as usize)
                && least > parent.maker
                && least != NONE
            {
                self.places[least as usize] = Place::Inner(parent.maker);
            }
        }
    }

    /// The places from leaf 1 on, with the forks numbered as they came and not by their makers.
    fn numbered(self) -> Vec<Place> {
        let Self { was_below: mut number_by_maker, mut places, .. } = self;
        let mut forks = 0;
        for (leaf, place) in places.iter_mut().enumerate().skip(1) {
            number_by_maker[leaf] = forks;
            forks += u32::from(!matches!(place, Place::Inner(_)));
            if let Place::AboveInner(fork) | Place::Inner(fork) = place {
                *fork = number_by_maker[*fork as usize];
            }
        }
        places.drain(..places.len().min(1));
        places
    }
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
