//! The family of permutations.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, forms, label_bits};
use crate::error::Result;
use crate::rank::{Digits, lehmer};
use crate::text::{Form, Input, Line, Next, Readers, lists};
use crate::tree::{IncreasingTree, Permutation, Tree};

/// Permutations of n items, ranked in lexicographic order.
///
/// ```
/// use treerank::{Family, Permutations};
///
/// assert_eq!(Permutations.rank(&"3 2 0 1".parse()?)?, 22u8.into());
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Permutations;

family!(Permutations, "permutation", Permutation);

impl Scheme for Permutations {
    type Value = Permutation;
    type Items = Digits;

    const FORMS: &[Form] = forms![Perm];

    fn items(&self) -> &Digits {
        &Digits::Falling
    }

    fn growth(&self) -> (u64, u64) {
        (1, 0)
    }

    fn size_of(&self, order: &Permutation) -> Result<usize> {
        Ok(order.len())
    }

    fn to_item<'a>(&self, order: &'a Permutation) -> Cow<'a, Vec<u32>> {
        Cow::Owned(lehmer::encode(order.0.clone()))
    }

    fn to_tree(&self, _: usize, digits: Vec<u32>) -> Permutation {
        Permutation(lehmer::decode(digits))
    }

    fn natural_bits(&self, n: u64) -> u64 {
        label_bits(n)
    }

    fn read_own(&self, _: Form, _: &mut Readers, input: &mut Input) -> Result<Next<Permutation>> {
        input.read_line(true, Line::permutation)
    }

    fn write_own(_: Form, order: &Permutation) -> String {
        lists::write_permutation(order, 0)
    }

    fn diagram(tree: &Permutation) -> Result<Vec<Tree<Mark>>> {
        // Its increasing tree, in which node k is item k − 1.
        let nodes = IncreasingTree::from_permutation(tree)?.to_tree();
        Ok(alloc::vec![nodes.map(|node| node.checked_sub(1).map_or(Mark::Blank, Mark::Label))])
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> Permutation {
        seed::permutation(1, seed)
    }
}
