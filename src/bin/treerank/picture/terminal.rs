//! A tree as lines of text, one a node.

use std::io::{self, Write};

use super::Picture;

/// A line shows only this many levels, so that the output stays in proportion to the tree.
const LEVELS: usize = 48;

pub fn draw(tree: &Picture, out: &mut dyn Write) -> io::Result<()> {
    // For each ancestor, the children that are still to come.
    let mut waiting: Vec<usize> = Vec::new();
    for (label, degree) in tree.iter().zip(tree.shape().degrees()) {
        let hidden = waiting.len().saturating_sub(LEVELS);
        if hidden > 0 {
            write!(out, "(+{hidden}) ")?;
        }
        if let Some((own, above)) = waiting[hidden..].split_last_mut() {
            *own -= 1;
            above
                .iter()
                .try_for_each(|&left| write!(out, "{}", if left > 0 { "│  " } else { "   " }))?;
            write!(out, "{}", if *own > 0 { "├─ " } else { "└─ " })?;
        }
        let text = match label.as_deref() {
            None => "·",
            Some("") if degree == 0 => "○",
            Some("") => "●",
            Some(text) => text,
        };
        writeln!(out, "{text}")?;
        waiting.push(degree);
        while waiting.pop_if(|left| *left == 0).is_some() {}
    }
    Ok(())
}
