//! Does any text, in any form with names and under any options, give the same however it arrives?
//! And do its trees read back from every form, and after any edits?

#![no_main]

use std::io::Read;
use std::num::NonZeroUsize;

use treerank::{Column, Edits, Form, NewickTree, ReadOptions, Tree, TreeReader, TreeWriter};
use treerank_fuzz::{LIMITS, Trickle};

const FORMS: [Form; 4] = [Form::Newick, Form::Edges, Form::Brackets, Form::Parents];

fn has(byte: u8, bit: u32) -> bool {
    byte >> bit & 1 == 1
}

fn options(byte: u8) -> ReadOptions {
    let options = ReadOptions::new().with_limits(LIMITS);
    let options = options.with_skip_bad(has(byte, 2)).with_strict(has(byte, 3));
    let (id, parent): (Column, Column) = match byte >> 4 & 3 {
        1 => ("2".parse().unwrap(), "1".parse().unwrap()),
        2 => ("tree".parse().unwrap(), "parent".parse().unwrap()),
        _ => return options,
    };
    options.with_column(id.clone()).with_columns(id, parent).with_first_id(1)
}

fn edits(byte: u8) -> Edits {
    let mut edits = Edits::default();
    [edits.drop_lengths, edits.drop_supports, edits.drop_comments, edits.sort, edits.unroot] =
        [0, 1, 2, 3, 4].map(|bit| has(byte, bit));
    edits.digits = NonZeroUsize::new(usize::from(byte >> 5));
    edits
}

fn write(tree: &NewickTree, form: Form) -> Vec<u8> {
    let mut writer = TreeWriter::new(Vec::new(), form).unwrap();
    writer.write_tree(tree).unwrap();
    writer.into_inner()
}

/// All that a reader gives, as text.
fn describe(source: impl Read, form: Form, options: &ReadOptions) -> Vec<String> {
    let mut reader = TreeReader::with_options(source, form, options.clone());
    let describe = |tree: treerank::Result<NewickTree>| match tree {
        Ok(tree) => format!("{:?} {:?}", write(&tree, Form::Newick), tree.position()),
        Err(error) => format!("{error} {:?}", error.position().expect("an error has a place")),
    };
    let mut all: Vec<String> = reader.by_ref().map(describe).collect();
    all.extend(reader.take_notices().iter().map(ToString::to_string));
    all
}

fn names(tree: &NewickTree) -> Tree<String> {
    tree.nodes().map(|node| node.name.into_owned())
}

fn check_reads_back(tree: &NewickTree) {
    for form in FORMS {
        let text = write(tree, form);
        let back: Result<Vec<_>, _> = TreeReader::new(&text[..], form).collect();
        let is_no_tree = back.as_deref().map_or(true, <[_]>::is_empty);
        if form == Form::Newick && tree.shape().node_count() == 1 && is_no_tree {
            // With no brackets to show it for a tree, a name with blanks and no quotes may be prose,
            // or a command of NEXUS.
            continue;
        }
        let text = String::from_utf8_lossy(&text);
        let Ok([back]) = back.as_deref() else { panic!("{text:?} as {form} gives {back:?}") };
        match form {
            // Names that are numbers may reorder children.
            Form::Parents => assert_eq!(back.shape().canonical(), tree.shape().canonical()),
            _ => assert_eq!(names(back), names(tree), "{text:?} as {form}"),
        }
    }
}

fn check(choices: u8, changes: u8, text: &[u8]) {
    let (form, options) = (FORMS[usize::from(choices) % FORMS.len()], options(choices));
    assert_eq!(describe(Trickle(text), form, &options), describe(text, form, &options));
    for tree in TreeReader::with_options(text, form, options.clone()).flatten() {
        check_reads_back(&tree);
        tree.edited(&edits(changes)).iter().for_each(check_reads_back);
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choices, changes, ref text @ ..] = data else { return };
    treerank_fuzz::within(16, || check(choices, changes, text));
});
