//! §12: packed rows and their dictionaries, up to the labeled tree. `None` means that it fails.

mod adaptive;
mod context_trees;
mod dictionaries;
mod frozen;
mod recall;
mod row;
mod speller;
mod text;
mod walk;

pub use row::decode;
