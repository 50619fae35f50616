//! §12, §16 and §17: packed rows, pages and their dictionaries, up to the labeled trees. `None`
//! means that it fails.

mod adaptive;
mod code;
mod context_trees;
mod dictionaries;
mod frozen;
mod page;
mod phrases;
mod recall;
mod room;
mod row;
mod speller;
pub mod text;
mod walk;

pub use page::decode_page;
pub use row::decode;
