//! `pack --page-bytes` and `--best`.

use treerank::pack::Packer;

use crate::rows::orders;
use crate::{Folder, stored};

/// The number of values in each page of no dictionary.
fn lens(pages: &str) -> Vec<usize> {
    stored(pages).iter().map(|page| Packer::new().read_page(page).unwrap().len()).collect()
}

#[test]
fn a_page_ends_with_the_value_that_fills_it() {
    let folder = Folder::new();
    let pages = |args: &str, text: &str| lens(&folder.text(&format!("pack {args}"), text));
    // Each takes 4 bytes with its line end.
    let numbers = "100\n101\n102\n103\n104\n";
    assert_eq!(pages("--from json --page-bytes 8", numbers), [2, 2, 1]);
    assert_eq!(pages("--from json --page-bytes 9", numbers), [3, 2]);
    assert_eq!(pages("--from json --page-bytes 8", &numbers.replace('\n', "\r\n")), [2, 2, 1]);
    assert_eq!(pages("--from json --page-bytes 1", numbers), [1; 5]);
    assert_eq!(pages("--from json --page-bytes 20", numbers), [5]);
    assert_eq!(pages("--from json --split --page-bytes 8", "[100, 101, 102]"), [2, 1]);
    assert_eq!(pages("--page-bytes 14", "(a,b);\n(c,d);\n(e,f);\n"), [2, 1]);
    assert_eq!(pages("--page-bytes 15", "(a,b);\n(c,d);\n(e,f);\n"), [3]);
    assert_eq!(folder.text("pack --from json --page-bytes 8", ""), "");
    folder.fails(2, "pack --page-bytes 0", "", "--page-bytes");
    folder.fails(2, "pack --page-bytes 9 --bare", "", "--bare");
}

#[test]
fn a_page_stays_within_the_limits() {
    let (folder, trees) = (Folder::new(), "(a:1,b[x]);\n".repeat(5));
    let pages = folder.text("pack --page-bytes 9999 --max-nodes 7", &trees);
    assert_eq!(lens(&pages), [2, 2, 1]);
    assert_eq!(folder.text("unpack --max-nodes 7", &pages), trees);
    folder.fails(1, "unpack --max-nodes 5", &pages, "--max-nodes");
    folder.fails(1, "pack --from json --page-bytes 99 --max-nodes 2", "1\n[1,2]", "line 2");
}

#[test]
fn what_comes_before_a_bad_document_is_packed() {
    let folder = Folder::new();
    let output = folder.run("pack --from json --page-bytes 999", "1\n2\n[3,]\n4\n");
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(folder.text("unpack --to json", output.stdout), "1\n2\n");
}

#[test]
fn rows_and_pages_of_several_dictionaries_share_a_file() {
    let old = std::fs::read(crate::support::project("tests/golden/pack/documents.trd")).unwrap();
    let folder = Folder::new().with("old.trd", old);
    folder.text("train --from json -o new.trd", orders(0..80));
    let mut all = String::new();
    for dict in ["", "--dict old.trd", "--dict new.trd"] {
        for size in ["", "--page-bytes 200", "--page-bytes 200 --best"] {
            all += &folder.text(&format!("pack --from json {dict} {size}"), orders(0..12));
        }
    }
    let unpack =
        |args: &str| folder.text(&format!("unpack --dict old.trd --dict new.trd {args}"), &all);
    assert_eq!(unpack("--to json"), orders(0..12).repeat(9));
    assert_eq!(unpack("--get /parts/0"), "0\n1\n2\n".repeat(4 * 9));
    folder.fails(1, "unpack --to json --dict old.trd", &all, "needs the dictionary");
}

#[test]
fn nothing_is_printed_of_a_damaged_page() {
    let folder = Folder::new();
    let page = folder.text("pack --from json --page-bytes 9999", orders(0..20));
    let flipped =
        format!("{}{}{}", &page[..20], if &page[20..21] == "0" { 1 } else { 0 }, &page[21..]);
    for damaged in [&flipped, &page[..page.len() - 3]] {
        folder.fails(1, "unpack --get /id", damaged, "checksum");
        assert!(folder.run("unpack --to json", damaged).stdout.is_empty());
    }
}

#[test]
fn best_wins_on_what_is_unlike_the_samples() {
    let folder = Folder::new();
    folder.text("train --from json -o orders.trd", orders(0..80));
    let genes = (0..3000u32).map(|at| ["α", "β", "γ", "δ"][(at.pow(2) % 1009 % 4) as usize]);
    let unlike = format!("\"{}\"\n", genes.collect::<String>());
    for size in ["", "--page-bytes 99"] {
        let pack = |best| {
            folder.text(&format!("pack --from json --dict orders.trd {size} {best}"), &unlike)
        };
        let best = pack("--best");
        assert!(best.len() < pack("").len());
        assert_eq!(folder.text("unpack --to json --dict orders.trd", best), unlike);
    }
}
