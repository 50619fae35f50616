//! The family of increasing trees, and its counts by each statistic.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, forms, label_bits};
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::rank::{Digits, lehmer, statistics};
use crate::text::newick::write;
use crate::text::{Form, Input, Line, Next, Readers, lists};
use crate::tree::{IncreasingTree, Tree};

/// Increasing trees, ranked as their permutations. n counts the nodes but the root.
///
/// ```
/// use treerank::{Increasing, Limits};
///
/// let by_width = Increasing.count_by_width(4, Limits::new())?;
/// assert_eq!(by_width, [0u8, 1, 11, 11, 1].map(Into::into));
/// assert_eq!(Increasing::cumulative(&by_width), [0u8, 1, 12, 23, 24].map(Into::into));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Increasing;

family!(Increasing, "increasing", IncreasingTree);

impl Increasing {
    /// At index k ≤ n, the trees with k leaves. n may be at most [`Limit::Exact`] / 50.
    pub fn count_by_width(&self, n: usize, limits: Limits) -> Result<Vec<BigUint>> {
        limits.check_fraction(Limit::Exact, n, 50).map(|()| statistics::by_width(n))
    }

    /// At index k ≤ n, the trees whose last run up has k steps. n may be at most
    /// [`Limit::Exact`] / 50.
    pub fn count_by_last_up_run(&self, n: usize, limits: Limits) -> Result<Vec<BigUint>> {
        limits.check_fraction(Limit::Exact, n, 50).map(|()| statistics::by_branch(n))
    }

    /// At index k ≤ n, the trees of height k. n may be at most [`Limit::Exact`] / 400.
    pub fn count_by_height(&self, n: usize, limits: Limits) -> Result<Vec<BigUint>> {
        limits.check_fraction(Limit::Exact, n, 400).map(|()| statistics::by_height(n))
    }

    /// At `[w][h]`, both at most n, the trees of width w and height h. n may be at most
    /// [`Limit::Exact`] / 1250.
    pub fn count_by_shape(&self, n: usize, limits: Limits) -> Result<Vec<Vec<BigUint>>> {
        limits.check_fraction(Limit::Exact, n, 1250)?;
        let by_height = statistics::by_shape(n);
        Ok((0..=n).map(|width| by_height.iter().map(|row| row[width].clone()).collect()).collect())
    }

    /// From the counts of the trees whose statistic is k, those of the trees where it is at most k.
    pub fn cumulative(counts: &[BigUint]) -> Vec<BigUint> {
        let mut sum = BigUint::ZERO;
        let add = |count| {
            sum += count;
            sum.clone()
        };
        counts.iter().map(add).collect()
    }
}

impl Scheme for Increasing {
    type Value = IncreasingTree;
    type Items = Digits;

    const FORMS: &[Form] = forms![Newick, Perm, Caterpillar, Parents];

    fn items(&self) -> &Digits {
        &Digits::Falling
    }

    fn growth(&self) -> (u64, u64) {
        (1, 1)
    }

    fn size_of(&self, tree: &IncreasingTree) -> Result<usize> {
        Ok(tree.power())
    }

    fn to_item<'a>(&self, tree: &'a IncreasingTree) -> Cow<'a, Vec<u32>> {
        Cow::Owned(lehmer::encode(tree.to_permutation().0))
    }

    fn to_tree(&self, _: usize, digits: Vec<u32>) -> IncreasingTree {
        IncreasingTree::from_items(&lehmer::decode(digits))
    }

    fn natural_bits(&self, n: u64) -> u64 {
        2 * n + label_bits(n)
    }

    fn read_own(
        &self,
        form: Form,
        with: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<IncreasingTree>> {
        match form {
            Form::Perm => input.read_line(true, |line, limits| {
                IncreasingTree::from_permutation(&line.permutation(limits)?)
            }),
            Form::Caterpillar => input.read_line(true, Line::caterpillar),
            Form::Parents => with.newick.parents.one(input, IncreasingTree::from_parents),
            _ => with.newick.tree(input)?.and_then(|t| t.with_labels(IncreasingTree::from_tree)),
        }
    }

    fn write_own(form: Form, tree: &IncreasingTree) -> String {
        match form {
            Form::Perm => lists::write_permutation(&tree.to_permutation(), 1),
            Form::Caterpillar => tree.to_caterpillar(),
            Form::Parents => lists::write_parents(tree.parents()),
            _ => write::labeled(&tree.to_tree()),
        }
    }

    fn diagram(tree: &IncreasingTree) -> Result<Vec<Tree<Mark>>> {
        Ok(Mark::all(tree.to_tree()))
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> IncreasingTree {
        IncreasingTree::from_items(seed::permutation(1, seed).as_slice())
    }
}
