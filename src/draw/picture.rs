//! A tree, ready to be drawn.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::text::NewickTree;
use crate::tree::Tree;

/// A tree to draw. `Display` gives it as lines for a terminal, one a node, and [`svg`](super::svg)
/// as a picture. In both a name stays text: its control characters are spelled out.
#[derive(Clone, Debug)]
pub struct Picture {
    /// In preorder.
    pub(super) nodes: Vec<Node>,
    pub(super) style: Style,
    /// The nodes that the tree had before it was abridged.
    whole_len: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub parent: Option<usize>,
    pub children: usize,
    /// `None` for a child that is absent.
    pub label: Option<String>,
    /// Of the edge above it.
    pub length: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// A dot for each node, in columns of a fixed width.
    Diagram,
    /// Bare edges, as long as their lengths or else their labels need.
    Named,
}

impl Picture {
    /// A diagram of a shape, with a dot for each node. A value is a node's label, which may be empty,
    /// or `None` for a child that is absent, as [`Family::diagram`](crate::Family::diagram) marks it.
    pub fn diagram<S: AsRef<str>>(labels: &Tree<Option<S>>) -> Self {
        Self::new(labels, Style::Diagram, |label| (label.as_ref().map(S::as_ref), None))
    }

    /// A tree with its names. As SVG its branches are to scale if each has a finite length, and not
    /// all are 0. The root's own length is left out.
    pub fn from_newick(tree: &NewickTree) -> Self {
        Self::new(&tree.nodes(), Style::Named, |node| {
            (Some(&node.name), node.length.as_ref().and_then(|length| length.parse().ok()))
        })
    }

    fn new<T>(
        tree: &Tree<T>,
        style: Style,
        read: impl Fn(&T) -> (Option<&str>, Option<f64>),
    ) -> Self {
        let node = |((_, parent, value), children)| {
            let (label, length) = read(value);
            Node { parent, children, label: label.map(printable), length }
        };
        let nodes: Vec<_> = tree.rows().zip(tree.shape().degrees()).map(node).collect();
        Self { whole_len: nodes.len(), nodes, style }
    }

    /// The same tree with its nodes placed by their depth.
    #[must_use]
    pub fn without_lengths(mut self) -> Self {
        self.nodes.iter_mut().for_each(|node| node.length = None);
        self
    }

    /// A preview: only the first `nodes` nodes in preorder, with a last line that says so, and labels
    /// of at most `letters` characters. Each bound is at least 1.
    #[must_use]
    pub fn abridged(mut self, nodes: usize, letters: usize) -> Self {
        let (nodes, letters) = (nodes.clamp(1, self.nodes.len()), letters.max(1));
        for parent in self.nodes.split_off(nodes).iter().filter_map(|node| node.parent) {
            if let Some(parent) = self.nodes.get_mut(parent) {
                parent.children -= 1;
            }
        }
        for label in self.nodes.iter_mut().filter_map(|node| node.label.as_mut()) {
            if label.chars().nth(letters).is_some() {
                *label = label.chars().take(letters - 1).chain(['…']).collect();
            }
        }
        self
    }

    /// What an abridged picture says of itself.
    pub(super) fn caption(&self) -> Option<String> {
        let (shown, whole) = (self.nodes.len(), self.whole_len);
        (shown < whole).then(|| format!("the first {} of {} nodes", grouped(shown), grouped(whole)))
    }
}

impl Node {
    pub fn text(&self) -> &str {
        self.label.as_deref().unwrap_or_default()
    }
}

/// `text` without the characters that could drive a terminal, or that XML forbids.
fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

/// With commas between the thousands.
fn grouped(number: usize) -> String {
    let mut digits = number.to_string();
    for at in (1..digits.len().saturating_sub(2)).rev().step_by(3) {
        digits.insert(at, ',');
    }
    digits
}
