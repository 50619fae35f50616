//! Trees as one SVG picture.

use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter, Write};

use super::layout::{Layout, MARGIN, ROW, width_of};
use super::picture::{Picture, Style};
use super::scale::{self, Scale};

/// From a node to the start of the label on its right, and down to that label's baseline.
const GAP: f64 = 8.0;
const BASELINE: usize = 4;
/// From a node up and left to the end of the label above its edge.
const RAISE: usize = 5;

/// One SVG picture of the trees, each under the last, with its root on the left.
///
/// Those that are [to scale](Picture::from_newick) share one scale, and each has a scale bar.
pub fn svg(pictures: &[Picture]) -> impl Display {
    Svg(pictures)
}

struct Svg<'a>(&'a [Picture]);

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let distances: Vec<_> = self.0.iter().map(scale::distances).collect();
        let (scale, mut top) = (Scale::fitting(distances.iter().flatten().flatten()), MARGIN);
        let layouts: Vec<_> = (self.0.iter().zip(&distances))
            .map(|(picture, distances)| Layout::new(picture, distances.as_deref(), scale, &mut top))
            .collect();
        let bar = distances.iter().any(Option::is_some).then(|| scale.bar());
        let bar_right = bar.as_ref().map(|(len, label)| MARGIN + *len as usize + width_of(label));
        let width = layouts.iter().map(Layout::right).chain(bar_right).max().unwrap_or(0) + MARGIN;
        let height = top + MARGIN - 2 * ROW;
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="13">
<rect width="{width}" height="{height}" fill="white"/>"#
        )?;
        // Edges come first, so that none covers a node.
        layouts.iter().try_for_each(|layout| edges(layout, out))?;
        for layout in &layouts {
            nodes(layout, out)?;
            if let Some((y, (len, label))) = layout.bar_row.zip(bar.as_ref()) {
                let (left, right) = (MARGIN, MARGIN as f64 + len);
                let path =
                    format_args!("M{left} {}V{y}H{}v-{BASELINE}", y - BASELINE, Pixels(right));
                writeln!(out, r#"<path class="scale" d="{path}" fill="none" stroke="black"/>"#)?;
                text(right + GAP, y + BASELINE, "start", label, out)?;
            }
            if let Some((y, caption)) = layout.caption_row.zip(layout.picture.caption()) {
                text(MARGIN as f64, y + BASELINE, "start", &caption, out)?;
            }
        }
        writeln!(out, "</svg>")
    }
}

fn edges(layout: &Layout<'_>, out: &mut Formatter<'_>) -> fmt::Result {
    for (node, (x, y)) in layout.nodes() {
        let Some((from_x, from_y)) = node.parent.map(|parent| layout.places[parent]) else {
            continue;
        };
        let (from_x, x) = (Pixels(from_x), Pixels(x));
        let stroke = match node.label {
            Some(_) => r#""dimgray""#,
            None => r#""silver" stroke-dasharray="2 3""#,
        };
        writeln!(out, r#"<path d="M{from_x} {from_y}V{y}H{x}" fill="none" stroke={stroke}/>"#)?;
    }
    Ok(())
}

fn nodes(layout: &Layout<'_>, out: &mut Formatter<'_>) -> fmt::Result {
    for (node, (x, y)) in layout.nodes() {
        let Some(label) = &node.label else { continue };
        // Without a dot, a node that is no fork and no tip would not show.
        let is_hidden = node.children == 1 || layout.places.len() == 1;
        if layout.picture.style == Style::Diagram || is_hidden {
            let (x, fill) = (Pixels(x), if node.children == 0 { "white" } else { "steelblue" });
            writeln!(out, r#"<circle cx="{x}" cy="{y}" r="4" fill="{fill}" stroke="steelblue"/>"#)?;
        }
        match node.children {
            _ if label.is_empty() => {}
            _ if layout.is_labeled_above(node) => {
                text(x - RAISE as f64, y - RAISE, "end", label, out)?
            }
            // The edge to a middle child would strike it through.
            children if children % 2 == 1 => text(x + GAP, y - RAISE, "start", label, out)?,
            _ => text(x + GAP, y + BASELINE, "start", label, out)?,
        }
    }
    Ok(())
}

fn text(x: f64, y: usize, anchor: &str, text: &str, out: &mut Formatter<'_>) -> fmt::Result {
    write!(out, r#"<text x="{}" y="{y}" text-anchor="{anchor}">"#, Pixels(x))?;
    for character in text.chars() {
        match character {
            '&' => out.write_str("&amp;")?,
            '<' => out.write_str("&lt;")?,
            '>' => out.write_str("&gt;")?,
            _ => out.write_char(character)?,
        }
    }
    writeln!(out, "</text>")
}

/// An x, with decimals only if it needs them.
struct Pixels(f64);

impl Display for Pixels {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.0 as i64 {
            whole if whole as f64 == self.0 => write!(out, "{whole}"),
            _ => write!(out, "{:.2}", self.0),
        }
    }
}
