//! Does a tree of any family come back from each of its encodings and forms?

#![no_main]

use arbitrary::{Arbitrary, Result, Unstructured};
use treerank::{
    Binary, Dary, DaryTree, Family, Form, Free, Increasing, Labeled, LabeledTree, Limit, Limits,
    Multifurcating, Ordered, Permutations, Phylogenies, Rooted, Twintrees, Unordered,
    UnorderedBinary, Unrooted,
};

/// Ranks are not linear, so they are tried only up to this size.
const MOST_RANKED: usize = 400;

fn check<F: Family>(family: F, tree: F::Tree) {
    let n = family.size(&tree).unwrap();
    let limits =
        Limits::new().with(Limit::Twintree, MOST_RANKED).with(Limit::Unordered, MOST_RANKED);
    // Some families have no encoding but the rank.
    if family.clone().with_limits(limits).bit_width(n).is_err() {
        return;
    }
    assert_eq!(family.decode_bits(n, &family.encode_bits(&tree).unwrap()).unwrap(), tree);
    for &form in family.forms() {
        if form != Form::Bits && (n <= MOST_RANKED || form != Form::Rank) {
            assert_eq!(family.parse(&family.format(&tree, form).unwrap(), form).unwrap(), tree);
        }
    }
}

fn run(mut input: Unstructured) -> Result<()> {
    match input.int_in_range(0..=13u8)? {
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
        8 => check(Twintrees, input.arbitrary()?),
        9 => check(Unordered, input.arbitrary()?),
        10 => check(Free, input.arbitrary()?),
        11 => check(UnorderedBinary, input.arbitrary()?),
        12 => check(Multifurcating, input.arbitrary()?),
        _ => check(Unrooted, input.arbitrary()?),
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| treerank_fuzz::within(64, || run(Unstructured::new(
    data
))
.unwrap()));
