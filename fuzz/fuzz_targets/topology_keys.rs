//! Is any byte string refused, or the one key of its tree? And is a tree's key that of its topology?

#![no_main]

use std::sync::LazyLock;

use treerank::topology::{Counter, Rooting, Taxa};
use treerank::{Edits, ErrorKind, Form, ReadOptions, TreeReader};
use treerank_fuzz::{LIMITS, MAX_NODES, plain, results};

static TAXA: LazyLock<Taxa> = LazyLock::new(|| {
    Taxa::from_names((0..1000).map(|taxon| taxon.to_string())).unwrap().with_limits(LIMITS)
});

fn check_as_key(taxa: &Taxa, key: &[u8]) {
    if let Ok(tree) = taxa.tree(key) {
        assert_eq!(taxa.key(&tree, Rooting::of(&tree)).unwrap(), key);
    }
}

fn check_as_text(text: &[u8]) {
    let options = ReadOptions::new().with_limits(LIMITS);
    for tree in TreeReader::with_options(text, Form::Newick, options).flatten() {
        let mut taxa = Taxa::new();
        if taxa.add_leaves(&tree).is_err() {
            continue;
        }
        for rooting in [Rooting::Rooted, Rooting::Unrooted] {
            let Ok(key) = taxa.key(&tree, rooting) else { continue };
            assert_eq!(taxa.key(&taxa.tree(&key).unwrap(), rooting).unwrap(), key);
            let mut edits = Edits::default();
            (edits.drop_lengths, edits.sort) = (true, true);
            edits.unroot = rooting == Rooting::Unrooted;
            if let Ok(moved) = tree.edited(&edits) {
                assert_eq!(taxa.key(&moved, rooting).unwrap(), key, "{moved}");
            }
        }
    }
}

/// A counter's key is that of its list, and a tree that it refuses adds no name.
fn check_counter(text: &[u8]) {
    let mut counter = Counter::new().with_rooting(Rooting::Rooted).with_weights(true);
    let options = ReadOptions::new().with_limits(LIMITS);
    for tree in TreeReader::with_options(text, Form::Newick, options).flatten() {
        let known = counter.taxa().names().len();
        match counter.add(&tree).map(<[u8]>::to_vec) {
            Ok(key) => assert_eq!(counter.taxa().key(&tree, Rooting::Rooted).unwrap(), key),
            Err(_) => assert_eq!(counter.taxa().names().len(), known),
        }
    }
    assert!(counter.take_doubts().len() <= 3 && counter.total_weight().is_finite());
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let taxa = &*TAXA;
    treerank_fuzz::within(8, || {
        check_as_key(taxa, data);
        check_as_text(data);
        check_counter(data);
    });
    // The plain decoder has no list of taxa, and counts only leaves against its limit.
    let own = results::topology(taxa, data);
    let kind = own.as_ref().err().map(treerank::Error::kind);
    if !matches!(kind, Some(ErrorKind::LengthMismatch { .. } | ErrorKind::LimitExceeded { .. })) {
        assert_eq!(own.ok(), plain::topology(data, MAX_NODES).ok());
    }
});
