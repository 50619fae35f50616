//! A tree as lines of text, one a node.

use alloc::vec::Vec;
use core::fmt;

use super::picture::Picture;

/// A line shows only this many levels, so that the output stays in proportion to the tree.
const LEVELS: usize = 48;

impl fmt::Display for Picture {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // For each ancestor, the children that are still to come.
        let mut waiting: Vec<usize> = Vec::new();
        for node in &self.nodes {
            let hidden = waiting.len().saturating_sub(LEVELS);
            if hidden > 0 {
                write!(out, "(+{hidden}) ")?;
            }
            if let Some((own, above)) = waiting[hidden..].split_last_mut() {
                *own -= 1;
                for &left in &*above {
                    out.write_str(if left > 0 { "│  " } else { "   " })?;
                }
                out.write_str(if *own > 0 { "├─ " } else { "└─ " })?;
            }
            let text = match node.label.as_deref() {
                None => "·",
                Some("") if node.children == 0 => "○",
                Some("") => "●",
                Some(text) => text,
            };
            writeln!(out, "{text}")?;
            waiting.push(node.children);
            while waiting.pop_if(|left| *left == 0).is_some() {}
        }
        self.caption().map_or(Ok(()), |caption| writeln!(out, "{caption}"))
    }
}
