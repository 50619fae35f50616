//! Rows and pages beside zstd with a dictionary.

use std::path::PathBuf;

use crate::labeled::{self, Documents, Set, Sizes, halves};
use crate::{Table, plots};

const PAGE_LENS: [usize; 3] = [4 << 10, 16 << 10, 64 << 10];

/// What has been measured.
pub struct Tables {
    pub documents: Table,
    pub trees: Table,
    /// For each set of documents: the sizes of its rows, and then of its pages of each length.
    curves: Vec<(String, [Sizes; 1 + PAGE_LENS.len()])>,
}

fn with_sorted_keys(line: &str) -> String {
    let mut value: serde_json::Value = serde_json::from_str(line).unwrap();
    value.sort_all_objects();
    value.to_string()
}

fn with_new_key(line: &str) -> String {
    match line.strip_prefix("{\"") {
        Some(rest) => format!("{{\"schema\":2,\"{rest}"),
        None => line.into(),
    }
}

/// The cells that name a set's rows and their bytes.
fn counts(set: &Set, sizes: Sizes) -> impl Iterator<Item = String> {
    let counts =
        [halves(&set.lines).1.len(), set.repeats(), sizes.natural, sizes.zstd, sizes.packed];
    counts.into_iter().map(|count| count.to_string())
}

/// The sets of these folders.
pub fn measure(folders: &[PathBuf]) -> Tables {
    let titles = |plain| ["Set", "Rows", "Seen", plain, "zstd", "Packed", "Over zstd"];
    let more = ["Sorted keys", "A new key", "Pages of 4 KiB", "16 KiB", "64 KiB"];
    let documents = Table::new(&[&titles("JSON")[..], &more].concat());
    let trees = Table::new(&titles("postcard"));
    let mut tables = Tables { documents, trees, curves: Vec::new() };
    let cell = |ratio: f64| format!("{ratio:.3}");
    let mut all_ratios = Vec::new();
    for set in labeled::sets(folders) {
        if let Some(sizes) = set.tree_sizes() {
            tables.trees.row(&set.name, counts(&set, sizes).chain([cell(sizes.ratio())]));
            continue;
        }
        let (samples, rest) = halves(&set.lines);
        let mut both = Documents::train(samples);
        let changed =
            |change: fn(&str) -> String| rest.iter().map(|line| change(line)).collect::<Vec<_>>();
        let [rows, sorted, new] =
            [rest, &changed(with_sorted_keys), &changed(with_new_key)].map(|own| both.rows(own));
        let [small, medium, large] = PAGE_LENS.map(|len| both.pages(rest, len));
        let ratios = [rows, sorted, new, small, medium, large].map(|sizes| sizes.ratio());
        tables.documents.row(&set.name, counts(&set, rows).chain(ratios.map(cell)));
        tables.curves.push((set.name, [rows, small, medium, large]));
        all_ratios.push(ratios);
    }
    if all_ratios.len() > 2 {
        let product = |column: usize| all_ratios.iter().map(|row| row[column]).product::<f64>();
        let means = (0..all_ratios[0].len())
            .map(|column| product(column).powf(1.0 / all_ratios.len() as f64));
        tables
            .documents
            .row("geometric mean", vec![String::new(); 5].into_iter().chain(means.map(cell)));
    }
    tables
}

pub fn publish() {
    let Tables { documents, trees, curves } = measure(&[]);
    documents.publish("documents");
    trees.publish("trees");
    let percents = |sizes: Sizes| {
        [sizes.zstd, sizes.packed].map(|own| 100.0 * own as f64 / sizes.natural as f64)
    };
    let names = ["rows", "4 KiB", "16 KiB", "64 KiB"];
    let bars = curves
        .iter()
        .map(|(name, sizes)| (name.clone(), names.into_iter().zip(sizes.map(percents)).collect()));
    plots::pages(&bars.collect::<Vec<_>>()).unwrap();
}
