//! Does the JSON reader take what serde_json takes, as the same documents, however the text arrives?

#![no_main]

use std::io::Read;

use serde_json::{Deserializer, Value};
use treerank::text::json::JsonReader;
use treerank_fuzz::Trickle;

/// Each document's text or error.
fn read(source: impl Read, split: bool) -> Vec<Result<String, String>> {
    let reader = JsonReader::new(source).with_split(split);
    reader.map(|next| next.map(|found| found.as_str().into()).map_err(|e| e.to_string())).collect()
}

/// Whether serde_json refuses sound JSON, since a `Value` cannot hold it.
fn is_past_serde_json(error: &serde_json::Error) -> bool {
    let message = error.to_string();
    message.starts_with("number out of range") || message.starts_with("recursion limit")
}

/// Whether the text may have UTF-16, a byte-order mark or a separator, which serde_json does not read.
fn is_dressed(text: &[u8]) -> bool {
    text.iter().any(|byte| matches!(byte, 0 | 0x0c | 0x1a | 0x1e | 0xef | 0xfe | 0xff))
}

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let theirs: Result<Vec<Value>, _> = Deserializer::from_slice(text).into_iter().collect();
    for split in [false, true] {
        let ours = read(text, split);
        assert_eq!(ours, read(Trickle(text), split));

        let parse = |document: &String| serde_json::from_str::<Value>(document);
        let values = match ours.iter().flatten().map(parse).collect::<Result<Vec<_>, _>>() {
            Ok(values) => values,
            Err(error) => return assert!(is_past_serde_json(&error), "{error}"),
        };
        let is_sound = ours.iter().all(Result::is_ok);
        match &theirs {
            Ok(documents) => {
                let items = documents.iter().flat_map(|document| match document {
                    Value::Array(items) if split => &items[..],
                    _ => std::slice::from_ref(document),
                });
                assert!(is_sound && items.eq(&values), "{ours:?}");
            }
            Err(error) => assert!(!is_sound || is_dressed(text) || is_past_serde_json(error)),
        }
    }
});
