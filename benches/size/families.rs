//! Each family beside its natural encoding, varint + rank, and the logarithm of its count.

use treerank::{
    Binary, Dary, Family, Free, Increasing, Labeled, Limit, Limits, Multifurcating, Ordered,
    Permutations, Phylogenies, Rooted, Twintrees, Unordered, UnorderedBinary, Unrooted,
};

use crate::support::random_trees;
use crate::{Table, plots};

const SIZES: [usize; 7] = [1, 10, 19, 100, 1_000, 10_000, 1_000_000];
/// Blobs are averaged over as many trees as have this size in all.
const SAMPLE: usize = 20_000;

fn log2_count(family: &impl Family, n: usize) -> f64 {
    let count = family.count(n).unwrap();
    let cut = count.bits().saturating_sub(64);
    cut as f64 + (u64::try_from(count >> cut).unwrap() as f64).log2()
}

/// Adds a family's rows, and returns its bits over the natural encoding's at many sizes.
fn measure<F: Family>(
    name: &'static str,
    family: F,
    most: usize,
    table: &mut Table,
) -> plots::Curve {
    let family = family.with_limits(Limits::new().with(Limit::Exact, most));
    let widths = |n| (family.natural_width(n).unwrap(), family.bit_width(n).unwrap());
    let range = family.least_size()..=most;
    for n in SIZES.into_iter().filter(|n| range.contains(n)) {
        let ((natural, bits), trees) = (widths(n), random_trees(&family, n, SAMPLE));
        let blobs: usize = trees.iter().map(|tree| family.encode(tree).unwrap().len()).sum();
        let blob = (10.0 * blobs as f64 / trees.len() as f64).round() / 10.0;
        let with_varint = u64::from(n.ilog2() / 7 + 1) + bits.div_ceil(8);
        let log2 = format!("{:.1}", log2_count(&family, n));
        let cells: [&dyn std::fmt::Display; 7] =
            [&n, &log2, &bits, &natural, &blob, &with_varint, &natural.div_ceil(8)];
        table.row(&format!("`{name}`"), cells);
    }
    let sizes = (4..=48).map(|step| 10f64.powf(f64::from(step) / 8.0) as usize);
    let share = |n| (n as f64, widths(n).1 as f64 / widths(n).0 as f64);
    (name, sizes.filter(|n| range.contains(n)).map(share).collect())
}

pub fn publish() {
    const MOST: usize = 1_000_000;
    const MOST_UNORDERED: usize = Limits::new().get(Limit::Unordered);
    let titles = [
        "Family",
        "n",
        "log₂ count",
        "Bits",
        "Natural bits",
        "Blob bytes",
        "Varint + rank bytes",
        "Natural bytes",
    ];
    let table = &mut Table::new(&titles);
    let curves = [
        measure("binary", Binary, MOST, table),
        measure("ordered", Ordered, MOST, table),
        measure("dary:8", Dary::new(8).unwrap(), MOST, table),
        measure("permutation", Permutations, MOST, table),
        measure("labeled:2", Labeled::new(2).unwrap(), MOST, table),
        measure("increasing", Increasing, MOST, table),
        measure("rooted", Rooted, MOST, table),
        measure("phylogeny", Phylogenies, MOST, table),
        measure("twintree", Twintrees, 10_000, table),
        measure("unordered", Unordered, MOST_UNORDERED, table),
        measure("free", Free, MOST_UNORDERED, table),
        measure("unordered-binary", UnorderedBinary, MOST_UNORDERED, table),
        measure("multifurcating", Multifurcating, MOST_UNORDERED, table),
        measure("unrooted", Unrooted, MOST, table),
    ];
    table.publish("families");
    plots::families(&curves).unwrap();
}
