//! Both decoders on new dictionaries of version 2, and on new rows and pages of JSON.

use rand::RngExt;
use rand::seq::SliceRandom;
use treerank::pack::{Dictionary, Packer, Trainer};
use treerank::{Limit, Limits};

use crate::lines::{Golden, reason};
use crate::support::{project, rng};
use crate::{plain, reseal, results};

const MOST_NODES: usize = 20_000;
const MOST_BYTES: usize = 200_000;

fn limits(nodes: usize, label_bytes: usize) -> Limits {
    Limits::new().with(Limit::Nodes, nodes).with(Limit::BlockBytes, label_bytes)
}

fn flip_a_bit(bytes: &mut [u8], rng: &mut impl RngExt) {
    bytes[rng.random_range(0..bytes.len())] ^= 1 << rng.random_range(0..8);
}

/// Events with integers and ids. From `regular` on, keys are also added, dropped and reordered.
fn events(count: usize, regular: usize) -> Vec<String> {
    let mut rng = rng(1);
    let event = |i: usize| {
        let (id, user) = (rng.random::<u64>(), rng.random_range(0..40));
        let mut fields = vec![
            format!(r#""time":{}"#, 1_700_000_000 + 60 * i + rng.random_range(0..90)),
            format!(r#""left":{}"#, 100 - 3 * i as i64),
            format!(r#""id":"{id:016x}-{:08X}""#, id >> 32),
            format!(r#""user":{{"name":"user{user}","home":"/home/user{user}/{}"}}"#, id % 1000),
            format!(r#""sizes":[{id},{},0.{user},null,[true],[true]]"#, id as i64),
            format!(r#""note":"{}""#, "tick ".repeat(user % 7)),
        ];
        match if i < regular { 0 } else { i % 5 } {
            1 => fields.sort(),
            2 => fields.shuffle(&mut rng),
            3 => drop(fields.remove(user % 6)),
            4 => fields.insert(user % 6, format!(r#""extra{user}":{{}}"#)),
            _ => {}
        }
        format!("{{{}}}", fields.join(","))
    };
    (0..count).map(event).collect()
}

fn documents(name: &str, count: usize) -> Vec<String> {
    let text = std::fs::read_to_string(project("benches/data/documents").join(name)).unwrap();
    text.lines().filter(|line| line.len() < 1000).take(count).map(String::from).collect()
}

/// Asserts that both decoders read the rows and pages of `documents`, and agree on their neighbours.
fn check(dictionary: Option<&Dictionary>, documents: &[String]) {
    let (stored, mut rng) = (dictionary.map(Dictionary::to_bytes), rng(2));
    let packer = dictionary.map_or(Packer::new(), Dictionary::packer);
    let limits = limits(MOST_NODES, MOST_BYTES);
    for documents in documents.chunks(10) {
        let mut texts = String::new();
        for document in documents {
            let mut row = packer.pack_json(document).unwrap();
            texts += &results::row(dictionary, false, &row, limits).unwrap();
            for _ in 0..3 {
                let own = results::row(dictionary, false, &row, limits);
                let plain = plain::row(stored.as_deref(), false, &row, MOST_NODES, MOST_BYTES);
                assert_eq!(own.ok(), plain.ok(), "{row:02x?}");
                flip_a_bit(&mut row, &mut rng);
            }
        }
        let mut page = packer.pack_page_json(documents).unwrap();
        assert_eq!(results::page(dictionary, &page, limits).unwrap(), texts);
        for _ in 0..4 {
            let own = results::page(dictionary, &page, limits);
            let plain = plain::page(stored.as_deref(), &page, MOST_NODES, MOST_BYTES);
            assert_eq!(own.ok(), plain.ok(), "{page:02x?}");
            flip_a_bit(&mut page, &mut rng);
            reseal::last_checksum(&mut page);
        }
    }
}

#[test]
fn the_decoders_agree_on_new_rows_and_pages_and_their_neighbours() {
    let sets = [
        events(130, 100),
        documents("aws-api-shapes.jsonl", 130),
        documents("rust-ast.jsonl", 130),
    ];
    for (i, documents) in sets.iter().enumerate() {
        let mut trainer = Trainer::new();
        documents[..100].iter().for_each(|sample| trainer.add_json(sample).unwrap());
        let trained = trainer.train();
        check(Some(&trained), &documents[100..]);
        check(Some(&trained), &sets[(i + 1) % sets.len()][..5]);
        check(None, &documents[..2]);
    }
}

#[test]
fn a_page_is_read_up_to_its_limits() {
    let stored = Golden("pack").file("tiny-2.trd");
    let dictionary = Dictionary::from_bytes(&stored).unwrap();
    // It has 11 nodes. Their labels have 18 bytes: 1 for the array, and 8 and 9 for the maps.
    let document = r#"[{"k":"elm","id":0},{"k":"elm","id":7}]"#;
    let page = dictionary.packer().pack_page_json([document; 3]).unwrap();
    let (nodes, bytes) = (3 * 11, 3 * 18);
    for (nodes, bytes, expected) in
        [(nodes, bytes, None), (nodes - 1, bytes, Some("limit")), (nodes, bytes - 1, Some("limit"))]
    {
        let own = results::page(Some(&dictionary), &page, limits(nodes, bytes));
        assert_eq!(own.map_err(reason).err(), expected);
        assert_eq!(plain::page(Some(&stored), &page, nodes, bytes).err(), expected);
    }
}

/// Why both decoders refuse a dictionary, if they do.
fn refusal(stored: &[u8]) -> Option<plain::Refusal> {
    let plain = plain::row(Some(stored), false, &[0x00, 0xff, 0x00], 1, 0).err();
    assert_eq!(Dictionary::from_bytes(stored).map_err(reason).err(), plain, "{stored:02x?}");
    plain
}

#[test]
fn the_decoders_agree_on_each_neighbour_of_a_dictionary() {
    let stored = Golden("pack").file("tiny-2.trd");
    for bit in 0..8 * stored.len() {
        let mut changed = stored.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        assert!(refusal(&changed).is_some());
        reseal::last_checksum(&mut changed);
        refusal(&changed);
    }
    for length in 4..stored.len() {
        let mut cut = stored[..length].to_vec();
        reseal::last_checksum(&mut cut);
        assert!(refusal(&cut).is_some());
    }
}

/// The counts of a dictionary whose words are empty, and whose forms and pieces are all alike.
#[derive(Clone, Copy, Default)]
struct Counts {
    words: usize,
    listed: usize,
    common: usize,
    forms: usize,
    pieces: usize,
    piece_length: usize,
}

impl Counts {
    /// Whether both decoders take it, with `node` as the tree of this number and the others empty.
    fn is_taken_with(self, tree: usize, node: &[u8]) -> bool {
        let Counts { words, listed, common, forms, pieces, piece_length } = self;
        let piece = [varint(2 * piece_length.saturating_sub(1)), vec![b'a'; piece_length]].concat();
        let mut stored = vec![0x89, b'T', b'R', b'D', 2, 0xfd, 0];
        stored.extend([varint(words), varint(listed), varint(common), vec![0; words]].concat());
        stored.extend([varint(forms), vec![0; 3 * forms]].concat());
        stored.extend([varint(pieces), piece.repeat(pieces), varint(0)].concat());
        stored.extend([&vec![0; tree], node, &vec![0; 5 - tree], &[0; 4]].concat());
        reseal::last_checksum(&mut stored);
        refusal(&stored).is_none()
    }
}

fn varint(value: usize) -> Vec<u8> {
    postcard::to_allocvec(&value).unwrap()
}

#[test]
fn a_dictionary_is_taken_up_to_each_of_its_bounds() {
    let some = Counts { words: 36, listed: 3, common: 2, forms: 5, pieces: 7, piece_length: 1 };
    for past in [0, 1] {
        for counts in [
            Counts { words: (1 << 18) + past, ..some },
            Counts { listed: 36 + past, ..some },
            Counts { common: 3 + past, ..some },
            Counts { forms: (1 << 16) + past, ..some },
            Counts { pieces: 7893 + past, ..some },
            Counts { piece_length: 255 + past, ..some },
            Counts { words: 1 - past, forms: 1, ..Counts::default() },
        ] {
            assert_eq!(counts.is_taken_with(0, &[0]), past == 0);
        }
        let trees = [(17 + 2 * 3 + 5, 21), (299 + 7, 9), (2, 9), (864, 9), (120, 9), (156, 9)];
        for (tree, (symbols, facts)) in trees.into_iter().enumerate() {
            let last_symbol = [vec![2], varint(symbols - 1 + past), vec![0, 0]].concat();
            assert_eq!(some.is_taken_with(tree, &last_symbol), past == 0);
            assert_eq!(some.is_taken_with(tree, &[1, facts - 1 + past as u8, 0, 0]), past == 0);
            let levels = [[1, 0, 0].repeat(24 + past), vec![0]].concat();
            assert_eq!(some.is_taken_with(tree, &levels), past == 0);
        }
        // With no rare words, `RARE` still has one symbol.
        assert_eq!(Counts::default().is_taken_with(2, &[2, past as u8, 0, 0]), past == 0);
    }
}
