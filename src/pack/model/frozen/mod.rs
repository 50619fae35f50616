//! The model that a dictionary of version 1 holds (SPEC.md §12, "The frozen model").

mod facts;
mod row;
mod stored;
mod way;

pub(super) use row::Row;
pub(in crate::pack) use stored::Model;
