//! The library, through its public API.

#[path = "../support/mod.rs"]
mod support;

mod archive;
mod archive_faults;
mod auto_traits;
mod counts;
mod decompress;
mod depth;
mod draw;
mod encodings;
mod forms;
mod increasing;
mod interop;
mod json_streams;
mod labeled;
mod limits;
mod navigation;
mod newick;
mod pack;
mod parent_arrays;
mod phylogeny;
mod ranks;
mod records;
mod serde;
mod text;
mod topology;
mod twintree;
mod unordered;
mod values;
mod view;
