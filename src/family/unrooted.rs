//! The family of unrooted binary trees on labeled leaves.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, label_bits, leaves_newick};
use crate::error::{Error, ErrorKind, Result};
use crate::rank::Digits;
use crate::text::{Form, Input, NewickTree, Next, Readers};
use crate::tree::{BinaryTree, OrderedTree, Phylogeny, Tree, UnrootedTree};

/// Trees with no root on n labeled leaves, in which every other node has three neighbours.
///
/// A tree ranks as the [phylogeny](crate::Phylogenies) that hangs from leaf 0, and its names are
/// numbered in the same way. In text the root may be an inner node with three children, a point on
/// an edge with two, or a named leaf with one.
///
/// ```
/// use treerank::{Family, Unrooted};
///
/// let one = Unrooted.encode(&"(ash,elm,(oak,yew));".parse()?)?;
/// assert_eq!(one, Unrooted.encode(&"(oak,(yew,(elm,ash)));".parse()?)?);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Unrooted;

family!(Unrooted, "unrooted", UnrootedTree);

/// The shape with its root on an edge. A root with one child becomes the last leaf.
fn rooted_shape(tree: &NewickTree) -> Result<BinaryTree> {
    let mut degrees: Vec<_> = tree.shape().degrees().collect();
    let is_wrong = |&(node, &degree): &(usize, &usize)| match node {
        0 => degree > 3,
        _ => degree != 0 && degree != 2,
    };
    if let Some((node, &children)) = degrees.iter().enumerate().find(is_wrong) {
        return Err(tree.blame(node, ErrorKind::WrongDegree { node, children, arity: 2 }.into()));
    }
    match degrees[0] {
        1 => {
            degrees[0] = 2;
            degrees.push(0);
        }
        3 => drop(degrees.splice(..1, [2, 2])),
        _ => {}
    }
    BinaryTree::from_degrees(degrees)
}

/// The tree with its root's name on the last leaf of `shape`.
fn with_root_as_leaf(tree: &NewickTree, shape: OrderedTree) -> Result<NewickTree> {
    let mut names = tree.nodes().map(|node| node.name).values;
    let root = core::mem::take(&mut names[0]);
    names.push(root);
    NewickTree::labeled(Tree::new(shape, names)?, tree.position(), |name| (name.clone(), None))
}

impl Scheme for Unrooted {
    type Value = UnrootedTree;
    type Items = Digits;

    const LEAST: usize = UnrootedTree::LEAST_LEAVES;

    fn items(&self) -> &Digits {
        &Digits::Odd
    }

    fn growth(&self) -> (u64, u64) {
        (2, 4)
    }

    fn item_size(&self, n: usize) -> usize {
        n - 1
    }

    fn size_of(&self, tree: &UnrootedTree) -> Result<usize> {
        Ok(tree.leaf_count())
    }

    fn to_item<'a>(&self, tree: &'a UnrootedTree) -> Cow<'a, Vec<u32>> {
        Cow::Borrowed(&tree.0.0)
    }

    fn to_tree(&self, _: usize, digits: Vec<u32>) -> UnrootedTree {
        UnrootedTree(Phylogeny(digits))
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * (n - 2) + label_bits(n - 1)
    }

    fn read_own(
        &self,
        _: Form,
        with: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<UnrootedTree>> {
        with.newick.tree(input)?.and_then(|mut tree| {
            let shape = rooted_shape(&tree)?;
            // A tree that is refused must not fix the numbers of the names.
            let placed = |error: Error| error.at(tree.position());
            self.check_least(shape.leaf_count()).map_err(placed)?;
            if shape.leaf_count() > tree.shape().leaf_count() {
                tree = with_root_as_leaf(&tree, shape.to_ordered())?;
            }
            UnrootedTree::new(&Phylogeny::join(&shape, &with.leaves.number(&tree, input)?)?)
        })
    }

    fn write_own(_: Form, tree: &UnrootedTree) -> String {
        leaves_newick(tree.split())
    }

    fn diagram(tree: &UnrootedTree) -> Result<Vec<Tree<Mark>>> {
        let (shape, leaves) = tree.split();
        Ok(Mark::leaves(shape, leaves))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> UnrootedTree {
        // The third leaf needs a digit, though it has only one place to go.
        let seed = [&[0], seed].concat();
        UnrootedTree(Phylogeny(seed::digits(Digits::Odd, 1, 1, &seed)))
    }
}
