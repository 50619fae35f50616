//! Packed rows beside zstd with a trained dictionary.

use std::path::PathBuf;

use crate::labeled::{self, Sizes};
use crate::{Table, plots};

/// The table for the sets of these folders, and each set's bars for the plot.
pub fn measure(folders: &[PathBuf]) -> (Table, Vec<(String, [f64; 3])>) {
    let titles = ["Set", "Rows", "Natural", "zstd", "Packed", "Over zstd", "Dictionary"];
    let (mut table, mut bars) = (Table::new(&titles), Vec::new());
    for set in labeled::sets(folders) {
        let Sizes { rows, natural, zstd, packed, dictionary } = set.sizes();
        let counts = [rows, natural, zstd, packed].map(|count| count.to_string());
        let rest = [format!("{:.3}", packed as f64 / zstd as f64), dictionary.to_string()];
        table.row(&set.name, counts.into_iter().chain(rest));
        let percent = |bytes| 100.0 * bytes as f64 / natural as f64;
        bars.push((set.name, [zstd, packed + TAG_LEN * rows, packed].map(percent)));
    }
    (table, bars)
}

/// The bytes by which a row names its dictionary.
const TAG_LEN: usize = 3;

pub fn publish() {
    let (table, bars) = measure(&[]);
    table.publish("rows");
    plots::rows(&bars).unwrap();
}
