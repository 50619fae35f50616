//! The family of rooted shapes whose children have no order.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, TABLED_INDEX_SLOWNESS};
use crate::error::Result;
use crate::limits::Limit;
use crate::rank::RootedShapes;
use crate::text::newick::write;
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{OrderedTree, Tree, UnorderedTree};

/// Rooted shapes whose children have no order, at about 1.56 bits a node. n counts all nodes.
///
/// They are ranked in [canonical order](OrderedTree::canonical), from the star to the path. Every
/// encoding is an exact rank, so [`Limit::Unordered`] applies.
///
/// ```
/// use treerank::{Family, Unordered};
///
/// assert_eq!(Unordered.count(12)?, 4766u16.into());
/// assert_eq!(Unordered.encode(&"(,(,));".parse()?)?, Unordered.encode(&"((,),);".parse()?)?);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Unordered;

family!(Unordered, "unordered", UnorderedTree);

impl Scheme for Unordered {
    type Value = UnorderedTree;
    type Items = RootedShapes;

    const LEAST: usize = 1;
    const SIZE_LIMIT: Option<Limit> = Some(Limit::Unordered);
    const INDEX_SLOWNESS: u64 = TABLED_INDEX_SLOWNESS;

    fn items(&self) -> &RootedShapes {
        &RootedShapes
    }

    fn growth(&self) -> (u64, u64) {
        (1, 1)
    }

    fn size_of(&self, tree: &UnorderedTree) -> Result<usize> {
        Ok(tree.0.node_count())
    }

    fn to_item<'a>(&self, tree: &'a UnorderedTree) -> Cow<'a, OrderedTree> {
        Cow::Borrowed(&tree.0)
    }

    fn to_tree(&self, _: usize, shape: OrderedTree) -> UnorderedTree {
        UnorderedTree(shape)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * n
    }

    fn read_own(
        &self,
        _: Form,
        with: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<UnorderedTree>> {
        with.newick.tree(input)?.and_then(|tree| Ok(UnorderedTree::new(tree.shape())))
    }

    fn write_own(_: Form, tree: &UnorderedTree) -> String {
        write::bare(tree.0.steps())
    }

    fn diagram(tree: &UnorderedTree) -> Result<Vec<Tree<Mark>>> {
        Ok(Mark::none(tree.0.clone()))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> UnorderedTree {
        UnorderedTree::new(&OrderedTree(seed::word(2, seed::MOST_UNORDERED - 1, seed)))
    }
}
