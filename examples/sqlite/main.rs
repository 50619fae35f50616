//! Trees in SQLite: documents as packed rows, and shapes as integers and keys.
//!
//! `cargo run --example sqlite -- [FOLDER]`

mod documents;
mod shapes;

use std::path::PathBuf;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn run(folder: PathBuf) -> Result {
    let scratch = tempfile::tempdir()?;
    documents::run(&scratch.path().join("documents.sqlite"))?;
    shapes::run(folder, &scratch.path().join("shapes.sqlite"))
}

fn main() -> Result {
    run(std::env::args_os().nth(1).map_or("src".into(), PathBuf::from))
}

#[test]
fn everything_comes_back() -> Result {
    run("src".into())
}
