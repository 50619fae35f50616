//! Rows, pages and samples of trees of bytes, and of Newick trees.

use alloc::vec::Vec;

use super::flat::Flat;
use super::newick;
use super::packer::Packer;
use super::page::PageWriter;
use super::train::Trainer;
use crate::error::Result;
use crate::limits::Limits;
use crate::text::NewickTree;
use crate::tree::Tree;

impl Flat {
    /// What [`Packer::pack_tree`] packs.
    pub fn from_tree(tree: &Tree<impl AsRef<[u8]>>, limits: Limits) -> Result<Self> {
        Self::build(|flat| flat.add_tree(tree, limits))
    }

    /// What [`Packer::pack_newick`] packs.
    pub fn from_newick(tree: &NewickTree, limits: Limits) -> Result<Self> {
        Self::build(|flat| newick::flatten(tree, flat, limits))
    }
}

impl Packer<'_> {
    /// The row of a tree with any bytes at each node, at any depth. If they are all UTF-8, it is
    /// also the row of that `Tree<String>`.
    pub fn pack_tree(&self, tree: &Tree<impl AsRef<[u8]>>) -> Result<Vec<u8>> {
        self.pack_with(|flat| flat.add_tree(tree, self.limits))
    }

    /// The tree whose row is all of `row`.
    pub fn unpack_tree(&self, row: &[u8]) -> Result<Tree<Vec<u8>>> {
        self.unpack_with(row, |value| value.to_tree())
    }

    /// The row of a tree with its names, lengths and comments, each as it is written. A tree that
    /// has only names gives the row of that `Tree<String>`. A tree from NEXUS comes back as plain
    /// Newick, in whose names letter case counts.
    ///
    /// ```
    /// use treerank::pack::Packer;
    ///
    /// let text = "[&R]((ash:1,'wych elm':2.50[old])90:1,oak:3);";
    /// let row = Packer::new().pack_newick(&text.parse()?)?;
    /// assert_eq!(Packer::new().unpack_newick(&row)?.to_string(), text);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn pack_newick(&self, tree: &NewickTree) -> Result<Vec<u8>> {
        self.pack_with(|flat| newick::flatten(tree, flat, self.limits))
    }

    /// The tree whose row is all of `row`.
    pub fn unpack_newick(&self, row: &[u8]) -> Result<NewickTree> {
        self.unpack_with(row, |value| value.to_newick())
    }

    /// The page of some trees.
    pub fn pack_page_trees<'a, T: AsRef<[u8]> + 'a>(
        &self,
        trees: impl IntoIterator<Item = &'a Tree<T>>,
    ) -> Result<Vec<u8>> {
        self.pack_page_with(trees, |tree, flat| flat.add_tree(tree, self.limits))
    }

    /// All trees of a page.
    pub fn unpack_page_trees(&self, page: &[u8]) -> Result<Vec<Tree<Vec<u8>>>> {
        self.unpack_page_with(page, |value| value.to_tree())
    }
}

impl PageWriter<'_> {
    /// Like [`push_flat`](Self::push_flat), for what [`Packer::pack_tree`] takes.
    pub fn push_tree(&mut self, tree: &Tree<impl AsRef<[u8]>>) -> Result<bool> {
        self.push_with(|flat, limits| flat.add_tree(tree, limits))
    }

    /// Like [`push_flat`](Self::push_flat), for what [`Packer::pack_newick`] takes.
    pub fn push_newick(&mut self, tree: &NewickTree) -> Result<bool> {
        self.push_with(|flat, limits| newick::flatten(tree, flat, limits))
    }
}

impl Trainer {
    /// Adds a sample of what [`Packer::pack_tree`] will get.
    pub fn add_tree(&mut self, tree: &Tree<impl AsRef<[u8]>>) -> Result<()> {
        self.add_with(|flat, limits| flat.add_tree(tree, limits))
    }

    /// Adds a sample of what [`Packer::pack_newick`] will get.
    pub fn add_newick(&mut self, tree: &NewickTree) -> Result<()> {
        self.add_with(|flat, limits| newick::flatten(tree, flat, limits))
    }
}
