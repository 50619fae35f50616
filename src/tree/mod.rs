//! The tree types and the bijections between them: flat arrays, valid by construction.

mod baxter;
mod bits;
mod builder;
mod increasing;
mod labeled;
mod nested;
mod parents;
mod permutation;
mod phylogeny;
mod rooted;
mod rows;
mod shape;
mod twintree;
mod valued;
mod valued_binary;
mod word;

pub(crate) use bits::Bits;
pub use builder::TreeBuilder;
pub use increasing::IncreasingTree;
pub use labeled::LabeledTree;
pub use nested::Nested;
pub use permutation::Permutation;
pub use phylogeny::Phylogeny;
pub use rooted::RootedTree;
pub use shape::{BinaryTree, DaryTree, OrderedTree};
pub(crate) use shape::{Step, check_arity};
pub use twintree::Twintree;
pub use valued::Tree;
pub use valued_binary::ValuedBinaryTree;
pub(crate) use word::Word;

/// No node, in an array of node ids.
pub(crate) const NONE: u32 = u32::MAX;
