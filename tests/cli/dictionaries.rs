//! `info` and `check` on dictionaries.

use std::fs;

use serde_json::{Value, json};
use treerank::pack::Dictionary;

use crate::Folder;
use crate::support::project;

fn golden(name: &str) -> Vec<u8> {
    fs::read(project(&format!("tests/golden/pack/{name}.trd"))).unwrap()
}

#[test]
fn both_versions_are_described() {
    let folder = Folder::new();
    for (name, version) in [("documents", 1), ("empty", 1), ("api-2", 2), ("blank-2", 2)] {
        let bytes = golden(name);
        let id = Dictionary::from_bytes(&bytes).unwrap().id();
        let info: Value = serde_json::from_str(&folder.text("info --json", &bytes)).unwrap();
        assert_eq!(
            [&info["kind"], &info["version"], &info["id"], &info["stored_bytes"]],
            [&json!("dictionary"), &json!(version), &json!(id), &json!(bytes.len())]
        );
        // A part that `info` did not know by its name would count as framing.
        assert!(info["framing_bytes"].as_u64().unwrap() < 20, "{info}");
        assert!(folder.text("info", &bytes).contains(&format!(" {id:06x}\n")));
        assert_eq!(
            folder.text("check", &bytes),
            format!("standard input: ok, a dictionary of version {version} with the id {id:06x}\n")
        );
    }
}

#[test]
fn what_a_dictionary_knows_is_shown_as_text() {
    let folder = Folder::new();
    let samples = "{\"a\\u001b\":\"\u{202e}elm\",\"b\":true}\n".repeat(50);
    let bytes = folder.bytes("train --from json -o -", samples);
    let (table, json) = (folder.text("info", &bytes), folder.text("info --json", &bytes));
    assert!(table.contains(r#"  "\u{202e}elm""#) && table.contains(r"  {a\u{1b}, b}"), "{table}");
    assert!(!(table + &json).contains(['\x1b', '\u{202e}']));
    let info: Value = serde_json::from_str(&json).unwrap();
    assert!(info["known_strings"].as_array().unwrap().contains(&json!("\u{202e}elm")));
    assert_eq!(info["known_forms"], json!([["a\x1b", "b"]]));
}

#[test]
fn a_damaged_or_newer_dictionary_is_named() {
    let (folder, bytes) = (Folder::new(), golden("api-2"));
    let (mut flipped, mut newer) = (bytes.clone(), bytes.clone());
    flipped[100] ^= 1;
    newer[4..6].copy_from_slice(&[3, !3]);
    for command in ["info", "check"] {
        folder.fails(1, command, &flipped, "the dictionary's checksum is wrong");
        folder.fails(1, command, &bytes[..bytes.len() - 1], "the dictionary's checksum is wrong");
        folder.fails(1, command, &newer, "newer version");
    }
}
