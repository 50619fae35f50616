//! The signs that trees say more than their topologies hold.

use alloc::string::String;
use alloc::vec::Vec;

use super::key::Key;
use super::rooting::Rooting;
use super::weight;
use crate::error::{Error, Hint, Position};
use crate::text::NewickTree;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Cause {
    Weight,
    Ancestor,
    HyPhyMark,
}

/// A doubt as plain data, since an [`Error`] cannot be cloned.
#[derive(Clone, Debug)]
struct Doubt {
    cause: Cause,
    position: Position,
    name: String,
}

/// The first doubt of each cause, and how many of them have been taken.
#[derive(Clone, Debug, Default)]
pub(super) struct Doubts {
    all: Vec<Doubt>,
    taken: usize,
}

impl Doubts {
    /// Looks at a tree that has been counted under `key`, and has brought these new taxa.
    pub fn look_at(
        &mut self,
        tree: &NewickTree,
        key: &Key,
        new_taxa: &[String],
        is_weighted: bool,
    ) {
        self.seek(Cause::Weight, tree, || {
            (!is_weighted && weight::of(tree).ok() != Some(1.0)).then(String::new)
        });
        self.seek(Cause::Ancestor, tree, || named_ancestor(tree, key));
        self.seek(Cause::HyPhyMark, tree, || new_taxa.iter().find(|name| has_mark(name)).cloned());
    }

    /// Notes the name that `find` gives, unless the cause is known.
    fn seek(&mut self, cause: Cause, tree: &NewickTree, find: impl FnOnce() -> Option<String>) {
        if self.all.iter().all(|doubt| doubt.cause != cause) {
            self.all.extend(find().map(|name| Doubt { cause, position: tree.position(), name }));
        }
    }

    pub fn take(&mut self) -> Vec<Error> {
        let first = core::mem::replace(&mut self.taken, self.all.len());
        self.all[first..].iter().map(Doubt::error).collect()
    }
}

impl Doubt {
    fn error(&self) -> Error {
        let error = match self.cause {
            Cause::Weight => Error::syntax("the trees have weights, but each is counted once")
                .hinted(Hint::Weights),
            Cause::Ancestor => Error::syntax(
                "a named node with one child, such as a sampled ancestor, is no part of a \
                topology: to count it, write it as a leaf",
            ),
            Cause::HyPhyMark => Error::syntax(
                "a mark in braces, as HyPhy puts on a branch, counts as a part of the taxon's \
                name: to ignore such marks, delete them",
            ),
        };
        error.named(&self.name).at(self.position)
    }
}

/// The name of the first node that has one, and has one child.
fn named_ancestor(tree: &NewickTree, key: &Key) -> Option<String> {
    // An inner node that is no fork has one child, or is the root that an unrooted tree loses.
    let shape = tree.shape();
    let lost = shape.node_count() - key.taxa.len() - key.forks();
    let is_only_root =
        || lost == 1 && key.rooting == Rooting::Unrooted && shape.children(0).take(3).count() == 2;
    if lost == 0 || is_only_root() || !tree.may_name_inner_node() {
        return None;
    }
    let nodes = tree.nodes();
    let mut children = alloc::vec![0u32; nodes.node_count()];
    nodes.rows().filter_map(|row| row.1).for_each(|parent| children[parent] += 1);
    let found =
        nodes.iter().zip(children).find(|(node, count)| *count == 1 && !node.name.is_empty());
    found.map(|(node, _)| node.name.clone().into())
}

/// Whether a name ends in a mark such as `{Test}`.
fn has_mark(name: &str) -> bool {
    name.ends_with('}') && name.rfind('{').is_some_and(|at| at > 0)
}
