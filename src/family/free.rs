//! The family of shapes with no root.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, TABLED_INDEX_SLOWNESS};
use crate::error::Result;
use crate::limits::Limit;
use crate::rank::FreeShapes;
use crate::text::newick::write;
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{FreeTree, OrderedTree, Tree};

/// Shapes with no root and no order, at about 1.56 bits a node. n counts all nodes.
///
/// In text the root is a node like any other, even if it has two children. Every encoding is an
/// exact rank, so [`Limit::Unordered`] applies.
///
/// ```
/// use treerank::{Family, Free};
///
/// let trees: Vec<_> = Free.list(4)?.map(|tree| tree.to_string()).collect();
/// assert_eq!(trees, ["(,,);", "((),);"]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Free;

family!(Free, "free", FreeTree);

impl Scheme for Free {
    type Value = FreeTree;
    type Items = FreeShapes;

    const LEAST: usize = 1;
    const SIZE_LIMIT: Option<Limit> = Some(Limit::Unordered);
    const INDEX_SLOWNESS: u64 = TABLED_INDEX_SLOWNESS;

    fn items(&self) -> &FreeShapes {
        &FreeShapes
    }

    fn growth(&self) -> (u64, u64) {
        (1, 1)
    }

    fn size_of(&self, tree: &FreeTree) -> Result<usize> {
        Ok(tree.0.node_count())
    }

    fn to_item<'a>(&self, tree: &'a FreeTree) -> Cow<'a, OrderedTree> {
        Cow::Borrowed(&tree.0)
    }

    fn to_tree(&self, _: usize, shape: OrderedTree) -> FreeTree {
        FreeTree(shape)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * n
    }

    fn read_own(&self, _: Form, with: &mut Readers, input: &mut Input) -> Result<Next<FreeTree>> {
        with.newick.tree(input)?.and_then(|tree| Ok(FreeTree::new(tree.shape())))
    }

    fn write_own(_: Form, tree: &FreeTree) -> String {
        write::bare(tree.0.steps())
    }

    fn diagram(tree: &FreeTree) -> Result<Vec<Tree<Mark>>> {
        Ok(Mark::none(tree.0.clone()))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> FreeTree {
        FreeTree::new(&OrderedTree(seed::word(2, seed::MOST_UNORDERED - 1, seed)))
    }
}
