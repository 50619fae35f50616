//! Packs real trees, each as a row of its own, and shows the bytes beside those of the natural
//! encoding and of zstd. Both treerank and zstd learn from the first half of a file, and are
//! measured on the second.
//!
//! `cargo run --example rows -- [FOLDER]...` reads the `.nwk` and `.jsonl` files of these folders,
//! or else those of `benches/data/labeled`.

#[path = "../benches/support/labeled.rs"]
mod labeled;

use labeled::Sizes;

fn main() {
    let folders: Vec<_> = std::env::args_os().skip(1).map(Into::into).collect();
    let line = |name: &str, cells: [&dyn std::fmt::Display; 4]| {
        println!("{name:24}{}", cells.map(|cell| format!("{cell:>10}")).concat());
    };
    line("bytes", [&"trees", &"natural", &"zstd -19", &"treerank"]);
    for set in labeled::sets(&folders) {
        let shapes = set.shape_sizes().map(|sizes| ("  without labels", sizes));
        for (name, sizes) in [(set.name.as_str(), set.sizes())].into_iter().chain(shapes) {
            let Sizes { rows, natural, zstd, packed, .. } = sizes;
            line(name, [&rows, &natural, &zstd, &packed]);
        }
    }
}
