//! A list of taxa, and the keys of the trees over it.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::growth;
use super::key::Key;
use super::rooting::Rooting;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::text::NewickTree;
use crate::text::links::{self, NONE};
use crate::text::names::{Names, underscored};
use crate::text::newick::write::{self, Quoted};

/// A list of distinct names, which gives a key to each topology over any of them.
///
/// Two trees have the same key exactly when they have the same topology, the same taxa and the same
/// [`Rooting`]. A key never changes between releases, nor when names are added to the end of the
/// list. It does not hold the names, so store the list beside the keys: under another list it gives
/// another tree. It has no checksum.
///
/// In names a blank equals an underscore. For a tree from NEXUS letter case does not count either,
/// unless the list has names that differ in nothing else.
///
/// ```
/// use treerank::topology::{Rooting, Taxa};
///
/// let taxa = Taxa::from_names(["ash", "elm", "fir", "red oak", "yew"])?;
/// let key = taxa.key(&"(yew:1,(red_oak,ash,elm):2);".parse()?, Rooting::Rooted)?;
/// assert_eq!(key.len(), 3);
/// assert_eq!(taxa.tree(&key)?.to_string(), "((ash,elm,'red oak'),yew);");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Taxa {
    names: Names,
    /// Each name as Newick writes it.
    quoted: Vec<String>,
    limits: Limits,
}

/// A tree's nodes in preorder: each one's parent, and its taxon or [`NONE`].
struct Nodes {
    parents: Vec<u32>,
    taxa: Vec<u32>,
}

impl Taxa {
    /// An empty list, under the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// The list of these names, in this order. It fails on one that is empty or repeated, or that
    /// Newick cannot hold.
    pub fn from_names(names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut taxa = Self::new();
        for name in names {
            if !taxa.push(name.as_ref())? {
                return Err(Error::from(ErrorKind::RepeatedName).named(name.as_ref()));
            }
        }
        Ok(taxa)
    }

    /// This list under other limits. [`Limit::Nodes`] bounds the list, and each tree.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The names in order, each as it was first spelled.
    pub fn names(&self) -> &[String] {
        self.names.spellings()
    }

    /// The place of a name in the list, from 0.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.names.find(name).map(|number| number as usize)
    }

    /// Adds the names of a tree's leaves that the list lacks to its end, in sorted order.
    pub fn add_leaves(&mut self, tree: &NewickTree) -> Result<()> {
        let new = self.new_names(tree);
        let added = new.spellings().iter().try_for_each(|name| self.push(name).map(drop));
        added.map_err(|error| error.at(tree.position()))
    }

    /// The names of a tree's leaves that the list lacks, in sorted order.
    fn new_names(&self, tree: &NewickTree) -> Names {
        let mut new: Vec<String> = Vec::new();
        tree.each_leaf(|_, name| {
            let is_new = !name.is_empty() && tree.find_leaf(name, &self.names).is_none();
            new.extend(is_new.then(|| name.into()));
        });
        new.sort_by(|a, b| underscored(a).cmp(&underscored(b)));
        let mut names = Names::default();
        new.iter().for_each(|name| _ = names.add(name));
        names
    }

    /// Fails unless a name can be the `nth` of the list, from 1.
    fn check(&self, name: &str, nth: usize) -> Result<()> {
        if name.is_empty() {
            return Err(Error::syntax("a taxon has no name"));
        }
        Quoted::check(name)?;
        self.limits.check(Limit::Nodes, nth as u64)
    }

    /// Adds a name, and tells whether it is new.
    fn push(&mut self, name: &str) -> Result<bool> {
        self.check(name, self.quoted.len() + 1)?;
        let is_new = self.names.add(name).1;
        self.quoted.extend(is_new.then(|| Quoted(name).to_string()));
        Ok(is_new)
    }

    /// The key of a tree's topology. It fails on a leaf that has no name, one that is not in the
    /// list, and one that is repeated. [`Error::name`] has the name.
    pub fn key(&self, tree: &NewickTree, rooting: Rooting) -> Result<Vec<u8>> {
        Ok(self.known_key(tree, rooting)?.to_bytes())
    }

    pub(super) fn known_key(&self, tree: &NewickTree, rooting: Rooting) -> Result<Key> {
        key_of(tree, self.nodes(tree, |name| tree.find_leaf(name, &self.names))?, rooting)
    }

    /// Adds a tree's new names, and gives its key. The names are added last, so that a tree that
    /// fails leaves the list as it was, in time that does not depend on the list's length.
    pub(super) fn add_and_key(&mut self, tree: &NewickTree, rooting: Rooting) -> Result<Key> {
        let (new, known) = (self.new_names(tree), self.quoted.len());
        for (nth, name) in (known + 1..).zip(new.spellings()) {
            self.check(name, nth).map_err(|error| error.at(tree.position()))?;
        }
        let taxon = |name: &str| {
            tree.find_leaf(name, &self.names).or_else(|| Some(known as u32 + new.find(name)?))
        };
        let key = key_of(tree, self.nodes(tree, taxon)?, rooting)?;
        new.spellings().iter().try_for_each(|name| self.push(name).map(drop))?;
        Ok(key)
    }

    fn nodes(&self, tree: &NewickTree, taxon: impl Fn(&str) -> Option<u32>) -> Result<Nodes> {
        let count = tree.shape().node_count();
        self.limits.check(Limit::Nodes, count as u64).map_err(|error| error.at(tree.position()))?;
        let (mut taxa, mut fault) = (vec![NONE; count], None);
        tree.each_leaf(|node, name| match taxon(name) {
            Some(taxon) => taxa[node] = taxon,
            None => _ = fault.get_or_insert((node, name.is_empty())),
        });
        match fault {
            Some((node, true)) => Err(tree.blame(node, Error::syntax("this leaf has no name"))),
            Some((node, false)) => Err(tree.blame(node, ErrorKind::UnknownName.into())),
            None => Ok(Nodes { parents: links::parents(tree.shape()), taxa }),
        }
    }

    /// The tree of a key, with children in the order of their first taxa in the list. An unrooted
    /// one hangs from the node beside its first taxon. It has a mark only where [`Rooting::of`]
    /// needs one. Bytes that [`key`](Self::key) cannot give are refused.
    pub fn tree(&self, key: &[u8]) -> Result<NewickTree> {
        let Key { rooting, taxa, places } = Key::from_bytes(key, self.quoted.len(), &self.limits)?;
        let tree = growth::grow(&places, taxa.len() as u32, rooting == Rooting::Unrooted);
        let mut text = write::newick(tree.shape().steps(), |node, out| {
            let taxon = taxa.get(tree.values()[node] as usize);
            out.push_str(taxon.map_or("", |&taxon| &self.quoted[taxon as usize]));
            Ok(())
        });
        match (rooting, tree.children(0).nth(2)) {
            (Rooting::Rooted, Some(_)) => text.insert_str(0, "[&R] "),
            (Rooting::Unrooted, None) => text.insert_str(0, "[&U] "),
            _ => {}
        }
        Ok(NewickTree::written(text, tree.into_parts().0))
    }
}

/// The key of a tree with these nodes. It fails on a taxon that is repeated.
fn key_of(tree: &NewickTree, nodes: Nodes, rooting: Rooting) -> Result<Key> {
    let Nodes { mut parents, taxa: mut leaves } = nodes;
    let taxa = rank_leaves(&mut leaves)
        .map_err(|node| tree.blame(node, ErrorKind::RepeatedName.into()))?;
    let places = match rooting {
        Rooting::Rooted => growth::places(&parents, &leaves, taxa.len(), (0..parents.len()).rev()),
        Rooting::Unrooted => {
            let order = hang_from_first_leaf(&mut parents, &mut leaves);
            let order = order.iter().map(|&at| at as usize);
            growth::places(&parents, &leaves, taxa.len() - 1, order)
        }
    };
    Ok(Key { rooting, taxa, places })
}

/// Replaces each leaf's taxon by its place among those present, and gives those in order. The error
/// is a node whose taxon an earlier one has.
fn rank_leaves(leaves: &mut [u32]) -> Result<Vec<u32>, usize> {
    let present = || leaves.iter().zip(0u32..).filter(|leaf| *leaf.0 != NONE);
    // Most trees have the first taxa of the list, which need no sorting.
    let mut seen = vec![false; present().count()];
    let mut is_new = |taxon: u32| {
        seen.get_mut(taxon as usize).is_some_and(|seen| !core::mem::replace(seen, true))
    };
    if present().all(|leaf| is_new(*leaf.0)) {
        return Ok((0..seen.len() as u32).collect());
    }
    let mut sorted: Vec<(u32, u32)> = present().map(|(&taxon, node)| (taxon, node)).collect();
    sorted.sort_unstable();
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(pair[1].1 as usize);
    }
    (0..).zip(&sorted).for_each(|(rank, leaf)| leaves[leaf.1 as usize] = rank);
    Ok(sorted.into_iter().map(|leaf| leaf.0).collect())
}

/// Makes leaf 0 the root and no leaf, and numbers the others from 0. Gives the nodes in an order
/// that has each before its parent.
fn hang_from_first_leaf(parents: &mut [u32], leaves: &mut [u32]) -> Vec<u32> {
    let mut path = Vec::new();
    let mut node = leaves.iter().position(|&leaf| leaf == 0).map_or(NONE, |node| node as u32);
    leaves.iter_mut().filter(|leaf| **leaf != NONE).for_each(|leaf| *leaf = leaf.wrapping_sub(1));
    while node != NONE {
        let above = core::mem::replace(&mut parents[node as usize], *path.last().unwrap_or(&NONE));
        path.push(core::mem::replace(&mut node, above));
    }
    // The path runs up, and so backwards in preorder.
    let mut on_path = path.iter().peekable();
    let mut order = Vec::with_capacity(parents.len());
    order
        .extend((0..parents.len() as u32).rev().filter(|node| on_path.next_if_eq(&node).is_none()));
    order.extend(path.iter().rev());
    order
}
