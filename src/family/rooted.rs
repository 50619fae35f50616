//! The family of parent arrays.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, forms, label_bits};
use crate::error::Result;
use crate::rank::Digits;
use crate::text::newick::write;
use crate::text::{Form, Input, Next, Readers, lists};
use crate::tree::{RootedTree, Tree};

/// Parent arrays of n nodes, ranked by their Prüfer codes.
///
/// ```
/// use treerank::{Family, Form, Rooted};
///
/// let tree = Rooted.parse("-1 0 1 1 3", Form::Parents)?;
/// assert_eq!(Rooted.encode(&tree)?.len(), 2);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rooted;

family!(Rooted, "rooted", RootedTree);

impl Scheme for Rooted {
    type Value = RootedTree;
    type Items = Digits;

    const LEAST: usize = 1;
    const FORMS: &[Form] = forms![Newick, Parents];

    fn items(&self) -> &Digits {
        &Digits::Equal
    }

    fn growth(&self) -> (u64, u64) {
        (1, 1)
    }

    fn size_of(&self, tree: &RootedTree) -> Result<usize> {
        Ok(tree.node_count())
    }

    fn to_item<'a>(&self, tree: &'a RootedTree) -> Cow<'a, Vec<u32>> {
        Cow::Owned(tree.to_prufer())
    }

    fn to_tree(&self, _: usize, digits: Vec<u32>) -> RootedTree {
        RootedTree::from_prufer(&digits)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * n + label_bits(n)
    }

    fn read_own(
        &self,
        form: Form,
        with: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<RootedTree>> {
        if form == Form::Parents {
            return with.newick.parents.one(input, RootedTree::from_parents);
        }
        with.newick.tree(input)?.and_then(|tree| tree.with_labels(RootedTree::from_tree))
    }

    fn write_own(form: Form, tree: &RootedTree) -> String {
        if form == Form::Parents {
            lists::write_parents(tree.parents())
        } else {
            write::labeled(&tree.to_tree())
        }
    }

    fn diagram(tree: &RootedTree) -> Result<Vec<Tree<Mark>>> {
        Ok(Mark::all(tree.to_tree()))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> RootedTree {
        RootedTree::from_prufer(&seed::digits(Digits::Equal, 1, 1, seed))
    }
}
