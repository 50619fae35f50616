//! What a family must say about itself.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::diagram::Mark;
use crate::coder::adaptive::shape::Answers;
use crate::coder::exact::FixedCode;
use crate::error::{ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::rank::Numbering;
use crate::text::{Form, Input, Next, Readers};
use crate::tree::{Tree, Word};

/// The word, digits or paths of a scheme's tree.
pub(crate) type Item<S> = <<S as Scheme>::Items as Numbering>::Item;

/// Work whose cost is not linear.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Exact {
    Count,
    Rank,
}

/// For a family whose counts are in a table. Without `std` each count builds the table again.
pub(crate) const TABLED_INDEX_SLOWNESS: u64 = if cfg!(feature = "std") { 1 } else { 4 };

/// A family, as the bijection between its trees and some *items*: words, strings of digits or the
/// like, which `rank/` can number and `coder/exact/` can code.
pub(crate) trait Scheme {
    /// The family's type of tree.
    type Value;
    /// The kind of its items.
    type Items: FixedCode;

    /// The least size.
    const LEAST: usize = 0;
    /// The family's own text forms, the usual one first, and then those that all have.
    const FORMS: &[Form] = forms![Newick];
    /// How the shape model sees the items, for a family whose records may use it.
    const MODEL: Option<Model<Self>> = None;
    /// A limit on n for everything, if even a bit string is not linear work.
    const SIZE_LIMIT: Option<Limit> = None;
    /// An index sums the counts of all smaller sizes, so its limit is divided by this.
    const INDEX_SLOWNESS: u64 = 50;

    /// The numbering of its items.
    fn items(&self) -> &Self::Items;

    /// (a, b) such that a tree of size `LEAST` + k has a·k + b nodes.
    fn growth(&self) -> (u64, u64);

    /// The size of the items of the trees of size `n`.
    fn item_size(&self, n: usize) -> usize {
        n
    }

    /// A tree's size n. It fails on a tree of another arity.
    fn size_of(&self, tree: &Self::Value) -> Result<usize>;

    /// The item of a tree. Its rank is the tree's.
    fn to_item<'a>(&self, tree: &'a Self::Value) -> Cow<'a, Item<Self>>;

    /// The inverse of `to_item`. Every item of the size has a tree.
    fn to_tree(&self, n: usize, item: Item<Self>) -> Self::Value;

    /// The bits of the natural encoding: the shape's word, and labels of a fixed width.
    fn natural_bits(&self, n: u64) -> u64;

    /// By how much [`Limit::Exact`] is divided, so that it bounds the same time at any arity.
    fn slowness(&self, _: Exact) -> u64 {
        1
    }

    /// The next tree in one of the family's own forms.
    fn read_own(
        &self,
        form: Form,
        readers: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<Self::Value>>;

    /// A tree in one of the family's own forms.
    fn write_own(form: Form, tree: &Self::Value) -> String;

    /// The plain trees that show a tree.
    fn diagram(tree: &Self::Value) -> Result<Vec<Tree<Mark>>>;

    /// The tree that a fuzzer's bytes stand for.
    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> Self::Value;

    /// Checks that there are trees of size `n`.
    fn check_least(&self, n: usize) -> Result<()> {
        if n < Self::LEAST {
            return Err(ErrorKind::SizeTooSmall { n, least: Self::LEAST }.into());
        }
        Ok(())
    }

    /// Checks that there are trees of size `n`, and that they may be made.
    #[inline]
    fn check_size(&self, n: usize, limits: &Limits) -> Result<()> {
        self.check_least(n)?;
        Self::SIZE_LIMIT.map_or(Ok(()), |limit| limits.check(limit, n as u64))?;
        limits.check(Limit::Nodes, self.nodes(n))
    }

    /// The nodes in a tree of size `n`.
    #[inline]
    fn nodes(&self, n: usize) -> u64 {
        let (each, first) = self.growth();
        ((n - Self::LEAST) as u64).saturating_mul(each).saturating_add(first)
    }

    /// The largest size that passes `check_size`, if any does.
    fn most_size(&self, limits: &Limits) -> usize {
        let (each, first) = self.growth();
        let most = (limits.get(Limit::Nodes) as u64).saturating_sub(first) / each;
        (most as usize + Self::LEAST).min(Self::SIZE_LIMIT.map_or(usize::MAX, |l| limits.get(l)))
    }
}

pub(crate) struct Model<S: Scheme + ?Sized> {
    pub answers: Answers,
    pub word: fn(&S::Value) -> &Word,
    pub tree: fn(Word) -> S::Value,
}

/// A family's own forms, and then those that every family has. What has Newick also has the forms
/// that are read into it.
macro_rules! forms {
    (Newick $(, $own:ident)*) => {{
        use Form::*;
        &[Newick, $($own,)* Rank, Bits, Blob, Record, Edges, Brackets]
    }};
    ($($own:ident),*) => {
        &[$(Form::$own,)* Form::Rank, Form::Bits, Form::Blob, Form::Record]
    };
}
pub(crate) use forms;

/// The bits of `count` labels that are told apart among themselves.
pub(crate) fn label_bits(count: u64) -> u64 {
    count * u64::from(count.next_power_of_two().ilog2())
}
