//! The one list of the families, and choosing one by its name.

use core::fmt;
use core::str::FromStr;

use super::api::Family;
use super::define::Named;
use crate::codec::Scheme;
use crate::error::{Error, Result};
use crate::text::Form;
use crate::tree::check_arity;

/// Calls a macro with every family and its type of tree.
macro_rules! for_all_families {
    ($apply:ident) => {
        $apply! {
            Binary: BinaryTree,
            Ordered: OrderedTree,
            Dary: DaryTree,
            Permutations: Permutation,
            Labeled: LabeledTree,
            Increasing: IncreasingTree,
            Rooted: RootedTree,
            Phylogenies: Phylogeny,
            Twintrees: Twintree,
            Unordered: UnorderedTree,
            Free: FreeTree,
            UnorderedBinary: UnorderedBinaryTree,
            Multifurcating: MultifurcatingTree,
            Unrooted: UnrootedTree
        }
    };
}
#[cfg(any(feature = "serde", feature = "arbitrary"))]
pub(crate) use for_all_families;

/// A family that is chosen while the program runs, by a name such as `binary` or `dary:3`.
///
/// | Name | Family | Trees | n counts | How many |
/// |---|---|---|---|---|
/// | `binary` | [`Binary`](crate::Binary) | binary shapes | inner nodes | Catalan(n) |
/// | `ordered` | [`Ordered`](crate::Ordered) | shapes of any arity | all nodes | Catalan(n − 1) |
/// | `dary:D` | [`Dary`](crate::Dary) | d-ary shapes | inner nodes | binom(dn, n) / ((d − 1)n + 1) |
/// | `permutation` | [`Permutations`](crate::Permutations) | permutations | items | n! |
/// | `labeled:D` | [`Labeled`](crate::Labeled) | d-ary, with all nodes labeled | inner nodes | (dn)! |
/// | `increasing` | [`Increasing`](crate::Increasing) | each child above its parent | nodes but the root | n! |
/// | `rooted` | [`Rooted`](crate::Rooted) | parent arrays | all nodes | nⁿ⁻¹ |
/// | `phylogeny` | [`Phylogenies`](crate::Phylogenies) | rooted binary, leaves labeled | leaves | (2n − 3)!! |
/// | `twintree` | [`Twintrees`](crate::Twintrees) | twintrees | nodes | Baxter(n) |
/// | `unordered` | [`Unordered`](crate::Unordered) | rooted shapes, children in no order | all nodes | OEIS A000081 |
/// | `free` | [`Free`](crate::Free) | shapes with no root | all nodes | OEIS A000055 |
/// | `unordered-binary` | [`UnorderedBinary`](crate::UnorderedBinary) | binary shapes, children in no order | leaves | OEIS A001190 |
/// | `multifurcating` | [`Multifurcating`](crate::Multifurcating) | rooted, of any arity, leaves labeled | leaves | OEIS A000311 |
/// | `unrooted` | [`Unrooted`](crate::Unrooted) | binary with no root, leaves labeled | leaves | (2n − 5)!! |
///
/// ```
/// use treerank::{BigUint, Family, FamilyName, FamilyVisitor};
///
/// struct Count(usize);
///
/// impl FamilyVisitor for Count {
///     type Output = treerank::Result<BigUint>;
///     fn visit<F: Family>(self, family: F) -> Self::Output { family.count(self.0) }
/// }
///
/// assert_eq!("dary:3".parse::<FamilyName>()?.visit(Count(3))?, 12u8.into());
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FamilyName {
    /// The name without its arity. It is one of the list.
    stem: &'static str,
    arity: Option<usize>,
    forms: &'static [Form],
}

/// Work that can be done on any family, for [`FamilyName::visit`].
pub trait FamilyVisitor {
    /// What the work gives.
    type Output;

    /// Does the work.
    fn visit<F: Family>(self, family: F) -> Self::Output;
}

const LEAST_ARITY: usize = 2;

macro_rules! list {
    ($($family:ident: $tree:ident),*) => {
        impl FamilyName {
            /// Every family. Those that take an arity have the arity 2.
            pub const ALL: &[Self] = &[$(Self::of::<super::$family>()),*];

            /// Gives the family to `visitor`.
            pub fn visit<V: FamilyVisitor>(self, visitor: V) -> V::Output {
                $(if self.stem == super::$family::NAME {
                    let family = super::$family::with_arity(self.arity.unwrap_or(LEAST_ARITY));
                    return visitor.visit(family.expect("the arity has been checked"));
                })*
                unreachable!("every name is made from the list")
            }
        }
    };
}
for_all_families!(list);

impl FamilyName {
    const fn of<F: Named>() -> Self {
        let arity = if F::HAS_ARITY { Some(LEAST_ARITY) } else { None };
        Self { stem: F::NAME, arity, forms: <F as Scheme>::FORMS }
    }

    /// The name without its arity.
    pub fn stem(self) -> &'static str {
        self.stem
    }

    /// The arity, if the family takes one.
    pub fn arity(self) -> Option<usize> {
        self.arity
    }

    /// The family's text forms, the usual one first.
    pub fn forms(self) -> &'static [Form] {
        self.forms
    }
}

impl FromStr for FamilyName {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let (stem, arity) = name.split_once(':').map_or((name, None), |(a, b)| (a, Some(b)));
        let listed = Self::ALL.iter().find(|listed| listed.stem == stem);
        match listed.map(|&listed| (listed, listed.arity, arity)) {
            Some((listed, None, None)) => Ok(listed),
            Some((listed, Some(_), arity)) => {
                let arity = arity.and_then(|arity| arity.parse().ok());
                let missing = || Error::syntax("give the arity as a number after a colon");
                let arity = arity.ok_or_else(|| missing().named(name))?;
                check_arity(arity).map(|()| Self { arity: Some(arity), ..listed })
            }
            _ => Err(Error::syntax("not the name of a family").named(name)),
        }
    }
}

impl fmt::Display for FamilyName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.arity {
            Some(arity) => f.pad(&alloc::format!("{}:{arity}", self.stem)),
            None => f.pad(self.stem),
        }
    }
}

impl fmt::Debug for FamilyName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FamilyName({self})")
    }
}
