//! The topologies of phylogenies: a short key for each, and a count of how often each came up.
//!
//! A topology is what is left of a tree without its lengths, the names of its inner nodes, the
//! order of its children and its nodes of one child. [`Taxa`] gives a key to any tree over any of
//! its names, and the tree back from the key. [`Counter`] counts a run's trees by their keys.
//!
//! ```
//! use treerank::topology::Counter;
//!
//! let mut counter = Counter::new();
//! for text in ["((ash:1,elm:2):1,oak:3);", "(ash,(elm,oak));", "(oak,(elm,ash)99);"] {
//!     counter.add(&text.parse()?)?;
//! }
//! let (count, key) = counter.most_frequent().next().unwrap();
//! assert_eq!((count, counter.taxa().tree(key)?.to_string()), (2, "((ash,elm),oak);".into()));
//! # Ok::<(), treerank::Error>(())
//! ```

mod bits;
mod counter;
mod doubts;
mod growth;
mod key;
mod rooting;
mod taxa;
mod weight;

pub use counter::Counter;
pub use rooting::Rooting;
pub use taxa::Taxa;
