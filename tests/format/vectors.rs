//! Both decoders on the examples and golden files of the families and of archives.

use treerank::bitvec::vec::BitVec;
use treerank::{BigUint, Family};

use crate::lines::{Golden, MAX_NODES, MAX_TEXT, examples, fields, reason};
use crate::plain::{self, Refusal};
use crate::support::{project, unpack, with_family};

const VERSION_1: Golden = Golden("v1");

fn bytes(input: &str) -> Vec<u8> {
    VERSION_1.bytes(input)
}

/// The size n, and the rest of the input.
fn sized(input: &str) -> (usize, &str) {
    let (n, rest) = input.split_once(' ').unwrap_or((input, ""));
    (n.parse().unwrap(), rest)
}

fn bits(digits: &str) -> Vec<bool> {
    digits.chars().map(|digit| digit == '1').collect()
}

/// What the library makes of the input. Where the encoding is canonical, it must encode back too.
fn own_tree(
    name: &str,
    family: impl Family,
    encoding: &str,
    input: &str,
) -> treerank::Result<String> {
    let tree = match encoding {
        "rank" => {
            let (n, rank) = sized(input);
            let tree = family.unrank(n, rank.parse::<BigUint>().unwrap())?;
            assert_eq!(family.rank(&tree).unwrap().to_string(), rank, "{name}");
            tree
        }
        "index" => {
            let tree = family.at_index(input.parse::<BigUint>().unwrap())?;
            assert_eq!(family.index(&tree).unwrap().to_string(), input, "{name}");
            tree
        }
        "bits" => {
            let (n, digits) = sized(input);
            let packed: BitVec = bits(digits).iter().collect();
            let tree = family.decode_bits(n, &packed)?;
            assert!(family.encode_bits(&tree).unwrap() == packed, "{name} {input}");
            tree
        }
        "blob" => {
            let tree = family.decode(&bytes(input))?;
            assert!(family.encode(&tree).unwrap() == bytes(input), "{name} {input}");
            tree
        }
        "record" => family.decode_record(&bytes(input))?,
        _ => panic!("there is no encoding {encoding}"),
    };
    Ok(tree.to_string())
}

fn plain_tree(name: &str, encoding: &str, input: &str) -> Result<String, Refusal> {
    match encoding {
        "rank" => plain::rank(name, sized(input).0, &sized(input).1.parse().unwrap(), MAX_NODES),
        "index" => plain::index(name, &input.parse().unwrap(), MAX_NODES),
        "bits" => plain::bits(name, sized(input).0, &bits(sized(input).1), MAX_NODES),
        "blob" => plain::blob(name, &bytes(input), MAX_NODES),
        "record" => plain::record(name, &bytes(input), MAX_NODES),
        _ => panic!("there is no encoding {encoding}"),
    }
}

fn check(golden: Golden, line: &str) {
    let [family, encoding, input, _] = fields(line);
    if encoding == "archive" {
        let stored = golden.bytes(input);
        golden.expect(line, [unpack(&stored).map_err(reason), plain::archive(&stored, MAX_TEXT)]);
    } else {
        let own = with_family!(family, own_tree, encoding, input).map_err(reason);
        golden.expect(line, [own, plain_tree(family, encoding, input)]);
    }
}

#[test]
fn the_specifications_examples() {
    examples("examples").iter().for_each(|line| check(VERSION_1, line));
}

#[test]
fn the_golden_vectors_of_trees_with_no_order() {
    VERSION_1.vectors("unordered.txt").iter().for_each(|line| check(VERSION_1, line));
}

#[test]
fn the_golden_files() {
    for golden in [VERSION_1, Golden("v2")] {
        let vectors = golden.vectors("vectors.txt");
        vectors.iter().for_each(|line| check(golden, line));
        for folder in ["pass", "fail"] {
            for file in project("tests/golden").join(golden.0).join(folder).read_dir().unwrap() {
                let name = format!("@{folder}/{}", file.unwrap().file_name().display());
                assert!(vectors.iter().any(|line| line.contains(&name)), "no vector uses {name}");
            }
        }
    }
}
