//! The families of trees: each counts, ranks, lists, samples and stores the trees of one kind.
//!
//! [`Family`] has all that they do. Choose the narrowest that holds your trees, since it takes the
//! fewest bits. [`FamilyName`] chooses one at run time.
//!
//! | Trees | Families |
//! |---|---|
//! | shapes whose children have an order | [`Ordered`], [`Binary`], [`Dary`] |
//! | shapes whose children have none | [`Unordered`], [`UnorderedBinary`], and with no root [`Free`] |
//! | phylogenies, with numbered leaves | [`Phylogenies`], [`Multifurcating`], [`Unrooted`] |
//! | trees with a number at every node | [`Labeled`], [`Rooted`], [`Increasing`] |
//! | permutations, and pairs of search trees | [`Permutations`], [`Twintrees`] |
//!
//! ```
//! use treerank::family::{Binary, Family};
//! use treerank::tree::BinaryTree;
//!
//! let tree: BinaryTree = "((,),(,));".parse()?;
//! assert_eq!(Binary.decode(&Binary.encode(&tree)?)?, tree);
//! # Ok::<(), treerank::Error>(())
//! ```

// A family's file says only how its trees become words, digits or paths, and how they are written.
// `api` is the trait that they share, `define` the macro that implements it, and `list` lists them.

mod api;
mod define;
mod list;

mod binary;
mod dary;
mod free;
mod increasing;
mod labeled;
mod multifurcating;
mod ordered;
mod permutations;
mod phylogenies;
mod rooted;
mod twintrees;
mod unordered;
mod unordered_binary;
mod unrooted;

#[cfg(feature = "serde")]
pub(crate) use api::Sealed;
pub use api::{Configured, Family};
pub use binary::Binary;
pub use dary::Dary;
#[cfg(feature = "serde")]
pub(crate) use define::Named;
pub use free::Free;
pub use increasing::Increasing;
pub use labeled::Labeled;
#[cfg(any(feature = "serde", feature = "arbitrary"))]
pub(crate) use list::for_all_families;
pub use list::{FamilyName, FamilyVisitor};
pub use multifurcating::Multifurcating;
pub use ordered::Ordered;
pub use permutations::Permutations;
pub use phylogenies::Phylogenies;
pub use rooted::Rooted;
pub use twintrees::Twintrees;
pub use unordered::Unordered;
pub use unordered_binary::UnorderedBinary;
pub use unrooted::Unrooted;
