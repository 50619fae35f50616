//! Parent arrays, as a row or as a column.
//!
//! `reader` gathers the lines of one array, which `line` tells apart. `written` holds its entries,
//! and settles what they mean once all are there.

mod line;
mod reader;
mod written;

pub(crate) use reader::ParentArrays;
