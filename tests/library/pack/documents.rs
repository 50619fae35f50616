//! JSON documents: exact text, pointers, and sizes when their keys change.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use treerank::pack::{self, Dictionary, Packer, Trainer};
use treerank::{ErrorKind, Limit, Limits, Tree};

use crate::support::{assert_fails, project};

/// Made-up events, with a counter, a time, a random id and some fields of few values.
pub fn events(count: u64) -> Vec<String> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let event = |number: u64| {
        let (id, wood) = (rng.random::<u64>(), ["ash", "elm", "oak"][rng.random_range(0..3)]);
        let (seq, time) = (7000 + number, 1_700_000_000 + 60 * number + rng.random_range(0..60));
        let place = format!(
            r#"{{"wood":"{wood}","row":{},"tags":["old","tall"]}}"#,
            rng.random_range(0..4)
        );
        format!(
            r#"{{"seq":{seq},"time":{time},"id":"{id:016x}","place":{place},"link":"/trees/{id:016x}","ok":true}}"#
        )
    };
    (0..count).map(event).collect()
}

pub fn trained_on(samples: &[String]) -> Dictionary {
    let mut trainer = Trainer::new();
    samples.iter().for_each(|sample| trainer.add_json(sample).unwrap());
    trainer.train()
}

/// A dictionary of version 1.
pub fn old_dictionary() -> Dictionary {
    Dictionary::from_bytes(&std::fs::read(project("tests/golden/pack/documents.trd")).unwrap())
        .unwrap()
}

/// Runs `check` under each model.
pub fn under_each_model(check: impl Fn(Packer<'_>)) {
    let dictionaries = [old_dictionary(), trained_on(&events(100))];
    assert_eq!(dictionaries.each_ref().map(Dictionary::version), [1, 2]);
    dictionaries.iter().map(Dictionary::packer).chain([Packer::new()]).for_each(check);
}

fn bytes(dictionary: &Dictionary, texts: impl IntoIterator<Item = String>) -> usize {
    let len = |text: String| {
        let row = dictionary.pack_json(&text).unwrap();
        assert_eq!(dictionary.unpack_json(&row).unwrap(), text);
        row.len()
    };
    texts.into_iter().map(len).sum()
}

#[test]
fn json_comes_back_as_it_was_spelled() {
    under_each_model(|packer| {
        for text in [
            r#"{"z":1.50,"a":1E+2,"z":-0,"big":123456789012345678901234567890123456789012345,"e":1e400}"#,
            r#"[0,-1,18446744073709551616,-9223372036854775809,0.1,0.30000000000000004,1.0,-0.0]"#,
            r#"{"":[],"a\"\\\n\u0001é😀":{},"$serde_json::private::Number":"1"}"#,
            "null",
            "\"\"",
        ] {
            assert_eq!(packer.unpack_json(&packer.pack_json(text).unwrap()).unwrap(), text);
        }
        let spaced = packer.pack_json(" { \"\\u0061\" : [ 1.5 , true ] }\n").unwrap();
        assert_eq!(spaced, packer.pack(&json!({"a": [1.5, true]})).unwrap());
    });
}

#[test]
fn a_pointer_finds_what_serde_json_finds() {
    let value = json!({"a": [1, {"b/c": null, "m~n": [[], {}]}, "x"], "": {"": 2}, "0": {"1": 3.5}, "z": "last"});
    let pointers = "/a /a/0 /a/1 /a/1/b~1c /a/1/m~0n/1 /a/2 /a/3 /a/- /a/01 /a/+1 /a/2/0 / // /// /0 /0/1 /z /y \
                    /a/1/m~0n/0/0 /a/99999999999999999999999 /a/1/b~01c";
    under_each_model(|packer| {
        let row = packer.pack(&value).unwrap();
        for pointer in pointers.split(' ').chain([""]) {
            let expected = value.pointer(pointer);
            assert_eq!(packer.get::<Value>(&row, pointer).unwrap().as_ref(), expected, "{pointer}");
            assert_eq!(packer.get_json(&row, pointer).unwrap(), expected.map(Value::to_string));
        }
        for malformed in ["a", "/a~", "/y/~2"] {
            let error = packer.get::<Value>(&row, malformed).unwrap_err();
            assert!(
                matches!(error.kind(), ErrorKind::Syntax { .. }) && error.name() == Some(malformed)
            );
        }
    });
}

#[test]
fn variants_trees_and_other_keys_read_as_their_json() {
    #[derive(serde::Serialize)]
    enum Shape {
        Dot,
        Circle(u8),
        Line(u8, u8),
        Box { sides: std::collections::BTreeMap<i8, Option<bool>> },
    }
    let sides = [(-1, None), (2, Some(true))].into();
    let tree =
        Tree::new("(,());".parse().unwrap(), vec![vec![1], vec![], vec![2, 3], vec![4]]).unwrap();
    let value = ([Shape::Dot, Shape::Circle(1), Shape::Line(2, 3), Shape::Box { sides }], tree, 7);
    let (row, expected) = (pack::to_vec(&value).unwrap(), serde_json::to_value(&value).unwrap());
    assert_eq!(Packer::new().unpack_json(&row).unwrap(), serde_json::to_string(&value).unwrap());
    for pointer in
        "/0/0 /0/1/Circle /0/1/Dot /0/2/Line /0/2/Line/1 /0/3/Box /0/3/Box/sides/-1 /1 /2"
            .split(' ')
    {
        let found = Packer::new().get::<Value>(&row, pointer).unwrap();
        assert_eq!(found.as_ref(), expected.pointer(pointer), "{pointer}");
    }
    assert!(Packer::new().get::<Value>(&row, "/1/values").is_err());
}

#[test]
fn a_pointer_stops_after_its_value_and_trusts_no_missing_byte() {
    under_each_model(|packer| {
        let row = packer.pack_json(&events(1)[0]).unwrap();
        let found = (0..row.len()).map(|len| match packer.get::<u32>(&row[..len], "/seq") {
            Ok(seq) => seq == Some(7000) || panic!("{seq:?} from {len} bytes"),
            Err(error) => !matches!(error.kind(), ErrorKind::Truncated { .. }) && panic!("{error}"),
        });
        assert!(found.filter(|&is_found| is_found).count() > row.len() / 3);
    });
}

#[test]
fn a_huge_text_streams_in_little_memory() {
    let value = vec!["\u{1}".repeat(1000); 3000];
    under_each_model(|packer| {
        let (row, mut written) = (packer.pack(&value).unwrap(), Vec::with_capacity(20 << 20));
        let held = allocation_counter::measure(|| {
            packer
                .read(&row)
                .unwrap()
                .next_value()
                .unwrap()
                .unwrap()
                .write_json(&mut written)
                .unwrap();
        });
        assert!(held.bytes_max < 2 << 20, "{}", held.bytes_max);
        assert!(written == serde_json::to_vec(&value).unwrap());
        let strict = packer.with_limits(Limits::new().with(Limit::BlockBytes, 4 << 20));
        assert!(matches!(
            strict.unpack_json(&row).unwrap_err().kind(),
            ErrorKind::LimitExceeded { .. }
        ));
    });
}

#[test]
fn changed_keys_cost_little() {
    let all = events(700);
    let (dictionary, rest) = (trained_on(&all[..600]), &all[600..]);
    let extra_bytes_a_row = |change: &dyn Fn(&String) -> String| {
        let (changed, usual) =
            (bytes(&dictionary, rest.iter().map(change)), bytes(&dictionary, rest.to_vec()));
        changed.saturating_sub(usual) / rest.len()
    };
    let sorted = |text: &String| {
        let mut value: Value = serde_json::from_str(text).unwrap();
        value.sort_all_objects();
        value.to_string()
    };
    assert!(extra_bytes_a_row(&sorted) <= 3);
    assert!(extra_bytes_a_row(&|text| text.replace(r#","ok":true"#, "")) <= 3);
    // The new text itself has 9 bytes.
    assert!(extra_bytes_a_row(&|text| text.replace(r#""row""#, r#""soil":2,"row""#)) <= 12);
    assert!(extra_bytes_a_row(&|text| text.replace(r#""ok":true"#, r#""ok":["yes"]"#)) <= 12);
}

#[test]
fn keys_that_are_data_and_keys_in_any_order_come_back() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let mut document = || {
        let mut fields = [r#""wood":"ash""#, r#""age":70"#, r#""kept":true"#];
        fields.shuffle(&mut rng);
        let entries =
            (0..5).map(|_| format!(r#""{:08x}":{{{}}}"#, rng.random::<u32>(), fields.join(",")));
        format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
    };
    let all: Vec<_> = (0..320).map(|_| document()).collect();
    // The ids have 20 bytes of chance in each, and the tag has 3.
    assert!(bytes(&trained_on(&all[..300]), all[300..].to_vec()) <= 20 * 27);
}

#[test]
fn a_string_of_a_megabyte_packs_under_any_dictionary() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let noise: String =
        (0..1 << 20).map(|_| char::from_digit(rng.random_range(0..16), 16).unwrap()).collect();
    for dictionary in [trained_on(&[]), trained_on(&events(50))] {
        assert!(bytes(&dictionary, [format!("\"{}\"", "a".repeat(1 << 20))]) < 1500);
        assert!(
            bytes(&dictionary, [format!("[\"{noise}\",\"-{noise}\"]")]) < noise.len() / 100 * 102
        );
        assert!(bytes(&dictionary, [format!("\"{noise}\"")]) < noise.len() / 100 * 51);
    }
}

#[test]
fn the_estimate_comes_from_the_last_samples() {
    let (mut trainer, mut samples) = (Trainer::new(), vec![r#"{"ok":true}"#.to_string(); 70]);
    samples.extend(events(10));
    samples.iter().for_each(|sample| trainer.add_json(sample).unwrap());
    let estimate = trainer.estimate(|_| std::ops::ControlFlow::Continue(())).unwrap();
    let (others, last) = samples.split_at(70);
    assert_eq!(estimate.samples, 10);
    assert_eq!(estimate.row_bytes, bytes(&trained_on(others), last.to_vec()) as u64);
    assert_eq!(estimate.text_bytes, Some(last.concat().len() as u64));
    assert_eq!(Trainer::new().estimate(|_| std::ops::ControlFlow::Continue(())), None);
}

#[test]
fn a_row_does_not_depend_on_the_rows_before_it() {
    let all = events(400);
    let dictionary = trained_on(&all[..100]);
    let rows: Vec<_> = all.iter().map(|text| dictionary.pack_json(text).unwrap()).collect();
    for (text, row) in all.iter().zip(&rows).step_by(37) {
        let alone = std::thread::scope(|scope| scope.spawn(|| dictionary.pack_json(text)).join());
        assert_eq!(&alone.unwrap().unwrap(), row);
        assert!(dictionary.unpack_json(&row[..row.len() / 2]).is_err());
        assert_eq!(&dictionary.unpack_json(row).unwrap(), text);
    }
}

#[test]
fn a_reader_that_has_met_a_cut_gives_no_guessed_value() {
    let text = &events(1)[0];
    let id = serde_json::from_str::<Value>(text).unwrap()["id"].clone();
    under_each_model(|packer| {
        let row = packer.pack_json(text).unwrap();
        for len in 4..row.len() {
            let mut reader = packer.read(&row[..len]).unwrap();
            assert!(reader.decode_all().is_err());
            let found = reader
                .next_value()
                .unwrap()
                .unwrap()
                .get("/id")
                .and_then(|id| id.unwrap().unpack::<Value>());
            assert!(found.ok().is_none_or(|found| found == id), "{len}");
        }
    });
}

#[test]
fn bytes_and_floats_are_written_as_serde_json_writes_them() {
    let value = (c"ash", c"", 0.1f32, -2.5e-7f32, 0.1f64);
    let json = Packer::new().unpack_json(&pack::to_vec(&value).unwrap());
    assert_eq!(json.unwrap(), serde_json::to_string(&value).unwrap());
}

#[test]
fn a_float_that_json_lacks_is_an_error() {
    for float in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        for row in [pack::to_vec(&float), pack::to_vec(&f64::from(float))] {
            assert_fails!(Packer::new().unpack_json(&row.unwrap()), Value { .. });
        }
    }
}

#[test]
fn a_tree_whose_root_is_a_word_is_no_string() {
    let tree = Tree::new("(,());".parse().unwrap(), vec!["oak", "ash", "oak", "elm"]).unwrap();
    let dictionary = Dictionary::train((0..100).map(|number| (number, &tree))).unwrap();
    assert!(dictionary.contents().words.contains(&&b"oak"[..]));
    let page = dictionary.packer().pack_page([&tree; 2]).unwrap();
    let json = serde_json::to_string(&tree).unwrap();
    assert_eq!(dictionary.packer().unpack_page_json(&page).unwrap(), [json.as_str(); 2]);
}

#[test]
fn a_dictionary_says_what_it_knows_and_where_its_bytes_went() {
    for dictionary in [old_dictionary(), trained_on(&events(100))] {
        let contents = dictionary.contents();
        let bytes: usize = contents.parts.iter().map(|part| part.1).sum();
        assert_eq!(bytes, dictionary.to_bytes().len());
        assert!(contents.contexts > 0);
    }
    let dictionary = trained_on(&events(100));
    assert!(dictionary.contents().words.contains(&&b"tall"[..]));
    assert!(dictionary.contents().forms.contains(&vec![b"wood", &b"row"[..], b"tags"]));
}
