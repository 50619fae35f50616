//! §9.1: the fast model. `None` means that it fails.

mod names;
mod nodes;
mod numbers;
mod shelves;
mod steps;
mod tables;
mod templates;

pub use steps::decode;
