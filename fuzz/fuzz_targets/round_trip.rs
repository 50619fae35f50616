//! Does a tree of any family come back from each of its encodings and forms?

#![no_main]

use arbitrary::{Arbitrary, Result, Unstructured};
use treerank::{
    Binary, Dary, DaryTree, Family, Form, Increasing, Labeled, LabeledTree, Ordered, Permutations,
    Phylogenies, Rooted, Twintrees,
};

fn check<F: Family>(family: F, tree: F::Tree) {
    let n = family.size(&tree).unwrap();
    // Ranks are not linear, and a twintree has no other encoding.
    let is_large = n > 400;
    if is_large && family.forms()[0] == Form::Table {
        return;
    }
    assert_eq!(family.decode_bits(n, &family.encode_bits(&tree).unwrap()).unwrap(), tree);
    for &form in family.forms() {
        if form != Form::Bits && !(is_large && form == Form::Rank) {
            assert_eq!(family.parse(&family.format(&tree, form).unwrap(), form).unwrap(), tree);
        }
    }
}

fn run(mut input: Unstructured) -> Result<()> {
    match input.int_in_range(0..=8u8)? {
        0 => check(Binary, input.arbitrary()?),
        1 => check(Ordered, input.arbitrary()?),
        2 => DaryTree::arbitrary(&mut input)
            .map(|tree| check(Dary::new(tree.arity()).unwrap(), tree))?,
        3 => check(Permutations, input.arbitrary()?),
        4 => LabeledTree::arbitrary(&mut input)
            .map(|tree| check(Labeled::new(tree.arity()).unwrap(), tree))?,
        5 => check(Increasing, input.arbitrary()?),
        6 => check(Rooted, input.arbitrary()?),
        7 => check(Phylogenies, input.arbitrary()?),
        _ => check(Twintrees, input.arbitrary()?),
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| treerank_fuzz::within(64, || run(Unstructured::new(
    data
))
.unwrap()));
