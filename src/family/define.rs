//! The one macro that makes a [`Scheme`] a family.

use super::api::Family;
use crate::codec::Scheme;
use crate::error::Result;

/// A family that can be made from its name.
pub(crate) trait Named: Family + Scheme<Value = Self::Tree> {
    const NAME: &str;
    /// Whether the name is followed by an arity, as in `dary:3`.
    const HAS_ARITY: bool;

    /// The family. One that has no arity ignores it.
    fn with_arity(arity: usize) -> Result<Self>;

    /// The arity that [`with_arity`](Self::with_arity) needs for this tree.
    #[cfg(feature = "serde")]
    fn arity_of(tree: &Self::Tree) -> usize;
}

/// Makes a scheme the family of this name, and gives its trees `Display` and `FromStr` in its usual
/// form. Trees with an arity have no `FromStr`, since their text does not always tell it.
macro_rules! family {
    ($family:ident, $name:literal, $tree:ident) => {
        family!(@both $family, $tree);

        impl super::define::Named for $family {
            const NAME: &str = $name;
            const HAS_ARITY: bool = false;

            fn with_arity(_: usize) -> Result<Self> {
                Ok(Self)
            }

            #[cfg(feature = "serde")]
            fn arity_of(_: &$tree) -> usize {
                0
            }
        }

        impl core::str::FromStr for $tree {
            type Err = crate::error::Error;

            fn from_str(text: &str) -> Result<Self> {
                super::api::Family::parse(&$family, text, $family::FORMS[0])
            }
        }
    };
    ($family:ident, $name:literal with arity, $tree:ident) => {
        family!(@both $family, $tree);

        impl super::define::Named for $family {
            const NAME: &str = $name;
            const HAS_ARITY: bool = true;

            fn with_arity(arity: usize) -> Result<Self> {
                Self::new(arity)
            }

            #[cfg(feature = "serde")]
            fn arity_of(tree: &$tree) -> usize {
                tree.arity()
            }
        }
    };
    (@both $family:ident, $tree:ident) => {
        impl super::api::Sealed<$tree> for $family {
            type Scheme = Self;

            #[inline]
            fn codec(&self) -> crate::codec::Codec<'_, Self> {
                let limits = crate::limits::Limits::new();
                crate::codec::Codec { scheme: self, limits, model: true }
            }
        }

        impl super::api::Family for $family {
            type Tree = $tree;
        }

        impl core::fmt::Display for $tree {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad(&$family::write_own($family::FORMS[0], self))
            }
        }
    };
}
pub(super) use family;
