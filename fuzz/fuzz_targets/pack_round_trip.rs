//! Does every tree and value come back from its row and its page, with no dictionary and with one trained on
//! other input, and is every cut row refused?

#![no_main]

use arbitrary::Arbitrary;
use treerank::pack::{Packer, Trainer};
use treerank::{ErrorKind, Tree};
use treerank_fuzz::value::Value;

#[derive(Arbitrary, Debug)]
struct Input {
    max_bytes: u8,
    bare: bool,
    values: Vec<Value>,
    trees: Vec<Tree<Vec<u8>>>,
    /// Documents, as keys and values that are picked from few, so that forms and copies arise.
    documents: Vec<Vec<(u8, u8, String)>>,
}

fn document(entries: &[(u8, u8, String)]) -> String {
    let mut before = "null".to_string();
    let entries = entries.iter().take(12).map(|(key, kind, text)| {
        before = match kind % 5 {
            0 => (1_000_000 * i64::from(*kind as i8) + text.len() as i64).to_string(),
            1 => format!("[{before},{{\"k0\":{kind}}}]"),
            2 => serde_json::to_string(&format!("{text}{}", before.replace(['"', '\\'], "")))
                .unwrap(),
            3 => before.clone(),
            _ => serde_json::to_string(text).unwrap(),
        };
        format!("\"k{}\":{before}", key % 4)
    });
    format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
}

libfuzzer_sys::fuzz_target!(|input: Input| {
    let Input { max_bytes, bare, values, trees, documents } = input;
    let documents: Vec<_> = documents.iter().map(|entries| document(entries)).collect();
    let mut trainer = Trainer::new().with_max_bytes(usize::from(max_bytes).pow(2));
    values.iter().skip(1).for_each(|value| _ = trainer.add(value));
    trees.iter().skip(1).for_each(|tree| trainer.add_tree(tree).unwrap());
    documents
        .iter()
        .skip(1)
        .cycle()
        .take(3 * documents.len())
        .for_each(|text| trainer.add_json(text).unwrap());
    let dictionary = trainer.train();
    assert!(dictionary.to_bytes().len() <= usize::from(max_bytes).pow(2).max(32));

    for packer in [Packer::new(), dictionary.packer()].map(|packer| packer.with_bare(bare)) {
        for tree in trees.iter().take(2) {
            let row = packer.pack_tree(tree).unwrap();
            assert_eq!(&packer.unpack_tree(&row).unwrap(), tree);
            let cut = packer.unpack_tree(&row[..row.len() - 1]).unwrap_err();
            assert!(matches!(cut.kind(), ErrorKind::Truncated { .. }), "{cut}");
        }
        for value in values.iter().take(2) {
            match packer.pack(value) {
                Ok(row) => assert_eq!(&packer.unpack::<Value>(&row).unwrap(), value),
                Err(error) => assert!(matches!(error.kind(), ErrorKind::LimitExceeded { .. })),
            }
        }
    }
    let packer = dictionary.packer().with_bare(bare);
    assert_eq!(packer.unpack_page_trees(&packer.pack_page_trees(&trees).unwrap()).unwrap(), trees);
    let (mut writer, mut kept) = (packer.page_writer().with_max_bytes(100), Vec::new());
    for text in &documents {
        assert_eq!(&packer.unpack_json(&packer.pack_json(text).unwrap()).unwrap(), text);
        kept.extend(writer.push_json(text).is_ok_and(|fits| fits).then_some(&text[..]));
    }
    let page = writer.finish();
    assert!(page.len() <= 100 && packer.unpack_page_json(&page).unwrap() == kept);
});
