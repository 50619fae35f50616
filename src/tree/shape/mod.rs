//! Trees without labels. Each is one [`Word`](word::Word).

mod binary;
mod dary;
mod depths;
mod methods;
mod ordered;
mod parentheses;
mod queries;
mod walk;
mod wide;
mod word;

pub use binary::BinaryTree;
pub use dary::DaryTree;
pub use ordered::OrderedTree;
pub(super) use parentheses::Parentheses;
pub(crate) use walk::Step;
pub(crate) use word::{Word, check_arity, check_same_arity};
