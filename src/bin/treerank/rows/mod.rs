//! What `train`, `pack`, `unpack` and `explain` share. `items` reads what is to be packed, `undeclared`
//! knows JSON that is given as trees, `packing` makes rows and pages, and `lines` reads them.

mod dictionary;
mod items;
mod lines;
mod packing;
mod undeclared;

pub use dictionary::{load_dictionary, read_dictionary};
pub use items::{ItemFlags, RowForm};
pub use lines::each_row;
pub use packing::PackFlags;
