//! The families of trees, one a file. Each says only how its trees become words, digits or paths,
//! and how they are written. `api` is the trait that they share, `define` the macro that implements
//! it, and `list` the one list of them all.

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
