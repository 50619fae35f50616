//! The family of phylogenies.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, label_bits};
use crate::error::{Error, Hint, Result};
use crate::rank::Digits;
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{Phylogeny, Tree};

/// Rooted binary trees on n labeled leaves, ranked by where each leaf joins those before it.
///
/// ```
/// use treerank::{Family, Phylogenies};
///
/// let one = Phylogenies.encode(&"((ash,elm),oak);".parse()?)?;
/// assert_eq!(one, Phylogenies.encode(&"(oak:2,(elm:1,ash:1):1);".parse()?)?);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Phylogenies;

family!(Phylogenies, "phylogeny", Phylogeny);

impl Scheme for Phylogenies {
    type Value = Phylogeny;
    type Items = Digits;

    const LEAST: usize = 1;

    fn items(&self) -> &Digits {
        &Digits::Odd
    }

    fn growth(&self) -> (u64, u64) {
        (2, 1)
    }

    fn size_of(&self, tree: &Phylogeny) -> Result<usize> {
        Ok(tree.leaf_count())
    }

    fn to_item<'a>(&self, tree: &'a Phylogeny) -> Cow<'a, Vec<u32>> {
        Cow::Borrowed(&tree.0)
    }

    fn to_tree(&self, _: usize, digits: Vec<u32>) -> Phylogeny {
        Phylogeny(digits)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * (n - 1) + label_bits(n)
    }

    fn read_own(&self, _: Form, with: &mut Readers, input: &mut Input) -> Result<Next<Phylogeny>> {
        with.newick.tree(input)?.and_then(|tree| {
            let shape = tree.binary_shape(with.leaves.unrooted)?;
            let phylogeny = Phylogeny::join(&shape, &with.leaves.number(&tree, input)?)?;
            if with.leaves.unrooted {
                return Ok(phylogeny.rooted_at_first_leaf());
            } else if tree.marked_rooted() == Some(false) {
                let cause = "this tree is marked [&U] for unrooted, but is read as rooted";
                input.doubt(Error::syntax(cause).at(tree.position()).hinted(Hint::Unrooted));
            }
            Ok(phylogeny)
        })
    }

    fn write_own(_: Form, tree: &Phylogeny) -> String {
        tree.newick(|leaf| leaf)
    }

    fn diagram(tree: &Phylogeny) -> Result<Vec<Tree<Mark>>> {
        let (shape, leaves) = tree.split();
        Ok(Mark::leaves(shape.to_ordered(), leaves))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> Phylogeny {
        Phylogeny(seed::digits(Digits::Odd, 1, 1, seed))
    }
}
