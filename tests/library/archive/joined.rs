//! Archives that are joined end to end.

use std::io::{self, Cursor};

use treerank::archive::{Archive, Level, Options, Reader};

use crate::support::{assert_fails, pack, phylogenies, unpack};

const TREES: usize = 6;

/// Three texts, and their archives of two blocks each.
fn members() -> ([String; 3], [Vec<u8>; 3]) {
    let texts = [1, 2, 3].map(|seed| phylogenies(TREES, 5, seed));
    let stored = [(0, Level::Default), (1, Level::Fast), (2, Level::Default)].map(|(at, level)| {
        pack(texts[at].as_bytes(), Options::new().with_level(level).with_block_bytes(80))
    });
    (texts, stored)
}

#[test]
fn they_read_as_one_on_any_threads() {
    let (texts, stored) = members();
    let (text, stored) = (texts.concat(), stored.concat());
    let summary = Reader::new(&stored[..]).summary().unwrap();
    assert_eq!((summary.level, summary.trees, summary.blocks), (Level::Fast, 18, 6));
    assert_eq!(summary.stored_bytes, stored.len() as u64);
    for options in [1, 3].map(|threads| Options::new().with_threads(threads)) {
        assert_eq!(io::read_to_string(Reader::with_options(&stored[..], options)).unwrap(), text);
        let mut archive = Archive::with_options(Cursor::new(&stored), options).unwrap();
        let trees = archive.trees(2..17).map(|tree| tree.unwrap().to_string());
        assert!(trees.eq(text.lines().take(17).skip(2)));
        let past_the_end: Vec<_> = archive.trees(17..30).map(|tree| tree.is_ok()).collect();
        assert_eq!(past_the_end, [true, false]);
    }
}

#[test]
fn a_changed_byte_costs_at_most_its_block_and_never_gives_the_wrong_tree() {
    let (texts, stored) = members();
    let (text, stored) = (texts.concat(), stored.concat());
    for at in 0..stored.len() {
        let mut changed = stored.clone();
        changed[at] ^= 0x24;
        assert_fails!(unpack(&changed), Damaged { .. });
        let saved = Reader::new(&changed[..]).salvage(io::sink(), drop).unwrap();
        assert!(saved.blocks >= 5, "byte {at}");
        let mut archive = Archive::open(Cursor::new(changed)).unwrap();
        for (number, line) in (0..).zip(text.lines()).step_by(3) {
            assert!(archive.tree(number).iter().all(|tree| tree.to_string() == line), "byte {at}");
        }
    }
}

#[test]
fn the_trees_after_a_cut_member_are_saved_but_have_no_numbers() {
    let (texts, [first, second, _]) = members();
    let stored = [&first[..first.len() * 3 / 4], &second].concat();
    let mut saved = Vec::new();
    Reader::new(&stored[..]).salvage(&mut saved, drop).unwrap();
    assert!(saved.ends_with(texts[1].as_bytes()));
    let mut archive = Archive::open(Cursor::new(stored)).unwrap();
    assert_eq!(archive.tree_count(), 3);
    assert_fails!(archive.tree(3), Damaged { .. });
}
