//! Newick and the other notations, to and from the tree types.

mod caterpillar;
mod column;
pub(crate) mod encoding;
mod form;
mod input;
mod interner;
pub(crate) mod lists;
mod names;
pub(crate) mod newick;
mod notice;
#[cfg(feature = "std")]
mod pump;
mod readers;
pub(crate) mod table;

pub use form::Form;
#[cfg(feature = "archive")]
pub(crate) use input::line_len;
pub(crate) use input::{Input, Line, Next};
#[cfg(feature = "std")]
pub use newick::NewickReader;
pub use newick::{NewickNode, NewickTree};
#[cfg(feature = "std")]
pub(crate) use pump::Pump;
pub(crate) use readers::Readers;
