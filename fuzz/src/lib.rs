//! What the fuzz targets share.

#[path = "../../tests/plain/mod.rs"]
pub mod plain;
#[path = "../../tests/format/reseal.rs"]
pub mod reseal;
#[path = "../../tests/format/results.rs"]
pub mod results;
pub mod value;

use std::io::{self, Read};
use std::sync::LazyLock;

use treerank::archive::{Options, Reader};
use treerank::pack::Dictionary;
use treerank::{Limit, Limits};

pub const MAX_NODES: usize = 3000;
pub const MAX_UNORDERED: usize = 240;
pub const MAX_TEXT: usize = 1 << 16;
pub const LIMITS: Limits = Limits::new()
    .with(Limit::Nodes, MAX_NODES)
    .with(Limit::Exact, 500)
    .with(Limit::Unordered, MAX_UNORDERED)
    .with(Limit::BlockBytes, MAX_TEXT);

/// Calls `$check(name, family, ...)` for the family that a byte picks, under [`LIMITS`].
#[macro_export]
macro_rules! pick_family {
    ($byte:expr, $check:ident $(, $arg:expr)*) => {{
        use treerank::*;
        let (limits, d) = ($crate::LIMITS, [2, 3, 4, 8, 33, 300][usize::from($byte / 14 % 6)]);
        match $byte % 14 {
            0 => $check("binary", Binary.with_limits(limits) $(, $arg)*),
            1 => $check("ordered", Ordered.with_limits(limits) $(, $arg)*),
            2 => $check(&format!("dary:{d}"), Dary::new(d).unwrap().with_limits(limits) $(, $arg)*),
            3 => $check("permutation", Permutations.with_limits(limits) $(, $arg)*),
            4 => $check(&format!("labeled:{d}"), Labeled::new(d).unwrap().with_limits(limits) $(, $arg)*),
            5 => $check("increasing", Increasing.with_limits(limits) $(, $arg)*),
            6 => $check("rooted", Rooted.with_limits(limits) $(, $arg)*),
            7 => $check("phylogeny", Phylogenies.with_limits(limits) $(, $arg)*),
            8 => $check("twintree", Twintrees.with_limits(limits) $(, $arg)*),
            9 => $check("unordered", Unordered.with_limits(limits) $(, $arg)*),
            10 => $check("free", Free.with_limits(limits) $(, $arg)*),
            11 => $check("unordered-binary", UnorderedBinary.with_limits(limits) $(, $arg)*),
            12 => $check("multifurcating", Multifurcating.with_limits(limits) $(, $arg)*),
            _ => $check("unrooted", Unrooted.with_limits(limits) $(, $arg)*),
        }
    }};
}

/// Runs `work`, which may hold at most this many MiB. On a stable toolchain libFuzzer's own limit
/// on allocation does nothing.
pub fn within(mebibytes: u64, work: impl FnOnce()) {
    let held = allocation_counter::measure(work).bytes_max;
    assert!(held <= mebibytes << 20, "{held} bytes were held");
}

/// Gives a byte a call.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

pub fn unpack(stored: &[u8], limits: Limits) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    Reader::with_options(stored, Options::new().with_limits(limits)).read_to_end(&mut text)?;
    Ok(text)
}

/// Asserts that the library reads a row within its limits, and as the plain decoder does.
pub fn check_row(dictionary: Option<&Dictionary>, bare: bool, row: &[u8]) {
    let mut own = None;
    within(64, || own = results::row(dictionary, bare, row, LIMITS).ok());
    let stored = dictionary.map(Dictionary::to_bytes);
    assert_eq!(own, plain::row(stored.as_deref(), bare, row, MAX_NODES, MAX_TEXT).ok());
}

const STORED: [&[u8]; 8] = [
    include_bytes!("../../tests/golden/pack/tiny.trd"),
    include_bytes!("../../tests/golden/pack/empty.trd"),
    include_bytes!("../../tests/golden/pack/syntax.trd"),
    include_bytes!("../../tests/golden/pack/documents.trd"),
    include_bytes!("../../tests/golden/pack/tiny-2.trd"),
    include_bytes!("../../tests/golden/pack/blank-2.trd"),
    include_bytes!("../../tests/golden/pack/events-2.trd"),
    include_bytes!("../../tests/golden/pack/rust-2.trd"),
];
static DICTIONARIES: LazyLock<[Dictionary; 8]> =
    LazyLock::new(|| STORED.map(|bytes| Dictionary::from_bytes(bytes).unwrap()));

/// The golden dictionary, of either version, that a byte picks, or none.
pub fn pick_dictionary(choice: u8) -> Option<&'static Dictionary> {
    DICTIONARIES.get(usize::from(choice) % (STORED.len() + 1))
}
