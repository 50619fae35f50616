//! §12, "A row": the limits on nodes and on the bytes of their labels.

use super::super::Refusal;
use super::super::notation::LIMIT;

/// What the rest of a row or a page may still have.
#[derive(Clone, Copy)]
pub struct Room {
    pub nodes: usize,
    pub label_bytes: usize,
}

impl Room {
    pub fn new(max_nodes: usize, max_label_bytes: usize) -> Self {
        // More than 2³⁰ nodes are always past the limit (§2).
        Room { nodes: max_nodes.min(1 << 30), label_bytes: max_label_bytes }
    }

    pub fn spend(&mut self, nodes: usize, label_bytes: usize) -> Result<(), Refusal> {
        self.nodes = self.nodes.checked_sub(nodes).ok_or(LIMIT)?;
        self.label_bytes = self.label_bytes.checked_sub(label_bytes).ok_or(LIMIT)?;
        Ok(())
    }
}
