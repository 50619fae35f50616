//! From Newick to the tree types, and phylogenies back to Newick with their names.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{Display, Write};

use super::tree::NewickTree;
use super::write::{self, Quoted};
use crate::error::{Error, ErrorKind, Hint, Result, check_length};
use crate::tree::{BinaryTree, OrderedTree, Phylogeny, Tree};

impl NewickTree {
    /// What `build` makes of the shape. An error gets the place of the node at fault.
    pub(crate) fn with_shape<T>(&self, build: impl FnOnce(&OrderedTree) -> Result<T>) -> Result<T> {
        build(&self.shape).map_err(|error| match *error.kind() {
            ErrorKind::WrongDegree { node, .. } => self.blame(node, error),
            _ => error.at(self.position),
        })
    }

    /// What `build` makes of the tree whose values are the numbers that its nodes have as names.
    pub(crate) fn with_labels<T>(&self, build: impl FnOnce(&Tree<u32>) -> Result<T>) -> Result<T> {
        let labels = self.map(|node, _| node.name.parse::<u32>().ok());
        if let Some(node) = labels.iter().position(Option::is_none) {
            return Err(
                self.blame(node, Error::syntax("each node needs a whole number as its name"))
            );
        }
        let labels = labels.map(Option::unwrap_or_default);
        self.with_shape(|_| {
            build(&labels).map_err(|error| {
                let label = match *error.kind() {
                    ErrorKind::OutOfRange { value: label, .. }
                    | ErrorKind::RepeatedLabel { label } => label,
                    ErrorKind::NotIncreasing { node, .. } => node as u64,
                    _ => return error,
                };
                let node = labels.iter().rposition(|&other| u64::from(other) == label);
                self.blame(node.unwrap_or(0), error).named("")
            })
        })
    }

    /// The binary shape. If the tree is `unrooted`, its root may have three children.
    pub(crate) fn binary_shape(&self, unrooted: bool) -> Result<BinaryTree> {
        if !unrooted {
            return self.with_shape(BinaryTree::from_ordered).map_err(|error| {
                let three_way =
                    matches!(error.kind(), ErrorKind::WrongDegree { node: 0, children: 3, .. });
                error.hinted(three_way.then_some(Hint::Unrooted))
            });
        }
        let mut degrees: Vec<usize> = self.shape.degrees().collect();
        let three_way = degrees[0] == 3;
        let fault = degrees.iter().skip(three_way.into()).position(|&d| d != 0 && d != 2);
        if let Some(node) = fault.map(|at| at + usize::from(three_way)) {
            let kind = ErrorKind::WrongDegree { node, children: degrees[node], arity: 2 };
            return Err(self.blame(node, kind.into()));
        }
        if three_way {
            degrees.splice(..1, [2, 2]);
        }
        BinaryTree::from_degrees(degrees)
    }

    /// Each leaf's number, from left to right, and the names by number.
    pub(super) fn numbered_leaves(&self) -> Result<(Vec<u32>, Vec<String>)> {
        let nodes = self.map(|node, leaf| leaf.then_some(node.name)).values.into_iter().enumerate();
        let leaves = nodes.filter_map(|(node, name)| Some((name?, node as u32))).zip(0u32..);
        let mut leaves: Vec<((Cow<'_, str>, u32), u32)> = leaves.collect();
        // Sorted as text, 10 would come before 2, and our own output would not read back.
        let count = leaves.len();
        let number = |name: &str| {
            let plain = name == "0" || !name.starts_with(['0', '+']);
            name.parse().ok().filter(|&number: &usize| plain && number < count)
        };
        match leaves.iter().all(|leaf| number(&leaf.0.0).is_some()) {
            true => leaves.sort_by_cached_key(|leaf| number(&leaf.0.0)),
            false => leaves.sort_unstable(),
        }
        if let Some(((_, node), _)) = leaves.first().filter(|leaf| leaf.0.0.is_empty()) {
            return Err(self.blame(*node as usize, Error::syntax("this leaf has no name")));
        }
        if let Some(pair) = leaves.windows(2).find(|pair| pair[0].0.0 == pair[1].0.0) {
            return Err(self.blame(pair[1].0.1 as usize, ErrorKind::RepeatedName.into()));
        }
        let mut numbers = vec![0; count];
        (0..).zip(&leaves).for_each(|(number, leaf)| numbers[leaf.1 as usize] = number);
        Ok((numbers, leaves.into_iter().map(|leaf| leaf.0.0.into_owned()).collect()))
    }
}

impl Phylogeny {
    /// The topology of a binary Newick tree, and its leaves' names by number.
    ///
    /// Names are numbered in byte order, unless they are exactly the numbers from 0 to n − 1, which
    /// stand for themselves. Lengths and inner nodes' names are ignored.
    ///
    /// ```
    /// use treerank::Phylogeny;
    ///
    /// let (tree, names) = Phylogeny::from_newick(&"(oak:2,(elm:1,ash:1):1);".parse()?)?;
    /// assert_eq!(tree.to_string(), "((0,1),2);");
    /// assert_eq!(tree.to_newick(&names)?, "((ash,elm),oak);");
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn from_newick(tree: &NewickTree) -> Result<(Self, Vec<String>)> {
        Self::named(tree, &tree.binary_shape(false)?)
    }

    /// Like [`from_newick`](Self::from_newick), for an unrooted tree, whose root may have three
    /// children. The result is [rooted at the first name](Self::rooted_at_first_leaf).
    pub fn from_unrooted_newick(tree: &NewickTree) -> Result<(Self, Vec<String>)> {
        let (rooted, names) = Self::named(tree, &tree.binary_shape(true)?)?;
        Ok((rooted.rooted_at_first_leaf(), names))
    }

    fn named(tree: &NewickTree, shape: &BinaryTree) -> Result<(Self, Vec<String>)> {
        let (leaves, names) = tree.numbered_leaves()?;
        Ok((Self::join(shape, &leaves)?, names))
    }

    /// Newick with leaf k named `names[k]`, and children ordered by their least leaf.
    pub fn to_newick(&self, names: &[impl AsRef<str>]) -> Result<String> {
        check_length("names, one for each leaf", self.leaf_count(), names.len())?;
        names.iter().try_for_each(|name| Quoted::check(name.as_ref()))?;
        Ok(self.newick(|leaf| Quoted(names[leaf as usize].as_ref()).to_string()))
    }

    pub(crate) fn newick<D: Display>(&self, name: impl Fn(u32) -> D) -> String {
        let (shape, leaves) = self.split();
        let mut leaves = leaves.into_iter();
        write::newick(shape.steps(), |node, out| match shape.0.bits().get(node) {
            true => Ok(()),
            false => leaves.next().map_or(Ok(()), |leaf| write!(out, "{}", name(leaf))),
        })
    }
}
