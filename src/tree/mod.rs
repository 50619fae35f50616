//! The tree types and the bijections between them: flat arrays, valid by construction.

mod baxter;
mod bits;
mod builder;
mod canonical;
mod increasing;
mod labeled;
mod multifurcating;
mod nested;
mod parents;
mod permutation;
mod phylogeny;
mod rooted;
mod rows;
mod shape;
mod twintree;
mod unordered;
mod unrooted;
mod valued;
mod valued_binary;

pub(crate) use bits::Bits;
pub use builder::TreeBuilder;
pub use increasing::IncreasingTree;
pub use labeled::LabeledTree;
pub use multifurcating::MultifurcatingTree;
pub use nested::Nested;
pub use permutation::Permutation;
pub use phylogeny::Phylogeny;
pub use rooted::RootedTree;
pub use shape::{BinaryTree, DaryTree, OrderedTree};
pub(crate) use shape::{Step, Word, check_arity, check_same_arity};
pub use twintree::Twintree;
pub use unordered::{FreeTree, UnorderedBinaryTree, UnorderedTree};
pub use unrooted::UnrootedTree;
pub use valued::Tree;
pub use valued_binary::ValuedBinaryTree;
