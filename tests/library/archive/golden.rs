//! The golden files of version 2.

use std::fs;

use treerank::ErrorKind;

use crate::support::{project, unpack};

fn golden(name: &str) -> Vec<u8> {
    fs::read(project("tests/golden/v2").join(name)).unwrap()
}

#[test]
fn each_is_read_or_refused_as_its_vector_says() {
    let table = String::from_utf8(golden("vectors.txt")).unwrap();
    let vectors = table.lines().filter_map(|line| line.strip_prefix("- | archive | @"));
    for (name, result) in vectors.map(|vector| vector.split_once(" | ").unwrap()) {
        let found = unpack(&golden(name));
        let is_right = match (found.as_ref().map_err(treerank::Error::kind), result.split_at(1)) {
            (Ok(text), ("@", name)) => *text == golden(name),
            (Ok(text), ("#", sum)) => {
                sum == format!("{} {:08x}", text.len(), crc32fast::hash(text))
            }
            (Ok(text), _) => *text == result.replace("\\n", "\n").as_bytes(),
            (Err(ErrorKind::Damaged { .. }), _) => result == "!damaged",
            (Err(ErrorKind::NewerVersion { .. }), _) => result == "!newer-version",
            (Err(ErrorKind::LimitExceeded { .. }), _) => result == "!limit",
            (Err(_), _) => false,
        };
        assert!(is_right, "{name}: {:?}", found.map(|text| text.len()));
    }
    for folder in ["pass", "fail"] {
        for file in project("tests/golden/v2").join(folder).read_dir().unwrap() {
            let name = format!("@{folder}/{}", file.unwrap().file_name().display());
            assert!(table.contains(&name), "no vector uses {name}");
        }
    }
}
