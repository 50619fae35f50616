//! Named views (SPEC.md §15): a shape, with two compressed [columns](mod@column) of texts, the names and the
//! lengths. [`lookup`] leads from a name to the few buckets of its column that may have it, and
//! [`totals`] keeps a long path from being climbed. [`stored`] has the public type.

mod column;
mod encode;
mod extract;
mod layout;
mod left_out;
mod lookup;
mod nearest;
mod pieces;
mod stored;
mod totals;
mod training;
mod verify;
mod write_column;

pub use left_out::LeftOut;
pub use stored::NamedView;
