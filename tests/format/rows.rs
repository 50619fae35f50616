//! Both decoders on packed rows and dictionaries.

use rand::RngExt;
use treerank::pack::{self, Dictionary, Packer, Trainer};
use treerank::{Family, Limit, Limits, Ordered, Tree};

use crate::lines::{Golden, MAX_NODES, MAX_TEXT, examples, fields, reason};
use crate::support::rng;
use crate::{plain, results, values};

const GOLDEN: Golden = Golden("pack");

fn check(line: String) {
    let [dictionary, row, _] = fields(&line);
    let (bare, dictionary) =
        (dictionary.starts_with("bare "), dictionary.trim_start_matches("bare "));
    let (stored, row) = ((dictionary != "-").then(|| GOLDEN.bytes(dictionary)), GOLDEN.bytes(row));
    let dictionary = stored.as_deref().map(Dictionary::from_bytes).transpose();
    let own = dictionary.and_then(|own| results::row(own.as_ref(), bare, &row, Limits::new()));
    let plain = plain::row(stored.as_deref(), bare, &row, MAX_NODES, MAX_TEXT);
    GOLDEN.expect(&line, [own.map_err(reason), plain]);
}

#[test]
fn the_specifications_examples() {
    examples("rows").into_iter().chain(examples("phrases")).for_each(check);
}

#[test]
fn the_golden_vectors() {
    GOLDEN.vectors("vectors.txt").into_iter().for_each(check);
}

#[test]
fn the_golden_vectors_of_version_2() {
    GOLDEN.vectors("version-2.txt").into_iter().for_each(check);
}

#[test]
fn the_golden_rows_of_values_and_of_newick() {
    let read: Vec<values::Value> = pack::from_slice(&GOLDEN.file("every-value.row")).unwrap();
    assert_eq!(read, values::every_kind());
    let read = Packer::new().unpack_newick(&GOLDEN.file("newick.row")).unwrap();
    assert_eq!(read.to_string(), values::NEWICK);
}

#[test]
fn the_decoders_agree_on_new_rows_and_their_neighbours() {
    const MOST: usize = 2000;
    let limits = Limits::new().with(Limit::Nodes, MOST).with(Limit::BlockBytes, 10 * MOST);
    let mut rng = rng(1);
    let mut tree = || {
        let shape = Ordered.random(rng.random_range(1..60), &mut rng).unwrap();
        let label = |_| {
            let (bits, first) = (rng.random_range(1..20), [b'a', 0xfd][rng.random_range(0..2)]);
            [&[first], rng.random_range(0..1u32 << bits).to_string().as_bytes()].concat()
        };
        let labels = (0..shape.node_count()).map(label).collect();
        Tree::new(shape, labels).unwrap()
    };
    let trees: Vec<_> = (0..120).map(|_| tree()).collect();
    let mut trainer = Trainer::new();
    trees[20..].iter().for_each(|sample| trainer.add_tree(sample).unwrap());
    let trained = trainer.train();
    for dictionary in [None, Some(&trained)] {
        let stored = dictionary.map(Dictionary::to_bytes);
        for tree in &trees[..20] {
            let packer = dictionary.map_or(Packer::new(), Dictionary::packer);
            let mut row = packer.pack_tree(tree).unwrap();
            for flips in 0..4 {
                let own = results::row(dictionary, false, &row, limits).ok();
                assert!(flips > 0 || own.is_some());
                assert_eq!(own, plain::row(stored.as_deref(), false, &row, MOST, 10 * MOST).ok());
                let at = rng.random_range(0..row.len());
                row[at] ^= 1 << rng.random_range(0..8);
            }
        }
    }
}

#[test]
fn a_dictionary_is_taken_up_to_each_of_its_bounds() {
    // Whether both decoders take a dictionary of this many empty words, and this tree of steps.
    let is_taken = |complement: u8, words: u32, steps: &[u8]| {
        let mut bytes = vec![0x89, b'T', b'R', b'D', 1, complement];
        bytes.extend(postcard::to_allocvec(&[0, 0, words, words, 0]).unwrap());
        bytes.extend([&vec![0; words as usize], steps, &[0]].concat());
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        let plain = plain::row(Some(&bytes), false, &[], MAX_NODES, MAX_TEXT);
        assert_eq!(Dictionary::from_bytes(&bytes).is_ok(), plain != Err("damaged"));
        plain != Err("damaged")
    };
    assert!(is_taken(0xfe, 0, &[0]) && !is_taken(0xfd, 0, &[0]));
    for (levels, expected) in [(24, true), (25, false), (100_000, false)] {
        let through_rests = [[1, 0, 0].repeat(levels), vec![0]].concat();
        let through_branches = [[1, 0, 1, 0].repeat(levels), vec![0; levels + 1]].concat();
        assert_eq!(is_taken(0xfe, 0, &through_rests), expected);
        assert_eq!(is_taken(0xfe, 0, &through_branches), expected);
    }
    for (symbols, expected) in [(8192, true), (8193, false)] {
        // A table, its escape, and a question with no branch but the rest.
        let head = postcard::to_allocvec(&(2 * symbols + 1)).unwrap();
        let node = [head, vec![0; 2 * symbols + 1], vec![0, 0, 0]].concat();
        assert_eq!(is_taken(0xfe, 5000, &node), expected);
    }
}
