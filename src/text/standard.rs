//! `FromStr` and `Display`: each type in its usual form, under the default limits.

use core::fmt;
use core::str::FromStr;

use super::table::{self, Tables};
use super::{Input, Line, NewickTree, Next, Scanner, lists, write};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::tree::{
    BinaryTree, DaryTree, IncreasingTree, LabeledTree, OrderedTree, Permutation, Phylogeny,
    RootedTree, Twintree,
};

fn only<T>(text: &str, next: impl FnMut(&mut Input) -> Result<Next<T>>) -> Result<T> {
    Input::whole(text, Limits::new()).only(next)
}

fn newick(text: &str) -> Result<NewickTree> {
    let mut scanner = Scanner::default();
    only(text, |input| scanner.tree(input))
}

/// What `read` makes of a text of one line, which may be empty.
pub(super) fn line<T>(text: &str, read: fn(&Line, &Limits) -> Result<T>) -> Result<T> {
    only(text, |input| input.read_line(true, read))
}

macro_rules! from_str {
    ($($tree:ty: $read:expr;)*) => {$(
        impl FromStr for $tree {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                let read: fn(&str) -> Result<Self> = $read;
                read(text)
            }
        }
    )*};
}

from_str! {
    NewickTree: newick;
    OrderedTree: |text| Ok(newick(text)?.shape);
    BinaryTree: |text| newick(text)?.with_shape(Self::from_ordered);
    Permutation: |text| line(text, Line::permutation);
    IncreasingTree: |text| newick(text)?.with_labels(Self::from_tree);
    RootedTree: |text| newick(text)?.with_labels(Self::from_tree);
    Phylogeny: |text| Ok(Self::from_newick(&newick(text)?)?.0);
    Twintree: |text| {
        let mut tables = Tables::default();
        only(text, |input| tables.next(input))
    };
}

macro_rules! display {
    ($($tree:ty: $write:expr;)*) => {$(
        impl fmt::Display for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let write: fn(&Self) -> alloc::string::String = $write;
                f.pad(&write(self))
            }
        }
    )*};
}

display! {
    OrderedTree: |tree| write::newick(tree.steps(), |_, _| Ok(()));
    BinaryTree: |tree| write::newick(tree.steps(), |_, _| Ok(()));
    DaryTree: |tree| write::newick(tree.steps(), |_, _| Ok(()));
    Permutation: |order| lists::write_permutation(order, 0);
    LabeledTree: |tree| write::labeled(&tree.to_tree());
    IncreasingTree: |tree| write::labeled(&tree.to_tree());
    RootedTree: |tree| write::labeled(&tree.to_tree());
    Phylogeny: |tree| tree.newick(|leaf| leaf);
    Twintree: table::write;
}
