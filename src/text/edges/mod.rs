//! Trees as tables of ids and parents. `records` cuts the text into cells, `layout` finds the
//! separator and the columns, `header` knows their names, and `forest` joins the rows.

mod extras;
mod forest;
mod header;
mod layout;
mod reader;
mod records;
mod write;

pub(crate) use reader::Edges;
pub(super) use write::{HEADER_LINE, write};
