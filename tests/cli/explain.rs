//! `explain`.

use std::fs;

use rand::RngExt;
use serde_json::{Value, json};

use crate::support::{phylogenies, project, rng};
use crate::{Folder, stored};

/// The bytes, the share and the path of each line.
fn lines(output: &str) -> Vec<(u64, f64, &str)> {
    let cells = output.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    cells
        .map(|cells| match cells[..] {
            [bytes, share, path] => (bytes.parse().unwrap(), share.parse().unwrap(), path),
            _ => panic!("{cells:?}"),
        })
        .collect()
}

/// Trains on the first lines of a text, and explains the next ones in each way of packing.
fn assert_adds_up(text: &str, form: &str) {
    let all: Vec<_> = text.split_inclusive('\n').filter(|line| line.len() < 2000).collect();
    let (folder, values) = (Folder::new(), all[40..60].concat());
    folder.text(&format!("train -q --from {form} -o own.trd"), all[..40].concat());
    let ways =
        ["", "--bare", "--best", "--page-bytes 4096"].map(|way| format!("--dict own.trd {way}"));
    for way in ways.iter().map(String::as_str).chain(["", "--page-bytes 4096"]) {
        let run = |command| folder.text(&format!("{command} --from {form} {way}"), &values);
        let (output, packed) = (run("explain"), stored(&run("pack")).concat().len());
        let lines = lines(&output);
        assert_eq!(lines.iter().map(|line| line.0).sum::<u64>(), packed as u64, "{way}");
        assert!((lines.iter().map(|line| line.1).sum::<f64>() - 1.0).abs() < 0.001, "{way}");
        assert!(lines.is_sorted_by(|a, b| a.0 >= b.0 && a.1 >= b.1), "{way}");
        // Framing is what the paths leave over, so it shows whether they were counted right.
        let framing = lines.iter().find(|line| line.2 == "(framing)").unwrap();
        assert!(framing.1 >= 0.0 && framing.0 <= 5 * 20 + packed as u64 / 50, "{way}: {framing:?}");
    }
}

#[test]
fn the_lines_add_up_to_what_pack_writes() {
    for file in project("benches/data/documents").read_dir().unwrap() {
        assert_adds_up(&fs::read_to_string(file.unwrap().path()).unwrap(), "json");
    }
    assert_adds_up(&phylogenies(60, 12, 1), "newick");
}

/// Documents with an id of 8 random bytes.
fn visits(more: &str, seed: u64) -> String {
    let mut rng = rng(seed);
    let visit =
        |_| format!(r#"{{"id":"{:016x}","pages":["home","cart"]{more}}}"#, rng.random::<u64>());
    (0..100).map(visit).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_random_id_and_a_new_key_stand_out() {
    let folder = Folder::new().with("next.jsonl", visits(r#","via":"mail""#, 2));
    folder.text("train --from json -o own.trd", visits("", 1));
    let output = folder.text("explain --from json --dict own.trd", visits("", 3));
    let (bytes, share, path) = lines(&output)[0];
    assert!(path == "/id" && (800..1200).contains(&bytes) && share > 0.5, "{output}");

    let args = "explain next.jsonl --from json --dict own.trd";
    let all: Value = serde_json::from_str(&folder.text(&format!("{args} --json"), "")).unwrap();
    let paths = all["paths"].as_array().unwrap();
    let new: Vec<_> =
        paths.iter().filter(|path| path["new"] == true).map(|path| &path["path"]).collect();
    assert_eq!((&all["values"], new), (&json!(100), vec![&json!("/via")]));
    let id = paths.iter().find(|path| path["path"] == "/id").unwrap();
    assert!(id["spelled"].as_f64().unwrap() >= 800.0);

    #[cfg(target_os = "linux")]
    if let Some(chart) = folder.on_a_terminal(args) {
        let line = |path| chart.lines().find(|line| line.contains(path)).unwrap();
        assert!(line("/id").contains("░░░") && line("/id").contains("<- spelled out"), "{chart}");
        assert!(line("/via").contains("<- new key") && chart.contains("train again"), "{chart}");
    }
}

#[test]
fn keys_stay_text() {
    let keys = [
        ("a\tb\nc\r", r"/a\tb\nc\r"),
        ("\x1b[2J\u{9b}\x7f", r"/\u{1b}[2J\u{9b}\u{7f}"),
        ("\u{202e}é\u{2066}\u{2028}", r"/\u{202e}é\u{2066}\u{2028}"),
        ("=1+1", "/=1+1"),
        ("x,=1; \"@y", r#"/x,\u{3d}1; "\u{40}y"#),
        ("y;＝1", r"/y;\u{ff1d}1"),
        (r"\t", r"/\\t"),
        ("*", "/~2"),
    ];
    let document: Value = keys.iter().map(|&(key, _)| (key, key)).collect();
    let folder = Folder::new().with("keys.json", document.to_string());
    let output = folder.text("explain keys.json --from json", "");
    let mut paths: Vec<_> = lines(&output).iter().map(|line| line.2).collect();
    let mut expected = [&keys.map(|key| key.1)[..], &["(framing)", "(top level)"]].concat();
    paths.sort();
    expected.sort();
    assert_eq!(paths, expected);

    let json = folder.text("explain keys.json --from json --json", "");
    assert!(!json.contains(['\u{202e}', '\u{9b}', '\x7f', '\x1b']));
    let all: Value = serde_json::from_str(&json).unwrap();
    let paths = all["paths"].as_array().unwrap();
    assert!(paths.iter().any(|path| path["path"] == format!("/{}", keys[2].0)));
}

#[test]
fn bad_input_is_not_explained() {
    let folder = Folder::new();
    folder.fails(1, "explain --from json", "", "nothing to explain");
    folder.fails(1, "explain --from json", "1\n[1,]\n", "line 2, column 3");
    folder.fails(1, "explain", r#"{"a":1}"#, "use --from json");
    folder.fails(2, "explain --bare --page-bytes 9", "", "--bare");
}
