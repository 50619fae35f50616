//! The text forms, as people type them.

use treerank::{Binary, Family, Form, Permutations, Twintrees};

use crate::support::{all_families, assert_fails, rng, utf16, with_family};

fn read<F: Family>(family: &F, text: &[u8], form: Form) -> Vec<F::Tree> {
    family.read_text(text, form).unwrap().map(Result::unwrap).collect()
}

#[test]
fn every_form_reads_back_however_it_was_saved() {
    fn check(name: &str, family: impl Family) {
        let sizes = [1, 4, 12, 80].map(|n| family.least_size().max(n));
        let trees = sizes.map(|n| family.random(n, &mut rng(1)).unwrap());
        for &form in family.forms().iter().filter(|&&form| form != Form::Bits) {
            let clean: String =
                trees.iter().map(|t| family.format(t, form).unwrap() + "\n").collect();
            let texts = [
                clean.clone(),
                clean.replace('\n', "\r\n"),
                clean.replace('\n', "\r"),
                clean.replace('\n', " \t\n\n  "),
                clean.replace(' ', "\t"),
                clean.replace(',', " ,\t"),
                clean.trim_end().into(),
                clean.to_uppercase(),
                format!("\u{feff}{clean}"),
                format!("\n# a remark\n{clean}\x1a"),
            ];
            for text in texts {
                let wide = [u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16(&text, order));
                for bytes in wide.iter().chain([&text.clone().into_bytes()]) {
                    assert_eq!(read(&family, bytes, form), trees, "{name} {form} {text:?}");
                }
            }
        }
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn the_least_tree_of_each_family_reads_back() {
    fn check(name: &str, family: impl Family) {
        let tree = family.unrank(family.least_size(), 0u8).unwrap();
        for &form in family.forms().iter().filter(|&&form| form != Form::Bits) {
            let text = family.format(&tree, form).unwrap() + "\n";
            assert_eq!(
                read(&family, text.as_bytes(), form),
                std::slice::from_ref(&tree),
                "{name} {form}"
            );
        }
        assert_eq!(
            [Form::Bits, Form::Blob].map(|form| family.format(&tree, form).unwrap()),
            ["0b", "0x"]
        );
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn lists_and_bytes_in_their_usual_spellings() {
    for text in [
        "[3, 2, 0, 1]",
        "3,2,0,1",
        "(3 2 0 1)",
        "4;3;1;2;",
        "⟨3,2,0,1⟩",
        "{ 4, 3, 1, 2, }",
        r#""3","2","0","1""#,
        ",,,\n3,2,0,1",
    ] {
        assert_eq!(
            Permutations.parse(text, Form::Perm).unwrap().as_slice(),
            [3, 2, 0, 1],
            "{text}"
        );
    }
    for text in ["0xabcd", "0XABCD", "AbCd", "ab cd", "\\xabcd"] {
        assert_eq!(Binary.parse(text, Form::Blob).unwrap(), Binary.decode(&[0xab, 0xcd]).unwrap());
    }
    assert_eq!(Binary.parse("3 0000002", Form::Rank).unwrap().to_string(), "((,),(,));");
}

#[test]
fn each_fault_has_its_place_and_cause() {
    let order = |text| Permutations.parse(text, Form::Perm).unwrap_err();
    let binary = |text, form| Binary.parse(text, form).unwrap_err();
    for (error, message) in [
        (order("\n0 x 1"), "line 2, column 3: expected a whole number (\"x\")"),
        (order("#REF!,1"), "line 1, column 1: expected a whole number"),
        (order("0,,1"), "line 1, column 3: an item of the list is missing"),
        (order("0 1 1"), "line 1, column 5: 1 is repeated"),
        (order("1 2 4"), "line 1, column 5: 4 is out of range: it must be from 1 to 3"),
        (order("0 99999999999"), "line 1, column 3: this number is too large"),
        (order("0\n0"), "line 2, column 1: a second tree follows the first"),
        (binary("0x5", Form::Blob), "line 1, column 1: an odd number of hexadecimal digits"),
        (binary("0x5g", Form::Blob), "line 1, column 4: expected a hexadecimal digit"),
        (binary("0x05 0x06", Form::Blob), "line 1, column 6: a second 0x"),
        (binary("3", Form::Rank), "line 1, column 1: expected two numbers"),
        (binary("3 5", Form::Rank), "line 1, column 1: rank out of range"),
        (binary("3 1_0", Form::Rank), "line 1, column 3: expected a whole number"),
        (binary("", Form::Blob), "the input holds no tree"),
    ] {
        assert!(error.to_string().starts_with(message), "{error}");
    }
}

#[test]
fn a_stream_with_no_bytes_is_not_the_empty_permutation() {
    assert_eq!([&b""[..], b"\n"].map(|text| read(&Permutations, text, Form::Perm).len()), [0, 1]);
}

#[test]
fn trees_after_a_bad_line_still_come() {
    let results = Permutations.read_text(&b"1 0\n1 1\n0\n"[..], Form::Perm).unwrap();
    assert_eq!(results.map(|result| result.is_ok()).collect::<Vec<_>>(), [true, false, true]);
}

#[test]
fn forms_have_names_and_families() {
    for &form in Form::ALL {
        assert_eq!(form.to_string().to_uppercase().parse::<Form>().unwrap(), form);
    }
    assert_fails!("xml".parse::<Form>(), Syntax { .. });
    assert_fails!(Binary.parse("0b0", Form::Bits), UnsupportedForm { .. });
    assert_fails!(Twintrees.format(&"0 0".parse().unwrap(), Form::Newick), UnsupportedForm { .. });
}
