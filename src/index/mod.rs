//! The range min-max tree that makes a word of parentheses navigable (Navarro and Sadakane).
//!
//! The tree types in memory and a stored view share it. A *position* lies between two bits, and its
//! *excess* is the 1s before it less the 0s. The excess starts at 0 and is negative only at the end.
//!
//! A view's word and summaries may be damaged. So nothing here trusts them to agree: a search may
//! then give a wrong answer, but it ends as soon as ever, and never panics.

mod cursor;
mod scan;
mod search;
mod summaries;

pub(crate) use cursor::Cursor;
pub(crate) use scan::{Limb, is_one_tree, nth_one};
pub(crate) use search::{Index, partition_point};
pub(crate) use summaries::{Entry, entry_count, summarize};
