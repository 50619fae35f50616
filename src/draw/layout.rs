//! Where each node and label of an SVG picture stands, in pixels: the root on the left, and each leaf
//! on a row of its own.

use alloc::vec;
use alloc::vec::Vec;

use super::picture::{Node, Picture, Style};
use super::scale::Scale;

pub(super) const ROW: usize = 24;
pub(super) const MARGIN: usize = 24;
/// The least and the most width of a level.
const COLUMN: usize = 40;
const WIDEST_COLUMN: usize = 400;
/// The width of a letter of the font, rounded up.
const LETTER: usize = 8;
/// The first of the scripts whose letters take two cells.
const FIRST_WIDE: char = '\u{1100}';

pub(super) fn width_of(text: &str) -> usize {
    LETTER * text.chars().map(|letter| if letter < FIRST_WIDE { 1 } else { 2 }).sum::<usize>()
}

pub(super) struct Layout<'a> {
    pub picture: &'a Picture,
    /// Each node's x and y.
    pub places: Vec<(f64, usize)>,
    /// The row of the scale bar, if the tree is to scale.
    pub bar_row: Option<usize>,
    /// The row of the caption, if there is one.
    pub caption_row: Option<usize>,
}

impl<'a> Layout<'a> {
    /// Takes rows from `top` on, and one more that it leaves empty.
    pub fn new(
        picture: &'a Picture,
        distances: Option<&[f64]>,
        scale: Scale,
        top: &mut usize,
    ) -> Self {
        let mut next_row = || core::mem::replace(top, *top + ROW);
        let xs = match distances {
            Some(distances) => distances.iter().map(|&distance| scale.pixels(distance)).collect(),
            None => by_depth(picture),
        };
        let ys = rows(&picture.nodes, &mut next_row);
        let places = xs.into_iter().zip(ys).collect();
        let bar_row = distances.map(|_| next_row());
        let caption_row = picture.caption().map(|_| next_row());
        next_row();
        let mut layout = Self { picture, places, bar_row, caption_row };
        let shift = MARGIN as f64 - layout.left();
        layout.places.iter_mut().for_each(|place| place.0 += shift);
        layout
    }

    pub fn nodes(&self) -> impl Iterator<Item = (&'a Node, (f64, usize))> {
        self.picture.nodes.iter().zip(self.places.iter().copied())
    }

    /// Whether a node's label stands above the edge that leads to it, rather than to its right.
    /// An edge that is to scale may be too short for that.
    pub fn is_labeled_above(&self, node: &Node) -> bool {
        node.children > 0 && self.bar_row.is_none()
    }

    /// The least x of a node or a label. A diagram's root is at the margin whatever its label.
    fn left(&self) -> f64 {
        let overhang = |node| match self.picture.style {
            Style::Named if self.is_labeled_above(node) => width_of(node.text()),
            _ => 0,
        };
        self.nodes().map(|(node, (x, _))| x - overhang(node) as f64).fold(0.0, f64::min)
    }

    /// The greatest x of a node or a label.
    pub fn right(&self) -> usize {
        let caption = self.picture.caption().map(|caption| MARGIN + width_of(&caption));
        let nodes = self.nodes().map(|(node, (x, _))| x as usize + width_of(node.text()));
        nodes.chain(caption).max().unwrap_or(0)
    }
}

/// Each node's x. In a named tree a level is wide enough for the labels above its edges.
fn by_depth(picture: &Picture) -> Vec<f64> {
    let (mut depths, mut columns) = (Vec::with_capacity(picture.nodes.len()), vec![0]);
    for node in &picture.nodes {
        let depth = node.parent.map_or(0, |parent| depths[parent] + 1);
        depths.push(depth);
        columns.resize(columns.len().max(depth + 1), COLUMN);
        if picture.style == Style::Named && depth > 0 && node.children > 0 {
            let needed = width_of(node.text()) + 2 * LETTER;
            columns[depth] = columns[depth].max(needed.min(WIDEST_COLUMN));
        }
    }
    for depth in 1..columns.len() {
        columns[depth] += columns[depth - 1];
    }
    depths.into_iter().map(|depth| columns[depth] as f64).collect()
}

/// Each node's y, with a parent midway between its first and last child.
fn rows(nodes: &[Node], mut next_row: impl FnMut() -> usize) -> Vec<usize> {
    let leaf_span = |node: &Node| (node.children == 0).then(&mut next_row).map(|y| (y, y));
    let mut spans: Vec<_> = nodes.iter().map(leaf_span).collect();
    let mut ys = vec![0; nodes.len()];
    // Backwards, a node comes after its children, and its last child first.
    for (at, node) in nodes.iter().enumerate().rev() {
        let y = spans[at].map_or(0, |(first, last)| usize::midpoint(first, last));
        ys[at] = y;
        if let Some(parent) = node.parent {
            spans[parent].get_or_insert((y, y)).0 = y;
        }
    }
    ys
}
