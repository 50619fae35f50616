//! Our time over a peer's, measured in turns in one run: `ratio NAME VALUE TARGET`.
//!
//! The arguments are `[GROUP] [FOLDER]...`. The name of a group runs its rows alone. Folders replace
//! the group's own data; with no group they are Newick files, for the archive's rows.

#[path = "ratios/archive.rs"]
mod archive;
#[path = "ratios/families.rs"]
mod families;
#[path = "support/labeled.rs"]
mod labeled;
#[path = "ratios/pack.rs"]
mod pack;
#[path = "ratios/race.rs"]
mod race;
mod support;
#[path = "ratios/view.rs"]
mod view;

use std::path::PathBuf;

type Rows = fn(&[PathBuf]);

const GROUPS: &[(&str, Rows)] = &[
    ("families", |_| families::rows()),
    ("archive", archive::rows),
    ("pack", pack::rows),
    ("view", view::rows),
];

fn run() {
    let arguments = support::folders();
    let Some((first, folders)) = arguments.split_first() else {
        return GROUPS.iter().for_each(|(_, rows)| rows(&[]));
    };
    match GROUPS.iter().find(|(name, _)| first.as_os_str() == *name) {
        Some((_, rows)) => rows(folders),
        None => archive::rows(&arguments),
    }
}

fn main() {
    // The peers recurse on a tree's depth.
    std::thread::Builder::new().stack_size(1 << 28).spawn(run).unwrap().join().unwrap();
}
