//! Rows and dictionaries that are wrong, cut, damaged or too large.

use serde_json::Value;
use treerank::pack::{self, Dictionary, Packer};
use treerank::{ErrorKind, Limit, Limits, Tree};

use super::syntax_trees;

const SMALL: Limits = Limits::new().with(Limit::Nodes, 500).with(Limit::BlockBytes, 5000);

/// The dictionary's bytes with the checksum that they should have.
fn resealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.len() - 4);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

#[test]
fn a_row_names_its_dictionary() {
    let trees = syntax_trees(40);
    let [old, new] = [&trees[..20], &trees[20..]].map(|part| Dictionary::train(part).unwrap());
    let row = old.pack(&trees[0]).unwrap();
    assert_eq!(pack::dictionary_id(&row).unwrap(), Some(old.id()));
    assert_eq!(pack::dictionary_id(&pack::to_vec(&1).unwrap()).unwrap(), None);
    assert_eq!(old.packer().with_bare(true).pack(&trees[0]).unwrap(), row[3..]);
    for (packer, id) in [(new.packer(), Some(new.id())), (Packer::new(), None)] {
        let error = packer.unpack_tree(&row).unwrap_err();
        let expected = (old.id(), id);
        assert!(
            matches!(*error.kind(), ErrorKind::WrongDictionary { needed, given, .. } if (needed, given) == expected)
        );
    }
    for first in [1, 0x7f] {
        let error = old.unpack::<Value>(&[first, 0, 0, 0]).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::NewerVersion { .. }));
    }
}

#[test]
fn every_cut_shows_and_so_does_a_byte_too_many() {
    let trees = syntax_trees(70);
    let dictionary = Dictionary::train(&trees[..60]).unwrap();
    for packer in [dictionary.packer(), dictionary.packer().with_bare(true), Packer::new()] {
        for tree in &trees[60..] {
            let row = packer.pack_tree(tree).unwrap();
            for len in 0..row.len() {
                let error = packer.unpack_tree(&row[..len]).unwrap_err();
                let is_cut = |needed, found| found == len as u64 && needed > found;
                assert!(
                    matches!(*error.kind(), ErrorKind::Truncated { needed, found, .. } if is_cut(needed, found)),
                    "{len}: {error}"
                );
            }
            for extra in [0, 0xff] {
                let error = packer.unpack_tree(&[&row[..], &[extra]].concat()).unwrap_err();
                assert!(matches!(error.kind(), ErrorKind::NonCanonical { .. }), "{error}");
            }
        }
    }
}

#[test]
fn a_dictionary_is_checked_whole() {
    let bytes = Dictionary::train(syntax_trees(8)).unwrap().to_bytes();
    let kind = |bytes: &[u8]| match Dictionary::from_bytes(bytes).unwrap_err().kind() {
        ErrorKind::NotADictionary => "foreign",
        ErrorKind::NewerVersion { .. } => "newer",
        ErrorKind::Damaged { .. } => "damaged",
        other => panic!("{other}"),
    };
    for at in 0..bytes.len() {
        let mut flipped = bytes.clone();
        flipped[at] ^= 1 << (at % 8);
        assert_eq!(kind(&flipped), if at < 4 { "foreign" } else { "damaged" });
        assert_eq!(kind(&bytes[..at]), if at == 0 { "foreign" } else { "damaged" });
    }
    assert_eq!(kind(&[&bytes[..4], &[3, !3]].concat()), "newer");
    assert_eq!(kind(&resealed([&bytes[..], &[0]].concat())), "damaged");
}

#[test]
fn a_forged_dictionary_is_refused_or_works() {
    let trees = syntax_trees(8);
    let bytes = Dictionary::train(&trees).unwrap().to_bytes();
    let (mut refused, mut working) = (0, 0);
    for at in 6..bytes.len() - 4 {
        let mut forged = bytes.clone();
        forged[at] = forged[at].wrapping_add([1, 0x7f, 0xff][at % 3]);
        let Ok(dictionary) = Dictionary::from_bytes(&resealed(forged)) else {
            refused += 1;
            continue;
        };
        let packer = dictionary.packer().with_bare(true).with_limits(SMALL);
        _ = packer.unpack::<Value>(&bytes[at..]);
        assert_eq!(
            packer.unpack::<Tree<String>>(&packer.pack(&trees[0]).unwrap()).unwrap(),
            trees[0]
        );
        working += 1;
    }
    assert!(refused > 20 && working > 20);
}

#[test]
fn a_small_row_cannot_pass_the_limits() {
    let (many, long) = (vec![String::new(); 20_000], vec!["ab".repeat(10_000)]);
    let repeated = vec!["a label of some length".repeat(5); 400];
    for (value, expected) in
        [(many, Limit::Nodes), (long, Limit::BlockBytes), (repeated, Limit::BlockBytes)]
    {
        let dictionary = Dictionary::train([&value]).unwrap();
        for packer in [dictionary.packer(), Packer::new()] {
            let (row, strict) = (packer.pack(&value).unwrap(), packer.with_limits(SMALL));
            assert!(row.len() < 200, "{}", row.len());
            let held = allocation_counter::measure(|| {
                for error in
                    [strict.unpack_tree(&row).unwrap_err(), strict.pack(&value).unwrap_err()]
                {
                    assert!(
                        matches!(error.kind(), ErrorKind::LimitExceeded { limit, .. } if *limit == expected)
                    );
                }
            });
            // Nearly all of it is the tables of the adaptive model.
            assert!(held.bytes_max < 1 << 20, "{}", held.bytes_max);
        }
    }
}

#[test]
fn labels_cannot_smuggle_nodes_into_newick() {
    for labels in [[&b""[..], b"\xfa\x01a,b"], [b"", b"\xfa\x03;x"], [b"", b"a\nb"], [b"\xf5", b""]]
    {
        let tree = Tree::new("();".parse().unwrap(), labels.into()).unwrap();
        let error =
            Packer::new().unpack_newick(&Packer::new().pack_tree(&tree).unwrap()).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Value { .. }));
    }
}

#[test]
fn a_subtree_that_doubles_cannot_pass_the_limits() {
    let doubled = (0..16).fold("0".to_string(), |half, _| format!("[{half},{half}]"));
    let dictionary = Dictionary::train([0]).unwrap();
    let row = dictionary.pack_json(&doubled).unwrap();
    assert!(row.len() < 100);
    let held = allocation_counter::measure(|| {
        let error = dictionary.packer().with_limits(SMALL).unpack_json(&row).unwrap_err();
        assert!(matches!(
            error.kind(),
            ErrorKind::LimitExceeded { limit: Limit::Nodes, max: 500, .. }
        ));
    });
    assert!(held.bytes_max < 100_000, "{}", held.bytes_max);
}

#[test]
fn a_dictionary_takes_at_most_its_stated_memory() {
    let varint = |number: usize| postcard::to_allocvec(&number).unwrap();
    let list = |count: usize, item: &dyn Fn(usize) -> Vec<u8>| {
        [varint(count), (0..count).flat_map(item).collect()].concat()
    };
    let (none, one_word) = (vec![0], vec![1, 0, 0, 0]);
    let empty_words = [varint(100_000), varint(100_000), vec![0; 100_001]].concat();
    let forms = list(60_000, &|_| vec![0, 0, 0]);
    let pieces = list(7000, &|at| [vec![126], at.to_le_bytes().repeat(8)].concat());
    // A question whose branches each have a table, or each ask again and have a far branch.
    let asking = |branch: &[u8]| [vec![1, 0], list(30_000, &|_| branch.into()), vec![0]].concat();
    let (tables, questions) = (asking(&[7, 2, 0, 0, 0]), asking(&[7, 1, 0, 1, 23, 0, 0]));
    for parts in [
        [&empty_words, &none, &none, &none],
        [&one_word, &forms, &none, &none],
        [&one_word, &none, &pieces, &none],
        [&one_word, &none, &none, &tables],
        [&one_word, &none, &none, &questions],
    ] {
        let [words, forms, pieces, steps] = parts.map(Vec::as_slice);
        let bytes =
            resealed([b"\x89TRD\x02\xfd\x00", words, forms, pieces, &[0], steps, &[0; 9]].concat());
        let held = allocation_counter::measure(|| _ = Dictionary::from_bytes(&bytes).unwrap());
        assert!(
            held.bytes_max as usize <= 100 * bytes.len() + (4 << 20),
            "{} for {}",
            held.bytes_max,
            bytes.len()
        );
    }
}

#[test]
fn a_reserved_label_is_no_value_even_with_children() {
    for root in [&b"\xf5x"[..], b"\xf6x", b"\xfa\x00"] {
        let tree = Tree::new("();".parse().unwrap(), vec![root, b"ash"]).unwrap();
        let row = Packer::new().pack_tree(&tree).unwrap();
        let error = Packer::new().unpack::<OnlyTheShape>(&row).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Value { .. }), "{root:?}");
    }

    #[derive(Debug, serde::Deserialize)]
    struct OnlyTheShape {
        #[serde(rename = "shape")]
        _shape: String,
    }
}
