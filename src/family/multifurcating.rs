//! The family of rooted trees of any arity on labeled leaves.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, TABLED_INDEX_SLOWNESS, label_bits, leaves_newick};
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::rank::Joins;
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{MultifurcatingTree, Tree};

/// Rooted trees on n labeled leaves, whose other nodes have two or more children, in no order.
///
/// Leaves are numbered in the order of their names, as in every family with named leaves. Every
/// encoding is an exact rank, so [`Limit::Unordered`] applies. For [`Limit::Nodes`], each tree
/// counts as a binary one with its leaves.
///
/// ```
/// use treerank::{Family, Multifurcating};
///
/// let trees: Vec<_> = Multifurcating.list(3)?.map(|tree| tree.to_string()).collect();
/// assert_eq!(trees, ["(0,1,2);", "((0,2),1);", "(0,(1,2));", "((0,1),2);"]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Multifurcating;

family!(Multifurcating, "multifurcating", MultifurcatingTree);

impl Scheme for Multifurcating {
    type Value = MultifurcatingTree;
    type Items = Joins;

    const LEAST: usize = 1;
    const SIZE_LIMIT: Option<Limit> = Some(Limit::Unordered);
    const INDEX_SLOWNESS: u64 = TABLED_INDEX_SLOWNESS;

    fn items(&self) -> &Joins {
        &Joins
    }

    fn growth(&self) -> (u64, u64) {
        (2, 1)
    }

    fn size_of(&self, tree: &MultifurcatingTree) -> Result<usize> {
        Ok(tree.leaf_count())
    }

    fn to_item<'a>(&self, tree: &'a MultifurcatingTree) -> Cow<'a, Vec<u32>> {
        Cow::Borrowed(&tree.0)
    }

    fn to_tree(&self, _: usize, places: Vec<u32>) -> MultifurcatingTree {
        MultifurcatingTree(places)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * (2 * n - 1) + label_bits(n)
    }

    fn read_own(
        &self,
        _: Form,
        with: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<MultifurcatingTree>> {
        with.newick.tree(input)?.and_then(|tree| {
            if let Some(node) = tree.shape().degrees().position(|degree| degree == 1) {
                return Err(tree.blame(node, MultifurcatingTree::only_child()));
            }
            let leaves = with.leaves.number(&tree, input)?;
            if tree.marked_rooted() == Some(false) {
                let cause = "this tree is marked [&U] for unrooted, but this family has a root";
                input.doubt(Error::syntax(cause).at(tree.position()));
            }
            MultifurcatingTree::join(tree.shape(), &leaves)
        })
    }

    fn write_own(_: Form, tree: &MultifurcatingTree) -> String {
        leaves_newick(tree.split())
    }

    fn diagram(tree: &MultifurcatingTree) -> Result<Vec<Tree<Mark>>> {
        let (shape, leaves) = tree.split();
        Ok(Mark::leaves(shape, leaves))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> MultifurcatingTree {
        let digits = seed::digits(crate::rank::Digits::Equal, 1, 1, seed);
        let mut inner = 0;
        let place = |(leaves, digit): (u32, u32)| {
            let place = digit % (leaves + 2 * inner);
            inner += u32::from(place >= inner);
            place
        };
        MultifurcatingTree((1..seed::MOST_UNORDERED as u32).zip(digits).map(place).collect())
    }
}
