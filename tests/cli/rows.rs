//! `train`, `pack` and `unpack`.

use treerank::pack::Dictionary;

use crate::support::utf16;
use crate::{Folder, messages, stored};

pub fn orders(numbers: std::ops::Range<u32>) -> String {
    numbers
        .map(|id| format!("{{\"id\":{id},\"state\":\"sent\",\"parts\":[{}]}}\n", id % 3))
        .collect()
}

#[test]
fn json_keeps_its_order_and_its_numbers() {
    let documents = concat!(
        r#"{"z":1,"a":[1.0,1.50,-0,1E400,0.1,-0.0,1e21,0.30000000000000004],"z":null,"":{}}"#,
        "\n[123456789012345678901234567890123456789012345,-170141183460469231731687303715884105729]\n",
        r#"["a\"\\,]\n\u0000é",true,false,[],[[]]]"#,
        "\n7\n\"alone\"\nnull\n",
    );
    let folder = Folder::new();
    let rows = folder.text("pack --from json", documents);
    assert_eq!(folder.text("unpack --to json", &rows), documents);
    folder.fails(
        1,
        "unpack",
        &rows,
        "line 1: the row holds no Newick tree; a document needs --to json",
    );

    let loose = "\u{feff} { \"a\" : [ 1 , \"\\u00e9\" ] }\r\n\r\n2";
    assert_eq!(
        folder.text("unpack --to json", folder.text("pack --from json", loose)),
        "{\"a\":[1,\"é\"]}\n2\n"
    );
}

#[test]
fn bad_json_is_named_by_its_line() {
    let folder = Folder::new();
    folder.fails(1, "pack --from json", "1\n[1,]\n", "line 2, column 3");
    folder.fails(1, "pack --from json", "\"\\ud800\"", "line 1, column 2: a string is not Unicode");
    assert_eq!(folder.text("pack --from json --skip-bad", "1\n{\n2\n").lines().count(), 2);

    let deep = "[".repeat(5000) + &"]".repeat(5000) + "\n";
    folder.fails(1, "pack --from json", &deep, "--max-depth");
    let row = folder.text("pack --from json --max-depth 5000", &deep);
    folder.fails(1, "unpack --to json", &row, "--max-depth");
    assert_eq!(folder.text("unpack --to json --max-depth 5000", &row), deep);
}

#[test]
fn trees_come_back_in_each_form() {
    let folder = Folder::new();
    let newick = "[&R] ((a:0.10,'b_c':2[&rate=1])90:1,d);\n(x,y);\n";
    assert_eq!(folder.text("unpack", folder.text("pack", newick)), newick);
    let brackets = "(S (NP (DT the) (NN wren)) sings)\n";
    assert_eq!(
        folder.text("unpack --to brackets", folder.text("pack --from brackets", brackets)),
        brackets
    );
    let table = "id,parent\nwheel,bike\nspoke,wheel\n";
    let rows = folder.text("pack --from edges --bare", table);
    assert_eq!(
        folder.text("unpack --bare --to edges", rows),
        folder.text("filter --from edges --to edges", table)
    );
}

#[test]
fn rows_of_two_generations_share_a_file() {
    let folder = Folder::new().with("old.jsonl", orders(0..80)).with("new.jsonl", orders(80..200));
    let trained = folder.run("train old.jsonl --from json -o old.trd", "");
    assert!(messages(&trained).contains("from 80 samples; on 10 held out, a row takes"));
    folder.text("train old.jsonl new.jsonl --from json -o new.trd --max-bytes 300", "");
    assert!(folder.read("new.trd").len() <= 300);

    let pack =
        |name: &str| folder.text(&format!("pack {name}.jsonl --from json --dict {name}.trd"), "");
    let rows = pack("old") + &pack("new");
    assert!(rows.len() < 200 * "0x112233445566\n".len());
    assert_eq!(
        folder.text("unpack --to json --dict new.trd --dict old.trd", &rows),
        orders(0..200)
    );
    folder.fails(
        1,
        "unpack --to json --dict old.trd",
        &rows,
        "line 81: the row needs the dictionary",
    );
    folder.fails(2, "unpack --bare --dict new.trd --dict old.trd", &rows, "only one");
    folder.fails(1, "unpack --dict old.jsonl", &rows, "not a treerank dictionary");
    folder.fails(1, "unpack", "0x0g", "line 1: expected a row");

    let row = stored(&rows).remove(0);
    let value: serde_json::Value =
        Dictionary::from_bytes(&folder.read("old.trd")).unwrap().unpack(&row).unwrap();
    assert_eq!(value.to_string() + "\n", orders(0..1));
}

#[test]
fn train_replaces_nothing_unasked() {
    let folder = Folder::new().with("trees.nwk", "(a,b);").with("taken.trd", "mine");
    folder.fails(1, "train trees.nwk -o taken.trd", "", "already exists");
    folder.fails(1, "train trees.nwk -f -o trees.nwk", "", "is the input");
    folder.fails(1, "train -f -o taken.trd", "((a,b);", "line 1");
    assert_eq!(
        (folder.read("trees.nwk"), folder.read("taken.trd")),
        (b"(a,b);".into(), b"mine".into())
    );
    assert_eq!(folder.names(), ["taken.trd", "trees.nwk"]);
}

#[test]
fn any_stream_of_json_is_packed() {
    let folder = Folder::new();
    let back = |args: &str, text: &[u8]| {
        let rows = folder.text(&format!("pack --from json {args}"), text).replace('\n', "\r");
        folder.text("unpack --to json", utf16(&rows, u16::to_le_bytes))
    };
    let array = b"[\n  {\"a\": 1},\n  2\n]";
    assert_eq!(back("", array), "[{\"a\":1},2]\n");
    assert_eq!(back("--split", array), "{\"a\":1}\n2\n");
    assert_eq!(back("--skip-bad", b"{\n  \"a\": [\n    NaN,\n    1\n  ]\n}\n2"), "2\n");
    folder.fails(1, "pack --from json --skip-bad", "[\n{},\n{}\n", "start is uncertain");
    folder.fails(2, "pack --split", "(a,b);", "only for --from json");
    let trained = folder.run("train --from json --split -o a.trd", array);
    assert!(messages(&trained).contains("from 2 samples"));
}

#[test]
fn json_is_not_packed_as_a_tree() {
    let folder = Folder::new();
    let long = format!("[{}[]]", r#"["((0,0),(4,3))"],"#.repeat(5000));
    for json in [r#"{"box":"((0,0),(4,3))"}"#, "\n\x1e{\n  \"a\": 1\n}", r#"[1,"(a,b)"]"#, &long] {
        for command in ["pack", "train -o a.trd", "pack --from brackets"] {
            folder.fails(1, command, json, "use --from json");
        }
        folder.fails(1, "pack", utf16(json, u16::to_be_bytes), "use --from json");
    }
    let jplace = r#"{"tree":"(a,b);","placements":[]}"#;
    for text in ["[1] (a,b);", "[1]\n(a,b);", "[\"x\"]\n(a,b);", jplace, r#"{"x":"(a,b);"}"#] {
        let output = folder.run("pack", text);
        assert!(folder.text("unpack", &output.stdout).ends_with("(a,b);\n"), "{text}");
        assert_eq!(messages(&output).contains("--from json"), text.starts_with("{\"x"), "{text}");
    }
}

#[test]
fn train_needs_samples_and_can_write_to_standard_output() {
    let folder = Folder::new();
    folder.fails(1, "train --from json -o a.trd", "\n", "no samples");
    folder.fails(1, "train --from json --split --skip-bad -o a.trd", "[NaN]", "no samples");
    assert!(Dictionary::from_bytes(&folder.bytes("train --from json -o -", orders(0..9))).is_ok());
    assert!(folder.names().is_empty());
}

#[test]
fn a_limit_is_not_capped_in_silence() {
    let folder = Folder::new();
    let output = folder.run("pack --from json --max-depth 100000", "[]");
    assert!(output.status.success() && messages(&output).contains("--max-depth is taken as 65536"));
    folder.fails(1, "count free 20000", "", "--max-unordered cannot go past 16384");
}

#[test]
fn one_part_of_each_row_is_printed() {
    let folder = Folder::new();
    let rows =
        folder.text("pack --from json", r#"{"a/b":[1.50,{"c":null}]} {"x":1} {"a/b":["é"]}"#);
    assert_eq!(folder.text("unpack --get /a~1b/0", &rows), "1.50\n\n\"é\"\n");
    assert_eq!(folder.text("unpack --get /a~1b/1 --to json", &rows), "{\"c\":null}\n\n\n");
    assert_eq!(folder.text("unpack --get=", &rows), folder.text("unpack --to json", &rows));
    folder.fails(2, "unpack --get a", "", "JSON Pointer");
    folder.fails(2, "unpack --get /a~2", "", "JSON Pointer");
    folder.fails(2, "unpack --get /a --to edges", &rows, "only json");
}
