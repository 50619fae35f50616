//! The family of labeled d-ary trees.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Exact, Mark, Scheme, forms, label_bits};
use crate::error::Result;
use crate::rank::{Digits, lehmer};
use crate::text::newick::write;
use crate::text::{Form, Input, Next, Readers, lists};
use crate::tree::{LabeledTree, Tree, check_arity, check_same_arity};

/// d-ary trees with all nodes labeled, ranked as their permutations. n counts the inner nodes.
///
/// ```
/// use treerank::{Family, Labeled};
///
/// assert_eq!(Labeled::new(2)?.unrank(2, 22u8)?.to_string(), "((3,2)1,4)0;");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Labeled {
    arity: usize,
}

family!(Labeled, "labeled" with arity, LabeledTree);

impl Labeled {
    /// The family of this arity, which is 2 or more.
    pub fn new(arity: usize) -> Result<Self> {
        check_arity(arity).map(|()| Self { arity })
    }

    /// The number of children that each inner node has.
    pub fn arity(&self) -> usize {
        self.arity
    }
}

impl Scheme for Labeled {
    type Value = LabeledTree;
    type Items = Digits;

    const FORMS: &[Form] = forms![Newick, Perm];

    fn items(&self) -> &Digits {
        &Digits::Falling
    }

    fn growth(&self) -> (u64, u64) {
        (self.arity as u64, 1)
    }

    fn item_size(&self, n: usize) -> usize {
        self.arity.saturating_mul(n)
    }

    fn size_of(&self, tree: &LabeledTree) -> Result<usize> {
        check_same_arity(self.arity, tree.arity()).map(|()| tree.kids().len() / self.arity)
    }

    fn to_item<'a>(&self, tree: &'a LabeledTree) -> Cow<'a, Vec<u32>> {
        Cow::Owned(lehmer::encode(tree.to_permutation().0))
    }

    fn to_tree(&self, _: usize, digits: Vec<u32>) -> LabeledTree {
        LabeledTree::from_sprouts(self.arity, &lehmer::decode(digits))
    }

    fn natural_bits(&self, n: u64) -> u64 {
        let places = self.arity as u64 * n;
        places + label_bits(n) + label_bits(places + 1 - n)
    }

    fn slowness(&self, _: Exact) -> u64 {
        (self.arity as u64).div_ceil(8)
    }

    fn read_own(
        &self,
        form: Form,
        with: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<LabeledTree>> {
        if form == Form::Perm {
            return input.read_line(true, |line, limits| {
                LabeledTree::from_permutation(self.arity, &line.permutation(limits)?)
            });
        }
        let build = |labels: &_| LabeledTree::from_tree(self.arity, labels);
        with.newick.tree(input)?.and_then(|tree| tree.with_labels(build))
    }

    fn write_own(form: Form, tree: &LabeledTree) -> String {
        if form == Form::Perm {
            lists::write_permutation(&tree.to_permutation(), 0)
        } else {
            write::labeled(&tree.to_tree())
        }
    }

    fn diagram(tree: &LabeledTree) -> Result<Vec<Tree<Mark>>> {
        Ok(Mark::all(tree.to_tree()))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> LabeledTree {
        let (arity, seed) = seed::arity(seed);
        LabeledTree::from_sprouts(arity, seed::permutation(arity, seed).as_slice())
    }
}
