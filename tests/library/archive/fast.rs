//! The fast level: which model a block gets, what it costs, and streams that no encoder wrote.

#[path = "../../format/reseal.rs"]
mod reseal;

use std::io;

use rand::RngExt;
use treerank::archive::{Level, Options, Reader};
use treerank::{Limit, Limits};

use crate::support::{assert_fails, on_small_stack, pack, phylogenies, project, rng, unpack};

const FAST_MODEL: u8 = b'F';
const FULL_MODEL: u8 = b'B';
/// Where the first block's mark tells its model.
const MODEL_AT: usize = 7;

/// The text as one block of the fast level.
fn fast(text: &[u8]) -> Vec<u8> {
    let stored = pack(text, Options::new().with_level(Level::Fast).with_block_bytes(text.len()));
    assert!(unpack(&stored).unwrap() == text);
    stored
}

#[test]
fn the_default_level_still_writes_version_1() {
    let text = phylogenies(30, 10, 1);
    assert!(pack(text.as_bytes(), Options::new()).starts_with(b"\x89TRK\x01\xfe\xb7B"));
    assert!(fast(text.as_bytes()).starts_with(b"\x89TRK\x02\xfd\xb7F"));
}

#[test]
fn any_text_gets_the_fast_model_unless_its_block_is_short() {
    let shapes = std::fs::read(project("benches/data/json.nwk")).unwrap();
    let mut rng = rng(2);
    let mut word = || (0..8).map(|_| rng.random_range('a'..='z')).collect::<String>();
    let words: Vec<_> = (0..30).map(|_| word()).collect();
    let leaf =
        |at: usize| format!("t:1[{} of {} by {}]", words[at % 30], words[at / 30], words[at % 7]);
    let comments = format!("({});", (0..900).map(leaf).collect::<Vec<_>>().join(","));
    let topologies = "((a,b),(c,d)e);\n(((d,a),'b b'),c[x]);\n(f,(e,(a:1,b)));\n".repeat(9);
    for text in [&shapes, comments.as_bytes(), topologies.as_bytes()] {
        assert_eq!(fast(text)[MODEL_AT], FAST_MODEL);
        let options = Options::new().with_level(Level::Fast).with_block_bytes(100 * text.len());
        assert_eq!(pack(text, options)[MODEL_AT], FULL_MODEL);
    }
}

#[test]
fn the_sample_is_smaller_than_under_bzip2() {
    let text = std::fs::read(project("samples/posterior.nwk")).unwrap();
    let mut peer = bzip2::read::BzEncoder::new(&text[..], bzip2::Compression::best());
    let stored = fast(&text);
    assert_eq!(stored[MODEL_AT], FAST_MODEL);
    assert!(stored.len() < io::copy(&mut peer, &mut io::sink()).unwrap() as usize * 9 / 10);
}

#[test]
fn a_tree_that_repeats_the_last_but_for_a_length_costs_a_few_bytes() {
    const TREES: usize = 300;
    let (mut tree, mut rng) = (phylogenies(1, 100, 3).into_bytes(), rng(3));
    let points: Vec<_> = (0..tree.len()).filter(|&at| tree[at] == b'.').collect();
    let mut text = tree.clone();
    let first = fast(&text).len();
    for _ in 0..TREES {
        tree[points[rng.random_range(0..points.len())] + 1] = rng.random_range(b'1'..=b'9');
        text.extend(&tree);
    }
    let stored = fast(&text);
    assert_eq!(stored[MODEL_AT], FAST_MODEL);
    assert!(stored.len() < 2 * first + 10 * TREES, "{first} {}", stored.len());
}

#[test]
fn a_deep_tree_takes_no_stack_and_keeps_to_the_limit() {
    const DEPTH: usize = 100_000;
    on_small_stack(|| {
        let stored = fast(format!("{}a{};", "(".repeat(DEPTH), ":1)".repeat(DEPTH)).as_bytes());
        assert_eq!(stored[MODEL_AT], FAST_MODEL);
        for limit in [Limit::Nodes, Limit::BlockBytes] {
            let options = Options::new().with_limits(Limits::new().with(limit, DEPTH));
            let read = io::read_to_string(Reader::with_options(&stored[..], options));
            assert_fails!(read, LimitExceeded { .. });
        }
    });
}

#[test]
fn a_changed_block_whose_checksums_hold_gives_no_other_text() {
    let text = "[run 0.1250]\n((ash:0.25,elm:0.25)90:1e-3,oak[&r=0.10000000000000000555]:0.251);\n\
                ((oak:0,ash:0.123456789)x:0.25,elm:0.123456789);\n"
        .repeat(2);
    let stored = fast(text.as_bytes());
    assert_eq!(stored[MODEL_AT], FAST_MODEL);
    assert_eq!(reseal::first_block(&stored).as_ref(), Some(&stored));
    for (at, change) in
        (MODEL_AT..stored.len()).flat_map(|at| (1..=255).step_by(7).map(move |x| (at, x)))
    {
        let mut changed = stored.clone();
        changed[at] ^= change;
        let Some(changed) = reseal::first_block(&changed) else { continue };
        assert!(unpack(&changed).ok().is_none_or(|own| own == text.as_bytes()), "byte {at}");
    }
}

/// Trees of 200 leaves each, with the labels and lengths that `node` gives.
fn classification(trees: usize, mut node: impl FnMut() -> String) -> String {
    let mut tree = || {
        let pairs: Vec<_> =
            (0..100).map(|_| format!("({},{}){}", node(), node(), node())).collect();
        format!("({});\n", pairs.join(","))
    };
    (0..trees).map(|_| tree()).collect()
}

#[test]
fn trees_that_share_no_names_come_back_whatever_their_labels_hold() {
    const BITS: [&str; 16] = [
        "0",
        "000",
        "12",
        "1234",
        "9876543210",
        "1.2345",
        "1e5",
        "é",
        "(",
        ",",
        ")",
        "[",
        "]",
        "''",
        " ",
        "\u{4}",
    ];
    let (mut rng, mut serial) = (rng(4), 0);
    let text = classification(20, || {
        serial += 1;
        let mut bits = |most| {
            let count = rng.random_range(0..most);
            (0..count).map(|_| BITS[rng.random_range(0..BITS.len())]).collect::<String>()
        };
        let label = format!("'{}x{serial}{}'", bits(4), bits(9));
        label + ["", ":1", ":1", ":1.0", ":0", ":1e-3[c]"][rng.random_range(0..6)]
    });
    let stored = fast(text.as_bytes());
    assert_eq!(stored[MODEL_AT], FAST_MODEL);
    let summary = Reader::new(&stored[..]).summary().unwrap();
    assert_eq!((summary.trees, summary.leaves), (20, 20 * 200));
}

#[test]
fn serial_numbers_are_not_spelled_unless_their_names_come_again() {
    let bytes_of_numbers = |different_names: u32| {
        let mut serial = 0;
        let text = classification(100, || {
            serial = (serial + 1) % different_names;
            format!("gene{}", 100_000 + serial * 7919 % 900_000)
        });
        Reader::new(&fast(text.as_bytes())[..]).summary().unwrap().number_bytes
    };
    assert_eq!(bytes_of_numbers(300), 0);
    // Five of a serial number's digits cost their full price, which is over two bytes.
    assert!(bytes_of_numbers(u32::MAX) > 2 * 90 * 300);
}
