//! Does every tree and value come back from its row, with no dictionary and with one trained on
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
}

libfuzzer_sys::fuzz_target!(|input: Input| {
    let Input { max_bytes, bare, values, trees } = input;
    let mut trainer = Trainer::new().with_max_bytes(usize::from(max_bytes).pow(2));
    values.iter().skip(1).for_each(|value| _ = trainer.add(value));
    trees.iter().skip(1).for_each(|tree| trainer.add_tree(tree).unwrap());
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
});
