//! Tables of ids and parents.

use rand::RngExt;
use rand::seq::SliceRandom;
use treerank::{Form, NewickTree, ReadOptions, TreeReader};

use super::{Outcome, awkwardly_named, read, read_with, write};
use crate::support::{on_small_stack, peak, rng, utf16};

const ROWS: [[&str; 2]; 4] =
    [["Zürich", "Firm"], ["Firm", ""], ["Lab, east", "Zürich"], ["Bern", "Firm"]];
const TREE: &str = "(('Lab, east')Zürich,Bern)Firm;";

fn edges(text: impl AsRef<[u8]>) -> Outcome {
    read(text, Form::Edges)
}

fn with_columns(text: &str, id: &str, parent: &str) -> Outcome {
    let options = ReadOptions::new().with_columns(id.parse().unwrap(), parent.parse().unwrap());
    read_with(text, Form::Edges, &options)
}

#[test]
fn a_table_reads_alike_however_it_is_saved() {
    let layouts = ["I|P", "P|I", "note|I|more|P", "|I|P|"];
    let frames = [("", ""), ("Our firm\n\n", "\n\n"), ("# exported\n", "|\n|\n"), ("\u{feff}", "")];
    for (separator, layout) in
        [",", ";", "\t", "|"].into_iter().flat_map(|s| layouts.map(|l| (s, l)))
    {
        for (quotes_all, (before, after)) in
            [false, true].into_iter().flat_map(|q| frames.map(|f| (q, f)))
        {
            let line = |[id, parent]: [&str; 2]| {
                let cells = layout.split('|').map(|column| {
                    let cell = match column {
                        "I" => id,
                        "P" => parent,
                        other => other,
                    };
                    let is_quoted = quotes_all || cell.contains(separator);
                    if is_quoted { format!("\"{cell}\"") } else { cell.into() }
                });
                cells.collect::<Vec<_>>().join(separator) + "\n"
            };
            let rows: String = [["ID", "Parent ID"]].into_iter().chain(ROWS).map(line).collect();
            let text = [before, &rows, &after.replace('|', separator)].concat();
            for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
                for bytes in [
                    utf16(&text, u16::to_le_bytes),
                    utf16(&text, u16::to_be_bytes),
                    text.clone().into(),
                ] {
                    assert_eq!(edges(bytes).sound(), TREE, "{text}");
                }
            }
        }
    }
}

#[test]
fn a_code_page_is_read_with_a_warning() {
    let found = edges(b"id;parent\nZ\xfcrich;\x80uro\n");
    found.assert_doubt("Windows-1252");
    assert_eq!(found.trees, ["(Zürich)€uro;"]);
}

#[test]
fn the_tables_of_other_programs_are_read() {
    for text in [
        "child,parent\n2,1\n3,1\n",
        "source,target\n1,2\n1,3\n",
        "name,tax_id,parent_tax_id\nx,1,1\ny,2,1\nz,3,1\n",
        "sep=;\nnode;parent\n2;1\n3;1\n",
        "2 1\n3   1\n",
        "1\t2\n1\t3\n",
        "1 2 {}\n1 3 {}\n",
        "1\t|\t1\t|\tno rank\t|\n2\t|\t1\t|\ta \"b\t|\n3\t|\t1\t|\tc\t|\n",
        ",id,parent\n0,1,\n1,2,1.0\n2,3,1.0\n",
        ",parent\n1,-1\n2,1\n3,1\n",
        "\"id\" \"parent\"\n\"1\" 1 NA\n\"2\" 2 1\n\"3\" 3 1\n",
        "| id | parent |\n|:-:|--|\n| 1 | |\n| 2 | 1 |\n| 3 | 1 |\n",
        " id | parent\n----+-------\n  1 |\n  2 |      1\n  3 |      1\n(3 rows)\n",
        "id,parent,note\n1,,\"two\nlines\"\n2,1,\n3,1,\nTotal,,\n",
        "# PointNo Label X Parent\n1 0 0.5 -1\n2 0 1.5 1\n3 0 2.5 1\n",
    ] {
        assert_eq!(edges(text).sound(), "(2,3)1;", "{text}");
    }
}

#[test]
fn each_mark_makes_a_root_unless_it_is_an_id() {
    for mark in ["", "NULL", "NA", "None", "nan", "-1", "-1.0", "\\N", "top"] {
        assert_eq!(
            edges(format!("id,parent\ntop,{mark}\nkid,top\n")).sound(),
            "(kid)top;",
            "{mark}"
        );
    }
    assert_eq!(edges("id,parent\nNA,World\nUS,NA\n").sound(), "((US)NA)World;");
    assert_eq!(edges("id,parent\nb,\nx,a\na,\nz,b\ny,b\n").sound(), "(z,y)b; (x)a;");
}

#[test]
fn no_row_is_dropped_in_silence() {
    assert_eq!(edges("id\tparent\n=\t\n++\t=\n").sound(), "(++)=;");
    assert_eq!(edges("id,parent\n#1,\n#2,#1\n").sound(), "('#2')'#1';");
    assert_eq!(edges("id,parent\nsales,\n# of units,sales\n").passed, 1);
    edges("id,parent\n1,\n2,1\n3,9\n")
        .assert_doubt("line 4, column 1: no row has this parent's id");
    edges("kind,eltern\nb,a\nc,a\n").assert_doubt("it may be a header");
}

#[test]
fn columns_are_asked_for_where_the_text_does_not_tell() {
    edges("a,b\nb,c\n").assert_error("Some(Columns)");
    assert_eq!(with_columns("a,b\nb,c\n", "1", "2").sound(), "((a)b)c;");
    assert_eq!(with_columns("a,b\nb,c\n", "2", "1").sound(), "((c)b)a;");
    let text = "weight,part,whole\n7,2,1\n9,3,1\n";
    edges(text).assert_error("Some(Columns)");
    assert_eq!(with_columns(text, "Part", "whole").sound(), "(2,3)1;");
    assert_eq!(with_columns(text, "2", "3").sound(), "(2,3)1;");
    with_columns(text, "part", "owner").assert_error("of this name (\"owner\")");
    with_columns(text, "1", "4").assert_error("fewer columns");
}

#[test]
fn an_error_names_the_row_and_the_id() {
    for (rows, place, cause) in [
        ("a,\nb,c\nc,b\n", "line 3", "its own ancestor (\"b\")"),
        ("a,\nb,a\nc,a\nb,c\n", "line 5", "repeated (\"b\")"),
        ("a,\n,a\n", "line 3", "no id (\"a\")"),
        ("a,\n\"b\nc\",a\n", "line 3", "a line break"),
        ("a,\n\"b,a\nc,a\n", "line 3", "never closed"),
    ] {
        let found = edges(format!("id,parent\n{rows}"));
        found.assert_error(place);
        found.assert_error(cause);
        assert!(found.trees.is_empty());
    }
    edges(b"PK\x03\x04\x14\0\x06\0").assert_error("save the table as CSV");
}

#[test]
fn what_is_written_runs_as_no_formula_and_reads_back() {
    let mut trees: Vec<NewickTree> = awkwardly_named().collect();
    trees.push("((a:1e-3,b:=1+1)c:-2,d:'{x,1:y,2}');".parse().unwrap());
    let table = write(&trees, Form::Edges);
    let back = TreeReader::new(table.as_bytes(), Form::Edges).map(Result::unwrap);
    assert_eq!(write(&back.collect::<Vec<_>>(), Form::Newick), write(&trees, Form::Newick));
    for line in table.lines() {
        let mut is_quoted = false;
        let cells = line.split(|sign| {
            is_quoted ^= sign == '"';
            !is_quoted && sign == ','
        });
        // Where another separator is the rule, a quote in the middle of a line counts for nothing.
        for cell in cells.chain(line.split(';')).chain(line.split('\t')) {
            let runs = cell.trim_start_matches(['"', ' ']).starts_with(['=', '+', '-', '@']);
            assert!(!runs || cell == "-2", "{line}");
        }
    }
}

#[test]
fn what_is_written_reads_back_after_a_spreadsheet_has_saved_it() {
    for text in [
        "id;parent;label;length;tree\nnode1;;;;1\nash;node1;ash;1,5;1\n",
        "tree,Label,note,parent,id,length\n1,,x,,node1,\n1,ash,y,node1,ash,1.5\n",
        "id, parent, label, length, tree\nnode1, , , , 1\nash, node1, ash, 1.5, 1\n",
    ] {
        assert_eq!(edges(text).sound(), "(ash:1.5);", "{text}");
    }
    edges("id,parent\nash,\nelm,ash\nTotal,\n").assert_doubt("if it is a total");
}

#[test]
fn shuffled_rows_take_under_100_bytes_each_at_any_depth() {
    const NODES: usize = 120_000;
    on_small_stack(|| {
        for reach in [1, NODES] {
            let mut rng = rng(1);
            let mut row =
                |id: usize| format!("n{id},n{}\n", rng.random_range(id.saturating_sub(reach)..id));
            let mut rows: Vec<String> = (1..NODES).map(&mut row).collect();
            rows.shuffle(&mut rng);
            let table = format!("id,parent\n{}", rows.concat());
            let held = peak(|| {
                let tree = TreeReader::new(table.as_bytes(), Form::Edges).next().unwrap().unwrap();
                assert_eq!(tree.shape().node_count(), NODES);
                assert_eq!(tree.shape().height() == NODES - 1, reach == 1);
            });
            assert!(held < NODES * (100 + "n120000".len()), "{} bytes a row", held / NODES);
        }
    });
}

#[test]
fn what_is_written_reads_back_though_its_names_look_like_another_format() {
    let text = "('b\0c','d\t|\te')'\0a';";
    let trees: [NewickTree; 1] = [text.parse().unwrap()];
    for form in [Form::Edges, Form::Brackets] {
        assert_eq!(read(write(&trees, form), form).sound(), text);
    }
}

#[test]
fn a_wrapped_length_is_written_on_one_line() {
    let table = write(&["(a:{x,0.1:\ny,0.2})r;".parse().unwrap()], Form::Edges);
    assert_eq!(read(table, Form::Edges).sound(), "(a:'{x,0.1:y,0.2}')r;");
}

#[test]
fn a_stray_quote_swallows_no_row_in_silence() {
    for rows in [
        "a,,\nb,a,\"big\nc,a,\nd,a,3\"\n",
        "a,,\nb,a,\"big\nc,a,3\" wide\n",
        "a,,\nb,a,\"big\nc,a\n\"\n",
        "a,,\nb,a,\"big\nc,z,x\"\nz,a,\n",
    ] {
        for separator in [",", "\t"] {
            let text = format!("id,parent,note\n{rows}").replace(',', separator);
            edges(text).assert_doubt("line 3, column 1: a quote joins");
        }
    }
    edges("note,id,parent\n,a,\n\"big,b,a\n3\",c,a\n").assert_doubt("a quote joins");
    let blanks_fit_better = format!("id,parent,note\na,,\"x y\n{}", "b,a,x y\n".repeat(20));
    edges(blanks_fit_better).assert_error("line 2, column 1: a quote in this row is never closed");
    edges("id,parent,size,note\na,,3\",\"big\nb,a,,\n").assert_error("never closed");
}

#[test]
fn inch_marks_and_long_notes_are_read() {
    for note in ["3\" wide,\"one\ntwo\"", "x,\"Elm St\nBern, CH\"", "x,\"\"\"a\"\"\n\nb\""] {
        let text = format!("id,parent,size,note\na,,{note}\nb,a,,\n");
        assert_eq!(edges(&text).sound(), "(b)a;", "{text}");
    }
    for text in
        ["\"Node\nID\",\"Parent\nID\"\na,\nb,a\n", "note,id,parent\n,a,\n\"one,\ntwo\",b,a\n"]
    {
        assert_eq!(edges(text).sound(), "(b)a;", "{text}");
    }
    let text = format!("id,parent,note\na,,\"{}\"\nb,a,\n", "two words\n".repeat(30));
    assert_eq!(edges(text).sound(), "(b)a;");
}

#[test]
fn a_cell_in_quotes_is_no_remark() {
    for separator in [",", "\t", " "] {
        let text = "id,parent\n\"# 1\",top\n\"#\",\"# 1\"\n".replace(',', separator);
        assert_eq!(edges(text).sound(), "(('#')'# 1')top;");
    }
    assert_eq!(edges("id,parent\n# 1,top\nb,top\n").passed, 1);
}

#[test]
fn among_numbers_a_word_after_a_hash_is_a_remark() {
    assert_eq!(edges("#made today\n2 1\n#more rows\n3 1\n").sound(), "(2,3)1;");
    assert_eq!(edges("#part,parent\n1,\n2,1\n").sound(), "(2)1;");
    assert_eq!(edges("id,parent\n1,\n#2,1\n").sound(), "('#2')1;");
    assert_eq!(edges("id,parent\n#top,\n1,#top\n").sound(), "(1)'#top';");
}

#[test]
fn a_traced_neuron_is_recognised() {
    let points = "1 1 0 0 0 2.5 -1\n#9 3 0 0 0 1 1\n 2 3 1e1 0 0 1 1\n3 3 -4.5 1 0 1 2\n";
    let many = "#SCALE 1.0, 1.0, 1.0\n".repeat(300);
    for remarks in ["", "#\n#by \"hand\n", "# each node lists its parent at last\n", &many] {
        for text in [[remarks, points].concat(), [remarks, &points.replace(' ', "\t")].concat()] {
            let found = edges(&text);
            found.assert_doubt("read as SWC");
            assert_eq!(found.trees, ["((3)2)1;"], "{text}");
            assert_eq!(with_columns(&text, "1", "7").sound(), "((3)2)1;", "{text}");
        }
    }
    assert_eq!(edges(format!("#id type x y z r parent\n{points}")).sound(), "((3)2)1;");
    let titled = edges("Cell\n1 1 0 0 0 2 −1\n2 3 n/a 0 0 1 1\n3 3 2 0 0 1 2\n");
    assert_eq!((titled.trees, titled.passed), (vec!["((3)2)1;".to_owned()], 1));
    edges("1 1 0 0 0 2 0\n2 3 1 0 0 1 1\n3 3 2 0 0 1 2\n").assert_error("may be SWC");
    assert_eq!(edges("1 -1 0 0 0 0 -1\n2 1 0 0 0 0 1\n3 1 0 0 0 0 2\n").sound(), "(2,3)1;");
}

#[test]
fn a_header_may_be_wide() {
    let titles: String = (0..6000).map(|at| format!("parent_trait_{at},")).collect();
    let zeros = "0,".repeat(6000);
    let text = format!("{titles}id,parent\n{zeros}a,\n{zeros}b,a\n{zeros}c,a\n");
    assert_eq!(edges(text).sound(), "(b,c)a;");
}

#[test]
fn a_parent_that_is_spelled_almost_as_an_id_is_warned_about() {
    for [id, parent] in [
        ["Firm", "FIRM"],
        ["Firm", "Ｆｉｒｍ."],
        ["Zürich", "Zu\u{308}rich"],
        ["red oak", "red_oak"],
        ["20", "2E+01"],
    ] {
        edges(format!("id,parent\n{id},top\nx,{parent}\n")).assert_doubt("line 3, column 1: this");
    }
    assert_eq!(edges("id,parent\n11,1\nx,1.1\n").sound(), "(11)1; (x)1.1;");
    edges("id,parent\n1,\n2,1\n3,1\nTotal,2\n").assert_doubt("if it is a total");
    assert_eq!(edges("#top,0\n1,0\n2,0\n").passed, 1);
}
