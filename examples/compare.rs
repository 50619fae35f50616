//! Stores real shapes and real documents, each alone, and shows the bytes beside those of the natural
//! encoding and of zstd. Dictionaries learn from the first half of a file, and the second is measured.
//!
//! `cargo run --release --example compare -- [FOLDER]...` reads the `.nwk` and `.jsonl` files of these
//! folders, or else those of `benches/data`. Only a release build shows times.

#[path = "../benches/support/labeled.rs"]
mod labeled;
#[path = "../benches/ratios/race.rs"]
#[allow(dead_code, reason = "this prints its own lines")]
mod race;

use std::fmt::Display;

use labeled::{Documents, Set, halves, peer};
use race::{all, each, race};
use serde_json::Value;
use treerank::pack::Dictionary;
use treerank::{Family, Ordered};

const PAGE_LEN: usize = 16 << 10;

fn line(name: &str, cells: &[&dyn Display]) {
    let cells: String = cells.iter().map(|cell| format!("{cell:>11}")).collect();
    println!("{}", format!("{name:22}{cells}").trim_end());
}

fn shapes(set: &Set) -> Option<()> {
    let (sizes, trees) = (set.shape_sizes()?, halves(set.trees.as_ref()?).1);
    let ranked: usize = trees.iter().map(|tree| Ordered.encode(tree.shape()).unwrap().len()).sum();
    line(&set.name, &[&trees.len(), &sizes.natural, &ranked, &sizes.zstd, &sizes.packed]);
    Some(())
}

/// Our time to pack and to unpack, over that of serde_json and zstd at its default level.
fn times(set: &Set) -> [String; 2] {
    if cfg!(debug_assertions) {
        return Default::default();
    }
    let values = all(&set.lines, |line| serde_json::from_str::<Value>(line).unwrap());
    let (samples, values) = halves(&values);
    let text = |value: &Value| serde_json::to_vec(value).unwrap();
    let (dictionary, theirs) =
        (Dictionary::train(samples).unwrap(), peer::trained(&all(samples, text)));
    let [(mut high, mut reader), (mut low, _)] =
        [19, 3].map(|level| peer::prepared(&theirs, level));
    let rows = all(values, |value| dictionary.pack(value).unwrap());
    let frames = all(values, |value| high.compress(&text(value)).unwrap());
    let mut buffer = Vec::with_capacity(2 * set.lines.iter().map(String::len).max().unwrap());
    let [pack, compress, unpack, decompress] = race([
        &mut each(values, |value| dictionary.pack(value).unwrap()),
        &mut each(values, |value| low.compress(&text(value)).unwrap()),
        &mut each(&rows, |row| dictionary.unpack::<Value>(row).unwrap()),
        &mut each(&frames, |frame| {
            reader.decompress_to_buffer(frame, &mut buffer).unwrap();
            serde_json::from_slice::<Value>(&buffer).unwrap()
        }),
    ]);
    [pack / compress, unpack / decompress].map(|ratio| format!("{ratio:.1}x"))
}

fn documents(set: &Set) {
    let (samples, rest) = halves(&set.lines);
    let mut both = Documents::train(samples);
    let (rows, pages, [pack, unpack]) = (both.rows(rest), both.pages(rest, PAGE_LEN), times(set));
    line(&set.name, &[&rest.len(), &rows.natural, &rows.zstd, &rows.packed, &pack, &unpack]);
    line("  in pages of 16 KiB", &[&"", &"", &pages.zstd, &pages.packed]);
}

fn main() {
    let folders: Vec<_> = std::env::args_os().skip(1).map(Into::into).collect();
    let sets = labeled::sets(&folders);
    line("bytes of shapes", &[&"trees", &"2n bits", &"by rank", &"zstd -19", &"by model"]);
    sets.iter().for_each(|set| _ = shapes(set));
    let titles: [&dyn Display; 6] =
        [&"rows", &"JSON", &"zstd -19", &"treerank", &"to pack", &"to unpack"];
    println!();
    line("bytes of documents", &titles[..if cfg!(debug_assertions) { 4 } else { 6 }]);
    sets.iter().filter(|set| set.trees.is_none()).for_each(documents);
}
