//! Streams of JSON documents, as programs and people write them.

use std::io::{self, Read};

use treerank::text::LineReader;
use treerank::text::json::JsonReader;
use treerank::{ErrorKind, Limit, Limits};

use crate::support::{peak, utf16};

/// Gives one byte a read.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

/// The documents without their blanks, with `bad` for one that can be skipped and `stop` for one that
/// cannot.
fn outline(text: impl AsRef<[u8]>, split: bool) -> String {
    let read = |source: &mut dyn Read| {
        let (mut reader, mut words) = (JsonReader::new(source).with_split(split), Vec::new());
        while let Some(next) = reader.next() {
            words.push(match next {
                Ok(document) => document.as_str().split_whitespace().collect(),
                Err(_) if reader.has_stopped() => "stop".to_string(),
                Err(_) => "bad".to_string(),
            });
        }
        words.join(" ")
    };
    let whole = read(&mut text.as_ref());
    assert_eq!(whole, read(&mut Trickle(text.as_ref())));
    whole
}

fn first_error(text: impl AsRef<[u8]>) -> String {
    JsonReader::new(text.as_ref()).find_map(Result::err).unwrap().to_string()
}

#[test]
fn every_layout_gives_the_same_documents() {
    let documents = [r#"{"é":"}\"\\"}"#, "[1,[]]", r#""🌳""#, "-1.50e3", "null", "{}"];
    let spread = documents.map(|text| text.replace(':', ":\n\t").replace('[', "[\n  "));
    for text in [
        documents.join("\n"),
        documents.join(" "),
        documents.join("\n\u{feff}"),
        documents.join("\n\n  ") + "\n\x1a",
        documents.map(|text| format!("\x1e{text}\n")).concat(),
        documents.concat().replace("null", " null"),
        spread.join("\n"),
        spread.join(" "),
    ] {
        for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
            let marked = format!("\u{feff}{text}");
            for text in [text, marked] {
                assert_eq!(outline(&text, false), documents.join(" "), "{text:?}");
                for order in [u16::to_le_bytes, u16::to_be_bytes] {
                    assert_eq!(
                        outline(utf16(&text, order), false),
                        documents.join(" "),
                        "{text:?}"
                    );
                }
            }
        }
    }
    assert_eq!(outline(" \n", false), "");
}

#[test]
fn a_bad_document_is_skipped_whole() {
    for (text, expected) in [
        ("{\n  \"a\": [\n    NaN,\n    7\n  ]\n}\n{\n  \"b\": 1\n}\n", r#"bad {"b":1}"#),
        ("[\n{\"a\":1},\n{\"a\":2,},\n{\"a\":3}\n]\n4", "bad 4"),
        ("{\n  \"a\": \"open,\n  \"b\": [\n    7\n  ]\n}\n8", "bad 8"),
        (r#"{"a":1}{"a":NaN}{"a":3}"#, r#"{"a":1} bad {"a":3}"#),
        ("\x1e{\"a\":\n[1]\n\x1e2\n", "bad 2"),
        // A line is cut at any place, or is other text.
        ("{\"a\":\n{\"b\":1}\n{\"c\":2}\n", r#"bad {"b":1} {"c":2}"#),
        ("{\"a\":\"x\n{\"a\":[1,\n[2]\n{\"a", "bad bad [2] bad"),
        ("1\n{\n2\n", "1 bad 2"),
        (
            "404 not found\n2024-12-24\n\"a\": 1\n[1] said\n[2]}\n    at main\n5",
            "bad bad bad bad bad bad 5",
        ),
        ("{\n  \"a\": 1\n}\nDone.\n{\n  \"a\": [\n    2\n", r#"{"a":1} bad bad"#),
        ("[\n  1,\n  2\n", "bad"),
    ] {
        assert_eq!(outline(text, false), expected, "{text}");
    }
}

#[test]
fn no_part_of_a_bad_document_passes_for_one() {
    for text in [
        "{\n  \"a\": [\n    1\n{\n  \"b\": 2\n}\n",
        "{\n  \"a\":\n    1,\n    2\n  ],\n  \"b\": [\n    3\n  ]\n}\n",
        "{\n\"a\": [\n1\n2\n]\n}\n",
        "[\n{\"a\":1},\n{\"a\":2}\n",
        "[{\"a\":1},\n{\"a\":2},\n{\"a\":3}\n",
        "var x = [\n  1\n];\n",
        "{\n  \"a\": 1\n},\n{\n  \"a\": 2\n}\n",
        r#"{"a":{"b":1}{"a":2}x{"a":3}"#,
    ] {
        assert_eq!(outline(text, false), "stop", "{text}");
    }
    assert_eq!(outline(r#"{"a":1}{"a":[{"a":3}"#, false), r#"{"a":1} stop"#);
}

#[test]
fn an_array_is_split_into_its_items() {
    for (text, expected) in [
        ("[1, [2,3] ,\n{\"a\":\"],\"}] [] {} [\"x\"]", r#"1 [2,3] {"a":"],"} {} "x""#),
        (r#"[1,NaN,{"a":"\udc00"},4,]"#, "1 bad bad 4 bad"),
        ("[1,23", "1 stop"),
        ("[{},{}", "{} {} stop"),
        ("[1 2]", "stop"),
        ("[1,,2]", "1 stop"),
        (r#"[{"a":1,2],3]"#, "stop"),
    ] {
        assert_eq!(outline(text, true), expected, "{text}");
    }
}

#[test]
fn faults_are_named_where_they_stand() {
    for (text, expected) in [
        ("1\r\n[-Infinity]", "line 2, column 2: JSON has no NaN or Infinity"),
        ("{\"é\":nan}", "line 1, column 6: JSON has no NaN or Infinity"),
        (
            r#""\ud83c\u0041""#,
            "line 1, column 2: a string is not Unicode: this escape is a lone surrogate",
        ),
        ("{\r \"a\": 1,\r}", "line 2, column 8: JSON has no trailing commas"),
        ("[1 // one\n]", "line 1, column 4: JSON has no comments"),
        ("{'a':1}", "line 1, column 2: JSON has no single quotes"),
        ("[True]", "line 1, column 2: JSON's only constants"),
        ("[007]", "line 1, column 3: a JSON number has no leading zero"),
        (r#""C:\data""#, "line 1, column 4: JSON has no such escape"),
        ("{},\n{}", "line 1, column 3: a comma follows"),
        ("{\"a\":\n{}\n{}", "line 1, column 6: the JSON ends too soon"),
    ] {
        assert!(first_error(text).starts_with(expected), "{}", first_error(text));
    }
    assert!(first_error(b"\"cr\xe8me\"").contains("column 4: JSON must be UTF-8"));
    assert!(first_error(b"\"\0\x3c\xd8\"\0").contains("lone surrogate"));
}

#[test]
fn the_limit_is_on_one_document() {
    let limits = Limits::new().with(Limit::BlockBytes, 9);
    let read = |split| {
        let mut reader =
            JsonReader::with_limits(&b"[[1,2,3,4],[5,6,7,8]] 1"[..], limits).with_split(split);
        reader.by_ref().collect::<Vec<_>>()
    };
    assert!(matches!(&read(true)[..], [Ok(_), Ok(_), Ok(_)]));
    assert!(
        matches!(&read(false)[..], [Err(e)] if matches!(e.kind(), ErrorKind::LimitExceeded { .. }))
    );
}

#[test]
fn a_long_line_is_not_held_whole() {
    let item = format!("{{\"a\":\"{}\"}}", "x".repeat(1000));
    for (text, split) in
        [(format!("[{}]", [&*item; 4000].join(",")), true), (item.repeat(4000), false)]
    {
        let count = || JsonReader::new(text.as_bytes()).with_split(split).flatten().count();
        assert!(peak(|| assert_eq!(count(), 4000)) < 1 << 20);
    }
}

/// Each line opens a bracket that none closes, so reading on from each would take hours.
#[test]
fn many_cut_lines_are_each_read_once() {
    let text = "{\"a\":\n".repeat(50_000);
    assert_eq!(JsonReader::new(text.as_bytes()).filter(Result::is_err).count(), 50_000);
}

#[test]
fn lines_are_read_in_any_encoding() {
    let text = utf16("\u{feff}0x01\r\r\n0x02 \r0x03", u16::to_le_bytes);
    let lines: Vec<_> = LineReader::new(Trickle(&text)).map(Result::unwrap).collect();
    assert_eq!(lines, [(1, "0x01".into()), (3, "0x02".into()), (4, "0x03".into())]);
}

#[test]
fn what_stands_for_a_comma_is_named_however_it_arrives() {
    for text in ["[1\n/* two */ 2]", "[{} // two\n2]"] {
        let error =
            JsonReader::new(Trickle(text.as_bytes())).with_split(true).find_map(Result::err);
        assert!(error.unwrap().to_string().ends_with("JSON has no comments"), "{text}");
    }
}
