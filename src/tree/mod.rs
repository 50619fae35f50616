//! The tree types. Each is a few flat arrays, valid by construction, and safe at any depth.
//!
//! | Holds | Types |
//! |---|---|
//! | a shape, and a value of yours at each node | [`Tree`], [`ValuedBinaryTree`] |
//! | a shape whose children have an order | [`OrderedTree`], [`BinaryTree`], [`DaryTree`] |
//! | a shape whose children have none | [`UnorderedTree`], [`UnorderedBinaryTree`], [`FreeTree`] |
//! | a phylogeny, with numbered leaves | [`Phylogeny`], [`MultifurcatingTree`], [`UnrootedTree`] |
//! | a number at every node | [`LabeledTree`], [`RootedTree`], [`IncreasingTree`] |
//! | a permutation, or a pair of search trees | [`Permutation`], [`Twintree`] |
//!
//! [`TreeBuilder`] makes a tree from a walk, and [`Nested`] converts a pointer tree of your own.
//! A [family](crate::family) stores each kind in the fewest bits.
//!
//! ```
//! use treerank::tree::{OrderedTree, Tree};
//!
//! let shape: OrderedTree = "((,),);".parse()?;
//! let tree = Tree::new(shape, vec!["root", "fork", "ash", "elm", "oak"])?;
//! assert_eq!(tree.children(0).map(|node| tree.values()[node]).collect::<Vec<_>>(), ["fork", "oak"]);
//! # Ok::<(), treerank::Error>(())
//! ```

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
