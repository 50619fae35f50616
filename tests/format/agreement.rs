//! The two decoders agree on seeded inputs, good and bad.

use rand::RngExt;
use treerank::archive::{Level, Options};
use treerank::{Family, Limit, Limits};

use crate::support::{TABLED, all_families, pack, project, rng, unpack, with_family};
use crate::{plain, reseal};

const MAX_NODES: usize = 5000;

#[test]
fn on_random_trees_and_their_neighbours() {
    fn check(name: &str, family: impl Family) {
        let (family, mut rng) =
            (family.with_limits(Limits::new().with(Limit::Nodes, MAX_NODES)), rng(1));
        let least = if name == "unrooted" { 3 } else { 1 };
        let most = if TABLED.contains(&name) { 150 } else { 400 };
        for n in (least..90).step_by(2).chain([128, most]) {
            let tree = family.random(n, &mut rng).unwrap();
            let (rank, text) = (family.rank(&tree).unwrap(), tree.to_string());
            assert_eq!(plain::rank(name, n, &rank, MAX_NODES).as_ref(), Ok(&text), "{name}");
            // The first tree is regular enough for the shape model.
            for tree in [tree, family.unrank(n, 0u8).unwrap()] {
                let mut record = family.encode_record(&tree).unwrap();
                assert_eq!(plain::record(name, &record, MAX_NODES), Ok(tree.to_string()), "{name}");
                for _ in 0..3 {
                    let at = rng.random_range(0..record.len());
                    record[at] ^= 1 << rng.random_range(0..8);
                    let own = family.decode_record(&record).map(|tree| tree.to_string());
                    assert_eq!(
                        own.ok(),
                        plain::record(name, &record, MAX_NODES).ok(),
                        "{name} {record:?}"
                    );
                }
            }
        }
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn on_what_the_encoder_writes_today() {
    for file in project("tests/golden/v1/pass").read_dir().unwrap() {
        let path = file.unwrap().path();
        if path.extension().unwrap() == "txt" {
            let text = std::fs::read(&path).unwrap();
            for options in [Options::new(), Options::new().with_level(Level::Fast)] {
                let read = plain::archive(&pack(&text, options.with_block_bytes(3000)), 1 << 20);
                assert!(read.as_ref() == Ok(&text), "{}", path.display());
            }
        }
    }
}

#[test]
fn on_changed_blocks_whose_checksums_hold() {
    let text =
        b"[run 0.1250]\n((ash:0.25,elm:0.25)90:1e-3,\n  oak[&r=0.10000000000000000555]:0.251);\n\
                 ((oak:0.25,ash:0.123456789)90:0.123456789,elm);\n";
    let stored = pack(text, Options::new());
    assert_eq!(reseal::first_block(&stored).as_ref(), Some(&stored));
    for bit in 8 * 8..8 * stored.len() {
        let mut changed = stored.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        let Some(changed) = reseal::first_block(&changed) else { continue };
        let own = unpack(&changed).ok();
        assert_eq!(own, plain::archive(&changed, 1 << 20).ok(), "bit {bit}");
        assert!(own.is_none_or(|own| own == text));
    }
}
