//! Both decoders on the worked examples of `SPEC.md`, and on the golden files.

use std::fs;

use treerank::bitvec::vec::BitVec;
use treerank::{BigUint, ErrorKind, Family};

use crate::plain::{self, Refusal};
use crate::support::{UNORDERED, project, unpack, with_family};

const MAX_NODES: usize = 1 << 26;
const MAX_TEXT: usize = 1 << 30;

fn reason(error: treerank::Error) -> Refusal {
    match error.kind() {
        ErrorKind::SizeTooSmall { .. } => "too-small",
        ErrorKind::RankOutOfRange { .. } => "rank-out-of-range",
        ErrorKind::Truncated { .. } => "truncated",
        ErrorKind::BlobLength { .. } => "blob-length",
        ErrorKind::NonCanonical { .. } => "non-canonical",
        ErrorKind::NewerVersion { .. } => "newer-version",
        ErrorKind::NotAnArchive => "not-an-archive",
        ErrorKind::Damaged { .. } => "damaged",
        ErrorKind::LimitExceeded { .. } => "limit",
        _ => panic!("the specification has no such reason: {error}"),
    }
}

fn golden(name: &str) -> Vec<u8> {
    fs::read(project("tests/golden/v1").join(name)).unwrap()
}

fn bytes(input: &str) -> Vec<u8> {
    let digits = input.replace(' ', "");
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    input.strip_prefix('@').map_or_else(|| (0..digits.len()).step_by(2).map(byte).collect(), golden)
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

fn check(line: &str) {
    let [family, encoding, input, result] = line.split('|').map(str::trim).collect::<Vec<_>>()[..]
    else {
        panic!("not a vector: {line}");
    };
    let found = if encoding == "archive" {
        vec![unpack(&bytes(input)).map_err(reason), plain::archive(&bytes(input), MAX_TEXT)]
    } else {
        let mut trees = vec![with_family!(family, own_tree, encoding, input).map_err(reason)];
        if !UNORDERED.contains(&family) {
            trees.push(plain_tree(family, encoding, input));
        }
        trees.into_iter().map(|tree| tree.map(String::into_bytes)).collect()
    };
    for (found, decoder) in found.into_iter().zip(["library", "plain decoder"]) {
        let is_right = match (&found, result.split_at(result.len().min(1))) {
            (Err(reason), expected) => expected == ("!", reason),
            (Ok(text), ("@", name)) => *text == golden(name),
            (Ok(text), ("#", sum)) => {
                sum == format!("{} {:08x}", text.len(), crc32fast::hash(text))
            }
            (Ok(text), _) => *text == result.replace(" / ", "\n").replace("\\n", "\n").as_bytes(),
        };
        assert!(is_right, "{decoder}: {line}: {:?}", found.map(|text| text.len()));
    }
}

#[test]
fn the_specifications_examples() {
    let page = fs::read_to_string(project("SPEC.md")).unwrap();
    let blocks = page.split("```examples\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    assert!(blocks.flat_map(str::lines).inspect(|line| check(line)).count() > 50);
}

/// Checks each vector of a golden file, and gives the file's text.
fn check_table(name: &str) -> String {
    let table = String::from_utf8(golden(name)).unwrap();
    table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).for_each(check);
    table
}

#[test]
fn the_golden_vectors_of_trees_with_no_order() {
    check_table("unordered.txt");
}

#[test]
fn the_golden_files() {
    let table = check_table("vectors.txt");
    for folder in ["pass", "fail"] {
        for file in project("tests/golden/v1").join(folder).read_dir().unwrap() {
            let name = format!("@{folder}/{}", file.unwrap().file_name().display());
            assert!(table.contains(&name), "no vector uses {name}");
        }
    }
}
