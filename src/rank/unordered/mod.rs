//! Trees whose children have no order. Their counts have no product formula, so ranks come from
//! tables: constant ones while a count fits 128 bits, and ones that grow on demand after that.

mod cache;
mod forest_counts;
mod forests;
mod free;
mod furnas;
mod joins;
mod subtrees;

pub(crate) use forests::RootedShapes;
pub(crate) use free::FreeShapes;
pub(crate) use furnas::BinaryShapes;
pub(crate) use joins::Joins;
