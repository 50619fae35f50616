//! Both decoders on the worked examples of `SPEC.md`, and on the golden files.

use std::fs;

use treerank::bitvec::vec::BitVec;
use treerank::{BigUint, ErrorKind, Family};

use crate::plain::{self, Refusal};
use crate::support::{project, unpack, with_family};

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

/// What each decoder makes of the input. Where the encoding is canonical, it must encode back too.
fn trees(
    name: &str,
    family: impl Family,
    encoding: &str,
    input: &str,
) -> [Result<String, Refusal>; 2] {
    let (first, second) = input.split_once(' ').unwrap_or((input, ""));
    let (own, other) = match encoding {
        "rank" => {
            let (n, rank) = (first.parse().unwrap(), second.parse::<BigUint>().unwrap());
            let own = family.unrank(n, rank.clone());
            assert!(own.iter().all(|tree| family.rank(tree).unwrap() == rank), "{name} {input}");
            (own, plain::rank(name, n, &rank, MAX_NODES))
        }
        "index" => {
            let index: BigUint = input.parse().unwrap();
            let own = family.at_index(index.clone());
            assert!(own.iter().all(|tree| family.index(tree).unwrap() == index), "{name} {input}");
            (own, plain::index(name, &index, MAX_NODES))
        }
        "bits" => {
            let bits: Vec<_> = second.chars().map(|digit| digit == '1').collect();
            let (n, packed) = (first.parse().unwrap(), bits.iter().collect::<BitVec>());
            let own = family.decode_bits(n, &packed);
            assert!(
                own.iter().all(|tree| family.encode_bits(tree).unwrap() == packed),
                "{name} {input}"
            );
            (own, plain::bits(name, n, &bits, MAX_NODES))
        }
        "blob" => {
            let own = family.decode(&bytes(input));
            assert!(
                own.iter().all(|tree| family.encode(tree).unwrap() == bytes(input)),
                "{name} {input}"
            );
            (own, plain::blob(name, &bytes(input), MAX_NODES))
        }
        "record" => {
            (family.decode_record(&bytes(input)), plain::record(name, &bytes(input), MAX_NODES))
        }
        _ => panic!("there is no encoding {encoding}"),
    };
    [own.map(|tree| tree.to_string()).map_err(reason), other]
}

fn check(line: &str) {
    let [family, encoding, input, result] = line.split('|').map(str::trim).collect::<Vec<_>>()[..]
    else {
        panic!("not a vector: {line}");
    };
    let found = match encoding {
        "archive" => {
            [unpack(&bytes(input)).map_err(reason), plain::archive(&bytes(input), MAX_TEXT)]
        }
        _ => with_family!(family, trees, encoding, input).map(|tree| tree.map(String::into_bytes)),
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

#[test]
fn the_golden_files() {
    let table = String::from_utf8(golden("vectors.txt")).unwrap();
    table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).for_each(check);
    for folder in ["pass", "fail"] {
        for file in project("tests/golden/v1").join(folder).read_dir().unwrap() {
            let name = format!("@{folder}/{}", file.unwrap().file_name().display());
            assert!(table.contains(&name), "no vector uses {name}");
        }
    }
}
