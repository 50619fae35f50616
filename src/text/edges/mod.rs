//! Trees as tables of ids and parents.
//!
//! `records` cuts the text into cells, and `quotes` checks a record that spans lines. `layout`
//! chooses the separator and the columns from a `sample` of the first rows: by the header, which
//! `heading` finds and whose names `header` knows, or by the shape of `swc`. `forest` joins the rows,
//! and `spelling` looks for the cause where they fall apart.

mod extras;
mod forest;
mod header;
mod heading;
mod layout;
mod quotes;
mod reader;
mod records;
mod sample;
mod spelling;
mod swc;
mod write;

pub(crate) use reader::Edges;
pub(super) use write::{HEADER_LINE, write};
