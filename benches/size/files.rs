//! Real files beside the peers.

use std::path::Path;

use treerank::archive::Level;
use treerank::bitvec::prelude::{BitVec, Msb0};
use treerank::{Family, Ordered, OrderedTree};
use vers_vecs::BpTree;

use crate::support::{self, Branch, compressed, geometric_mean};
use crate::{Table, plots};

fn archive_len(level: Level, text: &[u8]) -> usize {
    let stored = support::archive_at(level, text);
    assert!(support::unarchive(&stored) == text);
    stored.len()
}

/// Adds a row for each file: its sizes, and the last of them over the best peer's. Then their mean.
fn with_ratios<const N: usize>(mut table: Table, rows: &[(String, [usize; N], usize)]) -> Table {
    let ratios: Vec<_> =
        rows.iter().map(|(_, sizes, best)| sizes[N - 1] as f64 / *best as f64).collect();
    for ((name, sizes, _), ratio) in rows.iter().zip(&ratios) {
        table.row(name, sizes.iter().map(usize::to_string).chain([format!("{ratio:.3}")]));
    }
    let mean = format!("{:.3}", geometric_mean(&ratios));
    table.row("geometric mean", [""; N].into_iter().chain([&*mean]));
    table
}

pub fn archives(folder: &Path) -> Table {
    let row = |(name, text): (String, Vec<u8>)| {
        let [xz, zstd, bzip2] = compressed(&text);
        let [fast, archive] = [Level::Fast, Level::Default].map(|level| archive_len(level, &text));
        (name, [text.len(), xz, zstd, bzip2, fast, archive], xz.min(zstd).min(bzip2))
    };
    let rows: Vec<_> = support::tree_files(folder).into_iter().map(row).collect();
    with_ratios(
        Table::new(&["File", "Text", "xz", "zstd", "bzip2", "Fast", "Archive", "Over the best"]),
        &rows,
    )
}

fn succinct_len(shape: &OrderedTree) -> usize {
    let mut bits = vers_vecs::BitVec::new();
    shape.to_parentheses().bytes().for_each(|symbol| bits.append(symbol == b'('));
    BpTree::<512>::from_bit_vector(bits).heap_size()
}

pub fn publish_shapes() {
    let (mut rows, mut bars) = (Vec::new(), Vec::new());
    for (name, text) in support::real_shapes() {
        let shapes = support::shapes_of(&text);
        let sum = |len: fn(&OrderedTree) -> usize| shapes.iter().map(len).sum::<usize>();
        let natural: BitVec<u8, Msb0> =
            shapes.iter().flat_map(|shape| Ordered.encode_natural(shape).unwrap()).collect();
        let (on_text, on_bits) = (compressed(&text), compressed(natural.as_raw_slice()));
        let [xz, zstd, bzip2] = [0, 1, 2].map(|peer| on_text[peer].min(on_bits[peer]));
        let (nodes, best) = (sum(OrderedTree::node_count), xz.min(zstd).min(bzip2));
        let records = sum(|shape| Ordered.encode_record(shape).unwrap().len());
        let archive = archive_len(Level::Default, &text);
        let sizes = [
            shapes.len(),
            nodes,
            sum(|shape| postcard::to_allocvec(&Branch::new(shape)).unwrap().len()),
            sum(|shape| bitcode::encode(&Branch::new(shape)).unwrap().len()),
            sum(succinct_len),
            natural.len().div_ceil(8),
            xz,
            zstd,
            bzip2,
            sum(|shape| Ordered.encode(shape).unwrap().len()),
            records,
            archive,
        ];
        bars.push((
            name.clone(),
            [best, records, archive].map(|len| 8.0 * len as f64 / nodes as f64),
        ));
        rows.push((name, sizes, best));
    }
    let titles = [
        "Set",
        "Trees",
        "Nodes",
        "postcard",
        "bitcode",
        "BpTree",
        "Natural",
        "xz",
        "zstd",
        "bzip2",
        "Blobs",
        "Records",
        "Archive",
        "Over the best",
    ];
    with_ratios(Table::new(&titles), &rows).publish("shapes");
    plots::shapes(&bars).unwrap();
}
