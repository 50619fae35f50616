//! Trees as one SVG picture: each root on the left, and each leaf on a row of its own.

use std::io::{self, Write};

use super::Picture;

const COLUMN: usize = 40;
const ROW: usize = 24;
const MARGIN: usize = 24;
/// The width of a letter of the font, rounded up.
const LETTER: usize = 8;

/// Each node's place, with a parent midway between its first and last child.
fn layout(tree: &Picture, top: &mut usize) -> Vec<(usize, usize)> {
    let mut places: Vec<_> =
        tree.shape().depths().map(|depth| (MARGIN + COLUMN * depth, 0)).collect();
    let mut spans = vec![None; places.len()];
    let parents: Vec<_> = tree.rows().map(|row| row.1).collect();
    for node in tree.postorder() {
        let y = match spans[node] {
            Some((first, last)) => usize::midpoint(first, last),
            None => std::mem::replace(top, *top + ROW),
        };
        places[node].1 = y;
        if let Some(parent) = parents[node] {
            spans[parent].get_or_insert((y, y)).1 = y;
        }
    }
    *top += ROW;
    places
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub fn draw(trees: &[Picture], out: &mut dyn Write) -> io::Result<()> {
    let mut top = MARGIN;
    let layouts: Vec<_> = trees.iter().map(|tree| layout(tree, &mut top)).collect();
    let nodes = || trees.iter().zip(&layouts).flat_map(|(tree, places)| tree.iter().zip(places));
    let letters =
        |text: &str| text.chars().map(|c| if c < '\u{1100}' { 1 } else { 2 }).sum::<usize>();
    let right =
        nodes().map(|(label, place)| place.0 + LETTER * label.as_deref().map_or(0, letters));
    let (width, height) = (right.max().unwrap_or(0) + MARGIN, top + MARGIN - 2 * ROW);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="13">
<rect width="{width}" height="{height}" fill="white"/>"#
    )?;
    for (tree, places) in trees.iter().zip(&layouts) {
        for (node, parent, label) in tree.rows() {
            let Some(parent) = parent else { continue };
            let ((from_x, from_y), (x, y)) = (places[parent], places[node]);
            let style =
                if label.is_some() { r#""dimgray""# } else { r#""silver" stroke-dasharray="2 3""# };
            writeln!(out, r#"<path d="M{from_x} {from_y}V{y}H{x}" fill="none" stroke={style}/>"#)?;
        }
    }
    for (tree, places) in trees.iter().zip(&layouts) {
        for ((label, &(x, y)), degree) in tree.iter().zip(places).zip(tree.shape().degrees()) {
            let Some(label) = label else { continue };
            let fill = if degree == 0 { "white" } else { "steelblue" };
            writeln!(out, r#"<circle cx="{x}" cy="{y}" r="4" fill="{fill}" stroke="steelblue"/>"#)?;
            // An inner node's label stands above the edge that leads to it.
            let (x, y, anchor) =
                if degree == 0 { (x + 8, y + 4, "start") } else { (x - 5, y - 5, "end") };
            if !label.is_empty() {
                writeln!(
                    out,
                    r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{}</text>"#,
                    escaped(label)
                )?;
            }
        }
    }
    writeln!(out, "</svg>")
}
