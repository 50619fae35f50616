//! Is any text, in any form of any family, valid trees or refused?

#![no_main]

use treerank::Family;

fn check(_: &str, family: impl Family, form: u8, text: &[u8]) {
    let form = family.forms()[usize::from(form) % family.forms().len()];
    for tree in family.read_text(text, form).into_iter().flatten() {
        match tree {
            Ok(tree) => {
                assert_eq!(family.parse(&family.format(&tree, form).unwrap(), form).unwrap(), tree)
            }
            Err(error) => assert!(error.position().is_some(), "{error}"),
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[family, form, ref text @ ..] = data else { return };
    treerank_fuzz::within(8, || treerank_fuzz::pick_family!(family, check, form, text));
});
