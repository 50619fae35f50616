//! The family of binary shapes whose children have no order.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, TABLED_INDEX_SLOWNESS};
use crate::error::Result;
use crate::limits::Limit;
use crate::rank::BinaryShapes;
use crate::text::newick::write;
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{BinaryTree, Tree, UnorderedBinaryTree};

/// Binary shapes whose children have no order, at about 1.31 bits a leaf. n counts the leaves.
///
/// The rank is Furnas's, counted from 0: the comb is first, and the most balanced tree last. Every
/// encoding is an exact rank, so [`Limit::Unordered`] applies.
///
/// ```
/// use treerank::{Family, UnorderedBinary};
///
/// assert_eq!(UnorderedBinary.count(8)?, 23u8.into());
/// assert_eq!(UnorderedBinary.rank(&"(((,),(,)),((,),(,)));".parse()?)?, 22u8.into());
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct UnorderedBinary;

family!(UnorderedBinary, "unordered-binary", UnorderedBinaryTree);

impl Scheme for UnorderedBinary {
    type Value = UnorderedBinaryTree;
    type Items = BinaryShapes;

    const LEAST: usize = 1;
    const SIZE_LIMIT: Option<Limit> = Some(Limit::Unordered);
    const INDEX_SLOWNESS: u64 = TABLED_INDEX_SLOWNESS;

    fn items(&self) -> &BinaryShapes {
        &BinaryShapes
    }

    fn growth(&self) -> (u64, u64) {
        (2, 1)
    }

    fn size_of(&self, tree: &UnorderedBinaryTree) -> Result<usize> {
        Ok(tree.0.leaf_count())
    }

    fn to_item<'a>(&self, tree: &'a UnorderedBinaryTree) -> Cow<'a, BinaryTree> {
        Cow::Borrowed(&tree.0)
    }

    fn to_tree(&self, _: usize, shape: BinaryTree) -> UnorderedBinaryTree {
        UnorderedBinaryTree(shape)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * (n - 1)
    }

    fn read_own(
        &self,
        _: Form,
        with: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<UnorderedBinaryTree>> {
        with.newick.tree(input)?.and_then(|tree| {
            Ok(UnorderedBinaryTree::new(&tree.with_shape(BinaryTree::from_ordered)?))
        })
    }

    fn write_own(_: Form, tree: &UnorderedBinaryTree) -> String {
        write::bare(tree.0.steps())
    }

    fn diagram(tree: &UnorderedBinaryTree) -> Result<Vec<Tree<Mark>>> {
        Ok(Mark::none(tree.0.to_ordered()))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> UnorderedBinaryTree {
        UnorderedBinaryTree::new(&BinaryTree::from_word(seed::word(
            2,
            seed::MOST_UNORDERED - 1,
            seed,
        )))
    }
}
