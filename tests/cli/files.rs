//! The commands that work on archives.

mod compressed;
#[cfg(unix)]
mod links;

use std::io::Write;

use serde_json::Value;
use treerank::archive::Options;

use crate::support::{pack, phylogenies, utf16};
use crate::{Folder, messages};

#[test]
fn a_file_is_encoded_inspected_and_decoded() {
    let text = phylogenies(20, 10, 1);
    let folder = Folder::new().with("a.nwk", &text);
    let line = messages(&folder.run("encode a.nwk", ""));
    let stored = folder.read("a.nwk.trk");
    assert!(line.contains(&format!(
        "20 trees, {} bytes of text in {} stored",
        text.len(),
        stored.len()
    )));
    assert_eq!(folder.names(), ["a.nwk", "a.nwk.trk"]);

    let info: Value = serde_json::from_str(&folder.text("info a.nwk.trk --json", "")).unwrap();
    let number = |key: &str| info[key].as_u64().unwrap() as usize;
    let counts = ["trees", "nodes", "leaves", "original_bytes", "stored_bytes"].map(number);
    assert_eq!(counts, [20, 380, 200, text.len(), stored.len()]);
    let parts = ["shape", "order", "name", "number", "other", "framing"]
        .map(|part| number(&format!("{part}_bytes")));
    assert_eq!(parts.iter().sum::<usize>(), stored.len());
    assert!(folder.text("info a.nwk.trk", "").contains("leaf order"));
    assert_eq!(folder.text("check a.nwk.trk", ""), "a.nwk.trk: ok, 20 trees\n");

    let lines: Vec<_> = text.split_inclusive('\n').collect();
    assert_eq!(folder.text("get a.nwk.trk 2-4", ""), lines[1..4].concat());
    assert_eq!(folder.text("get - 20", &stored), lines[19]);
    folder.fails(1, "get a.nwk.trk 20-21", "", "the archive holds 20");
    assert_eq!(
        folder.text("rank phylogeny a.nwk.trk", ""),
        folder.text("rank phylogeny a.nwk", "")
    );

    std::fs::remove_file(folder.path("a.nwk")).unwrap();
    folder.text("decode a.nwk.trk", "");
    assert_eq!((folder.read("a.nwk"), folder.read("a.nwk.trk")), (text.into_bytes(), stored));
}

#[test]
fn pipes_gzip_and_utf16() {
    let (folder, text) = (Folder::new(), phylogenies(50, 10, 2));
    let stored = folder.bytes("encode --threads 1 --max-block-bytes 2000", &text);
    assert_eq!(folder.bytes("encode --threads 3 --max-block-bytes 2000", &text), stored);
    assert_eq!(folder.text("decode", stored), text);

    let wide = utf16(&text, u16::to_be_bytes);
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&wide).unwrap();
    let gzip = gzip.finish().unwrap();
    let folder = folder.with("a.nwk.gz", &gzip);
    assert_eq!(folder.text("rank ordered a.nwk.gz", ""), folder.text("rank ordered", &text));
    folder.text("encode a.nwk.gz", "");
    folder.text("decode a.nwk.gz.trk", "");
    assert_eq!(folder.read("a.nwk"), wide);
    folder.fails(1, "encode -o cut.trk", &gzip[..gzip.len() - 1], "standard input");
    assert!(!folder.path("cut.trk").exists());
}

#[test]
fn nothing_is_overwritten_or_left_half_done() {
    let folder =
        Folder::new().with("a", "(a,b);\n(c,").with("a.trk", "mine").with("prose", "no trees\n");
    folder.fails(1, "encode a", "", "a.trk already exists; use -f");
    folder.fails(1, "encode a -f --strict", "", "line 2, column 4");
    folder.fails(1, "encode a -f -o ./a", "", "is the input");
    folder.fails(1, "encode prose", "", "holds no tree");
    folder.fails(1, "decode a.trk -f", "", "not a treerank file");
    assert_eq!(folder.names(), ["a", "a.trk", "prose"]);
    assert_eq!((folder.read("a"), folder.read("a.trk")), (b"(a,b);\n(c,".into(), b"mine".into()));

    assert!(messages(&folder.run("encode a -f", "")).contains("warning: a: line 2, column 4"));
    assert_eq!(folder.text("decode -c a.trk", ""), "(a,b);\n(c,");
    let folder = folder.with("bare", pack(b";", Options::new()));
    folder.fails(2, "decode bare", "", "does not end in .trk");
}

#[test]
fn damage_is_named_and_the_rest_is_saved() {
    let text = phylogenies(6, 5, 3);
    let mut stored = pack(text.as_bytes(), Options::new().with_block_bytes(80));
    let folder = Folder::new().with("newer.trk", [&stored[..4], &[9, !9], &stored[6..]].concat());
    stored[50] ^= 1;
    let folder = folder.with("a.trk", stored);
    for command in
        ["check a.trk", "decode a.trk", "info a.trk", "get a.trk 2", "rank ordered a.trk"]
    {
        folder.fails(1, command, "", "damaged in block 1 (trees 1-3)");
    }
    folder.fails(1, "decode newer.trk", "", "written by a newer version");
    assert_eq!(folder.names(), ["a.trk", "newer.trk"]);
    let rest: String = text.split_inclusive('\n').skip(3).collect();
    assert_eq!(folder.text("get a.trk 4-6", ""), rest);
    folder.fails(1, "decode a.trk --salvage", "", "salvaged 3 trees from 1 intact block");
    assert_eq!(folder.read("a"), rest.as_bytes());
}

#[test]
fn several_files_are_each_done_though_one_fails() {
    let folder = Folder::new().with("a", "(a,b);\n").with("b", "(c,d);\n(e,f);\n");
    folder.fails(1, "encode -k -T 2 a missing b", "", "missing");
    let checked = folder.text("check -T0 a.trk b.trk", "");
    assert_eq!(checked, "a.trk: ok, 1 tree\nb.trk: ok, 2 trees\n");
    let info = folder.text("info a.trk b.trk", "");
    assert!(info.starts_with("a.trk:\n") && info.contains("\nb.trk:\n"));
    assert_eq!(folder.text("decode -c a.trk b.trk", ""), "(a,b);\n(c,d);\n(e,f);\n");
    folder.fails(2, "decode -o both a.trk b.trk", "", "use -c");
    folder.fails(1, "decode a.trk b.trk", "", "b already exists");
    assert_eq!(folder.names(), ["a", "a.trk", "b", "b.trk"]);
}

#[test]
fn archives_of_both_levels_are_joined_into_one() {
    let (folder, texts) = (Folder::new(), [4, 5].map(|seed| phylogenies(20, 10, seed)));
    let default = folder.bytes("encode", &texts[0]);
    let fast = folder.bytes("encode --fast --max-block-bytes 8000", &texts[1]);
    for (stored, level) in [(&default, "default"), (&fast, "fast")] {
        let info: Value = serde_json::from_str(&folder.text("info --json", stored)).unwrap();
        assert_eq!(info["level"], level);
    }
    let (joined, text) = ([default, fast].concat(), texts.concat());
    for command in ["decode", "filter", "get - 1-40"] {
        assert_eq!(folder.text(command, &joined), text, "{command}");
    }
    assert_eq!(folder.text("check", &joined), "standard input: ok, 40 trees\n");
}

#[test]
fn a_table_of_trees_is_stored_whole_unless_strict() {
    let table = "step\ttree\n0\t(a:1,b:1);\n10\t(b:2,a:2);\n";
    let folder = Folder::new().with("a", table);
    folder.fails(1, "encode a --strict", "", "use --skip-bad");
    let said = messages(&folder.run("encode -q a --strict --skip-bad", ""));
    assert!(said.lines().count() == 1 && said.contains("kept as plain text"), "{said}");
    assert_eq!(folder.text("decode -c a.trk", ""), table);
    assert_eq!(folder.text("get a.trk 2", ""), "(b:2,a:2);\n");
}
