//! Pictures.

use treerank::NewickTree;
use treerank::draw::{Picture, svg};

use crate::support::on_small_stack;

fn picture(newick: &str) -> Picture {
    Picture::from_newick(&newick.parse::<NewickTree>().unwrap())
}

fn drawn(newick: &str) -> String {
    svg(&[picture(newick)]).to_string()
}

/// The pixels from left to right of each edge in preorder, and then of the scale bar.
fn widths(svg: &str) -> Vec<f64> {
    let width = |rest: &str| {
        let numbers: Vec<_> = rest.split([' ', 'V', 'H', 'v', '"']).collect();
        numbers[3].parse::<f64>().unwrap() - numbers[0].parse::<f64>().unwrap()
    };
    svg.split(" d=\"M").skip(1).map(width).collect()
}

#[test]
fn branches_are_to_scale_beside_a_bar() {
    let svg = drawn("((a:1,b:2):1,c:4,d:0):99;");
    assert_eq!(widths(&svg), [150.0, 150.0, 300.0, 600.0, 0.0, 150.0]);
    assert!(svg.contains(">1</text>"));
    for (newick, label) in
        [("(a:0.003,b:0);", "0.0005"), ("(a:9e300,b:1);", "2e300"), ("(a:79);", "10")]
    {
        assert!(drawn(newick).contains(&format!(">{label}</text>")), "{newick}");
    }
    let negative = drawn("(a:-1,b:4);");
    assert_eq!(widths(&negative), [-150.0, 600.0, 150.0]);
    assert!(!negative.contains("H-"));
}

#[test]
fn the_trees_of_one_picture_share_a_scale() {
    let both = svg(&[picture("(a:4);"), picture("(a:2);"), picture("(a);")]).to_string();
    assert_eq!(widths(&both), [600.0, 300.0, 40.0, 150.0, 150.0]);
}

#[test]
fn a_tree_without_all_its_lengths_is_drawn_by_depth() {
    let by_depth = svg(&[picture("(a:1,b:2);").without_lengths()]).to_string();
    assert_eq!(widths(&by_depth), [40.0, 40.0]);
    for newick in ["(a,b);", "(a:1,b);", "(a:0,b:0);", "(a:1,b:1e999);", "(a:1e-320,b:0);"] {
        assert_eq!(drawn(newick), by_depth, "{newick}");
    }
}

#[test]
fn a_name_stays_text() {
    let newick = "('<b>&','\x1b[2J');";
    assert!(drawn(newick).contains(">&lt;b&gt;&amp;<") && !drawn(newick).contains('\x1b'));
    assert_eq!(picture(newick).to_string(), "●\n├─ <b>&\n└─ \\u{1b}[2J\n");
}

#[test]
fn a_preview_says_what_it_leaves_out() {
    let preview = picture("((hazel,elm,oak),fir);").abridged(4, 3);
    assert_eq!(preview.to_string(), "●\n└─ ●\n   ├─ ha…\n   └─ elm\nthe first 4 of 6 nodes\n");
    on_small_stack(|| {
        let deep = picture(&("(".repeat(19_999) + &")".repeat(19_999) + ";"));
        assert_eq!(widths(&svg(std::slice::from_ref(&deep)).to_string()).len(), 19_999);
        assert!(
            svg(&[deep.abridged(1000, 60)])
                .to_string()
                .contains(">the first 1,000 of 20,000 nodes<")
        );
    });
}
